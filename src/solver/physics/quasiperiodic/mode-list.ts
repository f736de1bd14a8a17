import { asComplex, type ModeList } from '@/model/kinds/shared/quasiperiodic/mode-list'
import { sizeOf } from '@/solver/numerics/fft/fft'
import { LiftedLattice } from './lattice'

/** A list of modes as a grid's spectrum. Those off the grid are cut or, as sampling would do, folded onto it. */
export function spectrumOfModes(
  modes: ModeList,
  shape: readonly number[],
  beyond: 'cut' | 'fold',
): Float64Array {
  const lattice = new LiftedLattice([], shape)
  const spectrum = new Float64Array(2 * sizeOf(shape))
  for (const { index, value } of modes) {
    if (beyond === 'cut' && lattice.positionOf(index) < 0) continue
    const position = lattice.wrappedPosition(index)
    asComplex(value).forEach((part, i) => (spectrum[2 * position + i] += part))
  }
  return spectrum
}
