import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import type { Operator } from '@/solver/numerics/conjugate-gradient'
import { ComplexFft, sizeOf } from '@/solver/numerics/fft/fft'
import type { Arena } from '@/solver/numerics/heap'
import { addShifted, addWeighed, weigh } from '@/solver/numerics/pointwise.wasm'
import type { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { strongestWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { complexOfReal } from '@/solver/physics/quasiperiodic/sampling'
import { spectrumOf } from '@/solver/physics/quasiperiodic/torus'

export type Form = 'automatic' | 'stencil' | 'transform'

/** The circular convolution with the conductivity's few coefficients, term by term. */
function stencilProduct(
  arena: Arena,
  lattice: LiftedLattice,
  spectrum: Float64Array,
  terms: number[],
): Operator {
  const { shape } = lattice
  const length = shape[shape.length - 1]
  const rows = lattice.size / length
  const rowTables = new Map<number, Integers>()
  function sourceRows(position: number): Integers {
    const offsets = lattice.indexAt(position)
    const table = new Int32Array(rows).map((_, row) => {
      let source = 0
      for (let axis = 0; axis < shape.length - 1; axis++) {
        const place = Math.floor(row / strides[axis])
        source += ((place - offsets[axis] + shape[axis]) % shape[axis]) * strides[axis]
      }
      return source
    })
    return arena.integers(table)
  }
  const strides = shape.map((_, axis) => sizeOf(shape.slice(axis + 1, -1)))
  for (const position of terms) {
    const row = Math.floor(position / length)
    if (!rowTables.has(row)) rowTables.set(row, sourceRows(position))
  }
  return (input, output) => {
    output.fill(0)
    for (const position of terms) {
      const table = rowTables.get(Math.floor(position / length))!
      addShifted(
        rows,
        length,
        table,
        position % length,
        spectrum[2 * position],
        spectrum[2 * position + 1],
        input,
        output,
      )
    }
  }
}

function transformProduct(
  arena: Arena,
  { shape, size }: LiftedLattice,
  conductivity: Float64Array,
): Operator {
  const fft = new ComplexFft(arena, shape)
  const weights = arena.doubles(conductivity.map((value) => value / size))
  return (input, output) => {
    fft.inverse(input, output)
    weigh(size, weights, output, output)
    fft.forward(output, output, 1)
  }
}

/** The positions of a spectrum's entries that are more than rounding. */
export function significantModes(spectrum: Float64Array): number[] {
  return strongestWaves(spectrum, { floor: 1e-15, most: Infinity })
}

/** Q = −div α ∇ on Fourier coefficients: (Q U)_k = Σ_m Â_(k−m mod N) (λ_k·λ_m) U_m, with λ = P k. */
export function diffusionOperator(
  arena: Arena,
  lattice: LiftedLattice,
  conductivity: Float64Array,
  wanted: Form,
): { apply: Operator; form: Form } {
  const { size } = lattice
  const spectrum = spectrumOf(complexOfReal(conductivity), lattice.shape)
  const terms = significantModes(spectrum)
  const quicker = terms.length <= 1.2 * Math.log2(size) ? 'stencil' : 'transform'
  const form = wanted === 'automatic' ? quicker : wanted
  const multiply =
    form === 'stencil'
      ? stencilProduct(arena, lattice, spectrum, terms)
      : transformProduct(arena, lattice, conductivity)
  const components = lattice.projection.map((_, row) => arena.doubles(lattice.component(row)))
  const [gradient, flux] = [0, 1].map(() => arena.doubles(2 * size))
  function apply(input: Doubles, output: Doubles): void {
    components.forEach((component, row) => {
      weigh(size, component, input, gradient)
      multiply(gradient, flux)
      if (row === 0) weigh(size, component, flux, output)
      else addWeighed(size, component, flux, output)
    })
  }
  return { apply, form }
}
