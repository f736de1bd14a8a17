// With w = y′/m, the equation is (w, y)′ = [0, V − z ρ; m, 0] (w, y).
import {
  abs,
  add,
  conjugate,
  divide,
  exp,
  multiply,
  scale,
  sqrt,
  subtract,
  type Complex,
} from '@/model/core/complex'
import { divided } from '@/solver/physics/scattering/jumps'
import type { Line } from '@/solver/physics/scattering/line-elements'

/** One step of the fourth-order Magnus scheme has the exponent [d, b; c, −d], where b and d are linear in z. */
export interface Step {
  end: number
  b: number
  bSlope: number
  c: number
  d: number
  dSlope: number
}

export function magnusSteps({ breaks, m, V, rho }: Line, count: number): Step[] {
  const ends = divided(breaks, breaks.at(-1)! / count)
  return ends.slice(1).map((end, i) => {
    const h = end - ends[i]
    const [first, second] = [-1, 1].map((side) => end - h / 2 + (side * h) / Math.sqrt(12))
    const [early, late] = [m(first), m(second)]
    const mean = (f: Line['m']) => (h * (f(first) + f(second))) / 2
    const twist = (f: Line['m']) => ((Math.sqrt(3) * h * h) / 12) * (f(second) * early - f(first) * late)
    return { end, b: mean(V), bSlope: -mean(rho), c: mean(m), d: twist(V), dSlope: -twist(rho) }
  })
}

/** A 2 × 2 matrix by rows, times exp(growth). */
export interface Transfer {
  entries: Complex[]
  growth: number
}

/** cosh κ and sinh κ / κ from κ², each over exp(growth). */
function hyperbolic(square: Complex): { even: Complex; odd: Complex; growth: number } {
  if (Math.abs(square[0]) + Math.abs(square[1]) < 2e-3) {
    const series = (first: number, second: number, third: number) =>
      add([1, 0], multiply(square, add([first, 0], multiply(square, add([second, 0], scale(square, third))))))
    return { even: series(1 / 2, 1 / 24, 1 / 720), odd: series(1 / 6, 1 / 120, 1 / 5040), growth: 0 }
  }
  const root = sqrt(square)
  const [rising, falling] = [exp([0, root[1]]), exp([-2 * root[0], -root[1]])]
  const odd = divide(subtract(rising, falling), scale(root, 2))
  const even = scale(add(rising, falling), 0.5)
  return square[1] === 0
    ? { even: [even[0], 0], odd: [odd[0], 0], growth: root[0] }
    : { even, odd, growth: root[0] }
}

export function stepTransfer(step: Step, z: Complex): Transfer {
  const b: Complex = [step.b + step.bSlope * z[0], step.bSlope * z[1]]
  const d: Complex = [step.d + step.dSlope * z[0], step.dSlope * z[1]]
  const { even, odd, growth } = hyperbolic(add(multiply(d, d), scale(b, step.c)))
  const skew = multiply(odd, d)
  return { entries: [add(even, skew), multiply(odd, b), scale(odd, step.c), subtract(even, skew)], growth }
}

export function transferMatrix(steps: Step[], z: Complex): Transfer {
  let total = Float64Array.of(1, 0, 0, 0, 0, 0, 1, 0)
  let next = new Float64Array(8)
  let growth = 0
  for (const step of steps) {
    const own = stepTransfer(step, z)
    let size = 0
    for (let entry = 0; entry < 4; entry++) {
      const left = own.entries[entry & 2]
      const right = own.entries[(entry & 2) + 1]
      const column = 2 * (entry & 1)
      next[2 * entry] =
        left[0] * total[column] -
        left[1] * total[column + 1] +
        right[0] * total[column + 4] -
        right[1] * total[column + 5]
      next[2 * entry + 1] =
        left[0] * total[column + 1] +
        left[1] * total[column] +
        right[0] * total[column + 5] +
        right[1] * total[column + 4]
      size += Math.abs(next[2 * entry]) + Math.abs(next[2 * entry + 1])
    }
    growth += own.growth
    if (size > 1e50 || size < 1e-50) {
      for (let i = 0; i < 8; i++) next[i] /= size
      growth += Math.log(size)
    }
    ;[total, next] = [next, total]
  }
  return { entries: [0, 2, 4, 6].map((i) => [total[i], total[i + 1]]), growth }
}

/** How far a period can take (w, y) from where it was, up to 1. A period much shorter than the wave hardly moves it. */
export function periodStride(steps: Step[], z: Complex): number {
  let stride = 0
  for (let i = 0; i < steps.length && stride < 1; i++)
    stride += steps[i].c + abs(z) * Math.abs(steps[i].bSlope)
  return Math.min(1, stride)
}

/** Steps that are halved until the transfer matrices at `probes` are good to the tolerance. */
export function settledSteps(
  line: Line,
  probes: Complex[],
  least: number,
  tolerance: number,
): { steps: Step[]; error: number } {
  let previous = probes.map((z) => transferMatrix(magnusSteps(line, least), z))
  for (let count = 2 * least; ; count *= 2) {
    const steps = magnusSteps(line, count)
    const current = probes.map((z) => transferMatrix(steps, z))
    const changes = current.map(({ entries, growth }, i) => {
      const gaps = entries.map((entry, j) =>
        abs(subtract(entry, scale(previous[i].entries[j], Math.exp(previous[i].growth - growth)))),
      )
      return Math.min(1, Math.hypot(...gaps) / Math.hypot(...entries.flat()))
    })
    // Halving the steps of a fourth-order scheme leaves a fifteenth of the change.
    const error =
      Math.max(...changes.map((change, i) => Math.max(1e-15, change) / periodStride(steps, probes[i]))) / 15
    const isRounding = Math.max(...changes) < 1e-14
    if (error <= tolerance || isRounding || count > 20_000) return { steps, error }
    previous = current
  }
}

export interface Floquet {
  /** The factor by which a period multiplies the solution that decays, and that solution's w and y at the cut. */
  multiplier: Complex
  w: Complex
  y: Complex
  /** Half the trace, over exp(growth), and its square less the determinant: above 0 in a stop band. */
  halfTrace: Complex
  discriminant: Complex
  /** The period's matrix is ±1, so every solution repeats. */
  isDegenerate: boolean
}

export function floquetAt(steps: Step[], z: Complex): Floquet {
  const {
    entries: [ww, wy, yw, yy],
    growth,
  } = transferMatrix(steps, z)
  const halfTrace = scale(add(ww, yy), 0.5)
  const skew = scale(subtract(ww, yy), 0.5)
  const discriminant = add(multiply(skew, skew), multiply(wy, yw))
  function solution(root: Complex) {
    const [first, second] = [subtract(skew, root), scale(add(skew, root), -1)]
    const [w, y] = Math.hypot(...wy, ...second) > Math.hypot(...first, ...yw) ? [wy, second] : [first, yw]
    return { w, y, multiplier: divide([Math.exp(-growth), 0], add(halfTrace, root)) }
  }
  const root = sqrt(discriminant)
  const { w, y } = solution(root)
  const bias = multiply(conjugate(halfTrace), root)[0]
  // Where neither solution decays to speak of, that of z + i0 is the one that carries power outward.
  const travels =
    discriminant[0] < 0 && Math.abs(bias) < 1e-9 * abs(root) ** 2 + 1e-9 * abs(halfTrace) * abs(root)
  const isOutgoing = travels ? multiply(w, conjugate(y))[1] * (z[1] < 0 ? -1 : 1) >= 0 : bias >= 0
  const isDegenerate = Math.hypot(...skew, ...wy, ...yw) < 1e-6 * periodStride(steps, z) * abs(halfTrace)
  return { ...solution(isOutgoing ? root : scale(root, -1)), halfTrace, discriminant, isDegenerate }
}

/** y′(0) / y(0), which is finite even on a pole, and the Floquet factor. */
export function impedanceAt(
  line: Line,
  steps: Step[],
  z: Complex,
): { impedance: Complex; multiplier: Complex } {
  const ratio = ({ w, y }: Floquet) =>
    scale(divide(w, abs(y) > 1e-16 * abs(w) ? y : [1e-16 * abs(w), 0]), line.m(1e-12 * line.breaks.at(-1)!))
  const floquet = floquetAt(steps, z)
  const { multiplier } = floquet
  if (!floquet.isDegenerate) return { impedance: ratio(floquet), multiplier }
  // The scale of z on which the bands repeat is 1 / (∫m ∫ρ).
  const bandScale =
    1 / (steps.reduce((sum, { c }) => sum + c, 0) * steps.reduce((sum, { bSlope }) => sum - bSlope, 0))
  const offset = (z[1] < 0 ? -2e-5 : 2e-5) * (abs(z) + bandScale)
  const [near, far] = [1, 2].map((times) => ratio(floquetAt(steps, [z[0], z[1] + times * offset])))
  return { impedance: subtract(scale(near, 2), far), multiplier }
}

/** I = −√(m ρ) √(a₁ − z) ∏ √(aᵣ₊₁ − z) / √(bᵣ − z), each root taken by itself. */
export function productImpedance(
  line: Line,
  { neumann, dirichlet }: { neumann: number[]; dirichlet: number[] },
  factors: number,
  z: Complex,
): Complex {
  const dirichletGap = dirichlet[0] - neumann[0]
  const edgeRoot = (edge: number) => sqrt([edge - z[0], z[1] === 0 ? -1e-40 * dirichletGap : -z[1]])
  const start = 1e-12 * line.breaks.at(-1)!
  let product = scale(edgeRoot(neumann[0]), -Math.sqrt(line.m(start) * line.rho(start)))
  for (let r = 0; r < factors; r++) {
    const isClosed = Math.abs(neumann[r + 1] - dirichlet[r]) < 1e-10 * Math.abs(dirichlet[r])
    if (!isClosed) product = multiply(product, divide(edgeRoot(neumann[r + 1]), edgeRoot(dirichlet[r])))
  }
  return product
}
