import type { Bounds, CurvesFigure, Figure } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import type { MoireInput } from '@/model/kinds/moire-modes/schema'
import { projectionMatrix } from '@/model/kinds/shared/quasiperiodic/projection'
import { expandWaves } from '@/model/kinds/shared/quasiperiodic/torus-formula'
import { diffractionFigure } from '@/solver/physics/quasiperiodic/diffraction'
import type { Medium } from '@/solver/physics/quasiperiodic/medium'
import { modeFigures } from '@/solver/physics/quasiperiodic/mode-figures'
import { keepStrongest, type PlaneWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { sampleReal } from '@/solver/physics/quasiperiodic/sampling'

export interface Mode {
  value: number
  residual: number
  localisation: number
  waves: PlaneWaves
}

export function potentialMedium({ potential, projection }: MoireInput): Medium {
  const text = expandWaves(potential, projection)
  const sample: Medium['sample'] = (grid) => sampleReal(text, grid, 'potential')
  return { title: 'Potential', label: 'v', projection: projectionMatrix(projection), sample }
}

export function modePictures(mode: Mode, index: number, bounds: Bounds): Figure[] {
  const caption = `E = ${formatNumber(mode.value, 8)}, inverse participation ratio ${formatNumber(mode.localisation, 4)}. The mean of |u|² over all space is 1.`
  return modeFigures(mode.waves, bounds, { index, caption })
}

/** log |U_k| against q = P k, for the lowest mode. */
export function coefficientsFigure({ waves }: Mode): Figure {
  const titles = { name: 'coefficients', title: 'Coefficients of mode 1' }
  if (waves.dimension > 1) return diffractionFigure(waves, { ...titles, mean: true, floor: 1e-4 })
  const { vectors, amplitudes } = keepStrongest(waves, { floor: 1e-12, most: 4000 })
  const y = vectors.map((_, i) => Math.hypot(amplitudes[2 * i], amplitudes[2 * i + 1]))
  return {
    type: 'curves',
    ...titles,
    caption: 'They fall quickly with the wavenumber, which is why a cut-off loses so little.',
    x: { label: 'Wavenumber q = Pk' },
    y: { label: '|U|', log: true },
    series: [{ label: 'Mode 1', x: vectors, y, style: 'points' }],
  }
}

export function spectrumFigure(modes: Mode[]): CurvesFigure {
  return {
    type: 'curves',
    name: 'spectrum',
    title: 'Localization against energy',
    caption: 'An extended mode lies near 1. A localized one lies far above, and rises with the grid.',
    x: { label: 'Eigenvalue E' },
    y: { label: 'Inverse participation ratio' },
    series: [
      {
        label: 'Modes',
        x: modes.map(({ value }) => value),
        y: modes.map(({ localisation }) => localisation),
        style: 'points',
      },
    ],
    onPick: { inspection: 'mode', hint: 'Click a point to see its mode.' },
  }
}

export function modeTable(modes: Mode[]): Figure {
  return {
    type: 'table',
    name: 'modes',
    title: 'Modes',
    caption: 'The spectrum is not discrete: a finer grid puts new eigenvalues above the lowest.',
    columns: [
      { label: 'Mode' },
      { label: 'E', digits: 10 },
      { label: 'Inverse participation ratio', digits: 4 },
      { label: 'Residual', digits: 2 },
    ],
    rows: modes.map(({ value, localisation, residual }, i) => [i + 1, value, localisation, residual]),
  }
}

export function residualFigure(residuals: number[], tolerance: number): Figure {
  return {
    type: 'curves',
    name: 'convergence',
    title: 'Convergence',
    x: { label: 'Iteration' },
    y: { label: 'Maximum residual', log: true },
    series: [
      {
        label: 'Residual',
        x: residuals.map((_, i) => i),
        y: residuals.map((value) => Math.max(value, 1e-16)),
      },
    ],
    rules: [{ axis: 'y', at: tolerance, label: 'Tolerance' }],
  }
}

export function tailFigure(cutoffs: number[], weights: number[][]): Figure {
  return {
    type: 'curves',
    name: 'tail',
    title: 'Truncation error',
    caption:
      'The fraction of each mode in plane waves whose wave vector is longer than D, from a solve without a cut-off.',
    x: { label: 'Cut-off D' },
    y: { label: 'Σ|U|² over |Pk| > D', log: true },
    series: weights.slice(0, 6).map((tail, i) => ({
      label: `Mode ${i + 1}`,
      x: cutoffs,
      y: tail.map((weight) => weight || NaN),
      style: 'line-points',
    })),
  }
}
