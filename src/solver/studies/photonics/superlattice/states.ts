// Stop bands, and the bound states in them.
import { endEigenvalues, type Line } from '@/solver/physics/scattering/line-elements'
import { halfWaves } from './lines'
import { floquetAt, stepTransfer, type Step } from './monodromy'

export type Range = { from: number; to: number }

/** A bracket from a very short period's eigenvalues can be 10³⁰ times as wide as the window. */
const mostBisections = 160

/** The last point from `inside` toward `outside` at which a test holds. */
function lastHolding(holds: (z: number) => boolean, inside: number, outside: number): number {
  for (let pass = 0; pass < mostBisections; pass++) {
    const middle = (inside + outside) / 2
    if (middle === inside || middle === outside) break
    if (holds(middle)) inside = middle
    else outside = middle
  }
  return inside
}

/** Each stop band holds one Neumann and one Dirichlet eigenvalue of the period, so none is missed, however narrow. */
export function* findStopBands(
  line: Line,
  steps: Step[],
  [low, high]: number[],
): Generator<void, Range[], void> {
  const { neumann, dirichlet } = endEigenvalues(
    line,
    Math.ceil(halfWaves(line, high)) + line.breaks.length + 4,
  )
  const centres = [
    Math.min(low, neumann[0] - (dirichlet[0] - neumann[0]) - 1e-3 * Math.abs(neumann[0])),
    ...neumann.slice(1).map((value, r) => (value + dirichlet[r]) / 2),
  ]
  const bands: Range[] = []
  for (let r = 0; r + 1 < centres.length; r++) {
    if (centres[r + 1] < low || centres[r - 1] > high) continue
    function isStopped(z: number): boolean {
      const { discriminant, halfTrace, isDegenerate } = floquetAt(steps, [z, 0])
      return discriminant[0] > 0 && halfTrace[0] * (-1) ** r > 0 && !isDegenerate
    }
    if (!isStopped(centres[r])) continue
    const from = r === 0 ? low : Math.max(low, lastHolding(isStopped, centres[r], centres[r - 1]))
    const to = Math.min(high, lastHolding(isStopped, centres[r], centres[r + 1]))
    if (from < to) bands.push({ from, to })
    yield
  }
  return bands
}

export interface Stepped {
  left: Step[]
  well: Step[]
  right: Step[]
}

const withinHalfTurn = (angle: number) => angle - Math.PI * Math.floor(angle / Math.PI)

/** The Prüfer angle atan(y / w) of a half-line's decaying solution, up to a multiple of π. */
function cutAngle(steps: Step[], z: number): number {
  const { w, y } = floquetAt(steps, [z, 0])
  return Math.atan2(y[0], w[0])
}

/** Carries a real solution through some steps, forward or back. Each state is a unit vector and the log of its size. */
export function carried(
  steps: Step[],
  z: number,
  angle: number,
  backward = false,
): { w: number; y: number; size: number }[] {
  const states = [{ w: Math.cos(angle), y: Math.sin(angle), size: 0 }]
  for (const step of backward ? steps.toReversed() : steps) {
    const { entries, growth } = stepTransfer(step, [z, 0])
    const [ww, wy, yw, yy] = entries.map(([re]) => re)
    const { w, y, size } = states.at(-1)!
    const [nextW, nextY] = backward ? [yy * w - wy * y, ww * y - yw * w] : [ww * w + wy * y, yw * w + yy * y]
    const length = Math.hypot(nextW, nextY) || 1e-300
    states.push({ w: nextW / length, y: nextY / length, size: size + growth + Math.log(length) })
  }
  return backward ? states.reverse() : states
}

/** An angle this near a multiple of π at a band edge is a wave that does not decay, and no bound state. */
const margin = 1e-6

/**
 * Appends to `found` the range's states that it lacks. The mismatch of the angles at the well's right end rises
 * with z, and is a multiple of π at each bound state.
 */
export function* boundStatesIn(
  { left, well, right }: Stepped,
  { from, to }: Range,
  found: number[],
): Generator<void, void, void> {
  const [leftStart, rightStart] = [cutAngle(left, from), cutAngle(right, from)]
  // Through a stop band, a half-line's angle falls by less than π.
  const fallen = (steps: Step[], start: number, z: number) =>
    start - withinHalfTurn(start - cutAngle(steps, z) + 1e-7) + 1e-7
  function mismatch(z: number): number {
    const entering = -fallen(left, leftStart, z)
    const states = carried(well, z, withinHalfTurn(entering))
    const zeros = states.filter(({ y }, i) => i > 0 && y < 0 !== states[i - 1].y < 0).length
    const { w, y } = states.at(-1)!
    const leaving =
      Math.PI * (Math.floor(entering / Math.PI) + zeros) + Math.atan2(Math.abs(y), y < 0 ? -w : w)
    return leaving - fallen(right, rightStart, z)
  }
  const known = found.filter((z) => from <= z && z <= to).length
  const last = mismatch(to) - margin
  for (let turns = Math.ceil((mismatch(from) + margin) / Math.PI) + known; turns * Math.PI < last; turns++) {
    found.push(lastHolding((z) => mismatch(z) < turns * Math.PI, from, to))
    yield
  }
}

/** A bound state over the well and `periods` on each side, with its largest value 1. x is from the well's middle. */
export function boundStateShape(
  { left, well, right }: Stepped,
  z: number,
  periods: number,
): { x: number[]; y: number[] } {
  const half = (well.at(-1)?.end ?? 0) / 2
  const [leftAngle, rightAngle] = [cutAngle(left, z), cutAngle(right, z)]
  // Each sweep is accurate while it grows, so the two are joined where the state is largest.
  const [forward, backward] = [carried(well, z, -leftAngle), carried(well, z, rightAngle, true)]
  const sizes = forward.map(({ size }, i) => size + backward[i].size)
  const seam = sizes.reduce((best, size, i) => (size > sizes[best] ? i : best), 0)
  const sign = Math.sign(forward[seam].w * backward[seam].w + forward[seam].y * backward[seam].y)
  const cellFactor = (i: number) =>
    i <= seam
      ? Math.exp(forward[i].size - forward[seam].size)
      : sign * Math.exp(backward[i].size - backward[seam].size)
  const inside = forward.map((state, i) => [
    (well[i - 1]?.end ?? 0) - half,
    cellFactor(i) * (i <= seam ? state : backward[i]).y,
  ])
  function tail(steps: Step[], angle: number, direction: number, factor: number): number[][] {
    const states = carried(steps, z, angle, true)
    const multiplier = floquetAt(steps, [z, 0]).multiplier[0]
    const stride = Math.ceil(steps.length / 60)
    const start = factor * Math.sign(multiplier)
    return Array.from({ length: periods }, (_, period) =>
      steps.flatMap(({ end }, i) =>
        i % stride
          ? []
          : [
              [
                direction * (half + period * steps.at(-1)!.end + end),
                start *
                  multiplier ** period *
                  states[i + 1].y *
                  Math.exp(states[i + 1].size - states[0].size),
              ],
            ],
      ),
    ).flat()
  }
  const rightFactor = sign * Math.exp(-backward[seam].size)
  const points = [
    ...tail(left, leftAngle, -1, -cellFactor(0)).reverse(),
    ...inside.filter((_, i) => i % Math.ceil(inside.length / 400) === 0),
    ...tail(right, rightAngle, 1, rightFactor),
  ]
  const peak = points.reduce((most, [, y]) => (Math.abs(y) > Math.abs(most) ? y : most), 1e-300)
  return { x: points.map(([x]) => x), y: points.map(([, y]) => y / peak) }
}
