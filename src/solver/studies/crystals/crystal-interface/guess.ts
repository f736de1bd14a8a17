// The polynomial that meets both crystals, and the first guess (1 − b) φ₁ + b φ₂ with b = (1 + tanh σx)/2.
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { withArena } from '@/solver/numerics/heap'
import { scale } from '@/solver/numerics/vector'
import { differentiated, endFunctions } from './basis'
import type { Grain } from './grain'
import type { Slab } from './slab'

/** A grain's waves within the cut-off, each as its mode, its wavenumber along x and its stored amplitude. */
function storedWaves({ modes }: Slab, { waves }: Grain) {
  return waves.flatMap(({ tangential, vector, re, im }) => {
    const mode = modes.placeOf(tangential)
    const factor = mode === 0 ? 1 : Math.SQRT2
    return mode === undefined ? [] : [{ mode, wavenumber: vector[0], re: factor * re, im: factor * im }]
  })
}

export function meetGrains(slab: Slab, grains: Grain[]): void {
  const { ends, factors, modes } = slab
  const { halfLength } = slab.input
  const twice = (coefficients: number[]) =>
    differentiated(differentiated(coefficients, halfLength), halfLength)
  const functions = endFunctions(halfLength).map((value) => ({
    value,
    second: twice(value),
    fourth: twice(twice(value)),
  }))
  grains.forEach((grain, side) => {
    for (const { mode, wavenumber, re, im } of storedWaves(slab, grain)) {
      const phase = wavenumber * (side ? halfLength : -halfLength)
      let derivative = [
        re * Math.cos(phase) - im * Math.sin(phase),
        re * Math.sin(phase) + im * Math.cos(phase),
      ]
      for (const { value, second, fourth } of functions.slice(4 * side, 4 * side + 4)) {
        for (let j = 0; j < 8; j++) {
          const strain = fourth[j] + factors[2 * mode] * second[j] + factors[2 * mode + 1] * value[j]
          for (let part = 0; part < 2; part++) {
            ends.value[2 * (j * modes.count + mode) + part] += value[j] * derivative[part]
            ends.strain[2 * (j * modes.count + mode) + part] += strain * derivative[part]
          }
        }
        derivative = [-wavenumber * derivative[1], wavenumber * derivative[0]]
      }
    }
  })
}

/** A side's share of the blend and its first four derivatives, for each point x > 0 and then for its mirror image. */
function blendTable({ nonlinear, input }: Slab, side: number): Float64Array {
  const rate = side ? input.sharpness : -input.sharpness
  const rows = [...nonlinear.points].flatMap((point) =>
    [point, -point].flatMap((signed) => {
      const t = Math.tanh(rate * signed * input.halfLength)
      const s = 1 - t * t
      const derivatives = [1 + t, s, -2 * t * s, s * (6 * t * t - 2), t * s * (16 - 24 * t * t)]
      return derivatives.map((value, order) => (value * rate ** order) / 2)
    }),
  )
  return Float64Array.from(rows)
}

/** Writes the weighted even and odd parts of the blend, or of σ applied to it, at the quadrature's points. */
function sampleBlend(slab: Slab, grains: Grain[], form: 'value' | 'strain'): void {
  const { points, weights, halves } = slab.nonlinear
  const [even, odd] = halves.map(({ data }) => data.fill(0))
  grains.forEach((grain, side) => {
    const blend = blendTable(slab, side)
    for (const { mode, wavenumber: k, re, im } of storedWaves(slab, grain)) {
      // σ(b e^{ikx}) = e^{ikx} Σ b⁽ʲ⁾ s⁽ʲ⁾(ik)/j! for s(λ) = λ⁴ + bλ² + e. The terms of odd j are imaginary.
      const [b, e] = slab.factors.subarray(2 * mode, 2 * mode + 2)
      const [s0, s1, s2, s3, s4] =
        form === 'value'
          ? [1, 0, 0, 0, 0]
          : [k ** 4 - b * k * k + e, 2 * b * k - 4 * k ** 3, b - 6 * k * k, 4 * k, 1]
      for (let i = 0; i < points.length; i++) {
        const phase = k * points[i] * slab.input.halfLength
        const cosine = weights[i] * Math.cos(phase)
        const sine = weights[i] * Math.sin(phase)
        const entry = 2 * (i * slab.modes.count + mode)
        for (let sign = 1, row = 10 * i; sign >= -1; sign -= 2, row += 5) {
          const real = s0 * blend[row] + s2 * blend[row + 2] + s4 * blend[row + 4]
          const imaginary = s1 * blend[row + 1] + s3 * blend[row + 3]
          const waveRe = re * cosine - sign * im * sine
          const waveIm = im * cosine + sign * re * sine
          const valueRe = real * waveRe - imaginary * waveIm
          const valueIm = real * waveIm + imaginary * waveRe
          even[entry] += valueRe
          even[entry + 1] += valueIm
          odd[entry] += sign * valueRe
          odd[entry + 1] += sign * valueIm
        }
      }
    }
  })
}

/** The paper's β. It is the same for every method, since the projection fixes the mass. */
const projectionWeight = 4

/** Projects the blend on the basis, in the inner product of the stiffness. */
export function firstGuess(slab: Slab, grains: Grain[], y: Doubles): void {
  withArena((arena) => {
    const coefficients = arena.doubles(y.length + 16 * slab.modes.count)
    y.fill(0)
    for (const [form, weight] of [
      ['strain', slab.input.c],
      ['value', projectionWeight],
    ] as const) {
      sampleBlend(slab, grains, form)
      coefficients.fill(0).set(slab.ends[form].map((entry) => -entry))
      slab.nonlinear.addCoefficients(coefficients)
      scale(coefficients, weight)
      slab.addTested(form, coefficients, y)
    }
    slab.stiffness(projectionWeight, false, arena).solve(y)
  })
}
