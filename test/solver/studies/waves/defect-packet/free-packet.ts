import { add, divide, exp, multiply, sqrt } from '@/model/core/complex'

/** exp(−a x² + i k x) after a time with no potential. */
function freeWave(a, k, x, t) {
  const spread = [1, 4 * a * t]
  return divide(exp(divide([-a * x * x, k * x - k * k * t], spread)), sqrt(spread))
}

/** The relative L² error in the cell at each time, for a Gaussian that moves along x. A torus adds its images. */
export function freeErrors({ arrays: { packet }, results: { times } }, { a, k, cell, torus }) {
  const places = Array.from({ length: 128 }, (_, i) => cell * ((i + 0.5) / 128 - 0.5))
  const shifts = torus ? [-1, 0, 1].map((turn) => turn * torus * cell) : [0]
  return times.map((time, index) => {
    const along = (own) =>
      places.map((x) => shifts.map((shift) => freeWave(a, own, x + shift, time)).reduce(add))
    const rows = packet.shape.length === 3 ? along(0) : [[1, 0]]
    const exact = rows.flatMap((row) => along(k).flatMap((value) => multiply(row, value)))
    const errors = exact.map((value, i) => value - packet.data[index * exact.length + i])
    return Math.hypot(...errors) / Math.hypot(...exact)
  })
}
