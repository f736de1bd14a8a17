// The baseline for the front's kernels: the same terms in plain loops over the whole grid, on cubic cells.
import { factorAt, patternAt } from '@/solver/studies/topology/moving-front/coefficient'
import { Padding } from '@/solver/studies/topology/moving-front/padding'

function weno5(b, c, d, e, f) {
  const first = 1 / (1e-6 + (13 / 12) * (b - 2 * c + d) ** 2 + (b - 4 * c + 3 * d) ** 2 / 4) ** 2
  const middle = 6 / (1e-6 + (13 / 12) * (c - 2 * d + e) ** 2 + (c - e) ** 2 / 4) ** 2
  const last = 3 / (1e-6 + (13 / 12) * (d - 2 * e + f) ** 2 + (3 * d - 4 * e + f) ** 2 / 4) ** 2
  const sum = first * (2 * b - 7 * c + 11 * d) + middle * (5 * d + 2 * e - c) + last * (2 * d + 5 * e - f)
  return sum / (6 * (first + middle + last))
}

function advection(f, cell, stride, speed) {
  const s = speed > 0 ? stride : -stride
  const up1 = f[cell - s]
  const up2 = f[cell - 2 * s]
  const down1 = f[cell + s]
  const slope = weno5(
    up2 - f[cell - 3 * s],
    up1 - up2,
    f[cell] - up1,
    down1 - f[cell],
    f[cell + 2 * s] - down1,
  )
  return Math.abs(speed) * slope
}

function faceNormal(f, cell, stride, across) {
  const rise = f[cell + stride] - f[cell]
  const side =
    (f[cell + across] + f[cell + stride + across] - f[cell - across] - f[cell + stride - across]) / 4
  return rise / Math.sqrt(rise * rise + side * side + 1e-30)
}

/** The phase in 3D, moved by curvature. */
function curvatureSweep({ cells: [nx, ny, nz], origin, row, layer }, f, out, diffusion, width) {
  const reaction = 1 / width ** 2
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0, cell = origin + j * row + k * layer; i < nx; i++, cell++) {
        const own = f[cell]
        const around =
          f[cell - 1] + f[cell + 1] + f[cell - row] + f[cell + row] + f[cell - layer] + f[cell + layer]
        out[cell] = own + diffusion * (around - 6 * own + reaction * own * (1 - own * own))
      }
    }
  }
}

/** The distance in 2D, carried by a flow. */
function flowSweep({ cells: [nx, ny], origin, row }, f, out, diffusion, width, velocity, factors) {
  const steepness = 1 / (Math.SQRT2 * width)
  for (let j = 0; j < ny; j++) {
    for (let i = 0, cell = origin + j * row; i < nx; i++, cell++) {
      const own = f[cell]
      const edges = f[cell - 1] + f[cell + 1] + f[cell - row] + f[cell + row]
      const corners = f[cell - row - 1] + f[cell - row + 1] + f[cell + row - 1] + f[cell + row + 1]
      const slopeSquared = ((f[cell + 1] - f[cell - 1]) ** 2 + (f[cell + row] - f[cell - row]) ** 2) / 4
      const profile = Math.abs(own) > 10 * width ? Math.sign(own) : Math.tanh(steepness * own)
      const alongX = faceNormal(f, cell, 1, row) - faceNormal(f, cell - 1, 1, row)
      const alongY = faceNormal(f, cell, row, 1) - faceNormal(f, cell - row, row, 1)
      const restoring =
        (4 * edges + corners - 20 * own) / 6 +
        2 * steepness * (1 - slopeSquared) * profile -
        Math.sqrt(slopeSquared) * (alongX + alongY)
      const carried =
        advection(f, cell, 1, factors[0] * velocity[0][cell]) +
        advection(f, cell, row, factors[1] * velocity[1][cell])
      out[cell] = own + diffusion * restoring - carried
    }
  }
}

export function advancePlainly(plan, values, { to, steps }) {
  const padding = new Padding(plan.grid, false)
  const padded = (plain) => {
    const array = new Float32Array(padding.length)
    padding.write(plain, array)
    return array
  }
  const step = to / steps
  const diffusion = (step * plan.diffusion) / plan.cellSize ** 2
  const velocity = plan.velocity.map((component) => padded(patternAt(component, plan.grid, 0)))
  let [current, next] = [padded(values), padded(values)]
  const second = padded(values)
  function eulerStep(f, out, time) {
    padding.fillGhosts(f)
    const factors = plan.velocity.map((component) => (step * factorAt(component, time)) / plan.cellSize)
    if (padding.layer) curvatureSweep(padding, f, out, diffusion, plan.method.width)
    else flowSweep(padding, f, out, diffusion, plan.method.width, velocity, factors)
  }
  for (let index = 0; index < steps; index++) {
    eulerStep(current, next, index * step)
    if (plan.method.stepping === 'euler') {
      ;[current, next] = [next, current]
      continue
    }
    eulerStep(next, second, (index + 1) * step)
    for (let cell = 0; cell < current.length; cell++) current[cell] = (current[cell] + second[cell]) / 2
  }
  padding.read(current, values)
}
