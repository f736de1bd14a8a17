import type { Bounds, Figure } from '@/model/api/figure'
import { wavenumbersOf, type Projection } from '@/model/kinds/shared/quasiperiodic/projection'
import { windowBounds, type WindowInput } from '@/model/kinds/shared/quasiperiodic/window'
import { RealFft } from '@/solver/numerics/fft/fft'
import { withArena } from '@/solver/numerics/heap'
import { diffractionFigure } from './diffraction'
import { LiftedLattice } from './lattice'
import type { PlaneWaves } from './plane-waves'
import type { SampleGrid } from './sampling'
import { quickShape, torusGrid, windowGrid } from './torus'
import { nodeCounts, nodesFigure } from './wave-figures'

/** A real property of a quasiperiodic medium, which can be sampled at any phases. */
export interface Medium {
  title: string
  /** Its symbol. */
  label: string
  projection: Projection
  sample(grid: SampleGrid): Float64Array
}

/** The window that was asked for, or a few of the lattice's longest periods. */
export function latticeWindow(window: WindowInput, projection: Projection): Bounds {
  const period = (2 * Math.PI) / Math.min(...wavenumbersOf(projection))
  return windowBounds(window, projection.length, [12, 8, 3][projection.length - 1] * period)
}

/** The medium on a window. Panning it asks the inspection `medium`. */
export function mediumFigure({ title, label, projection, sample }: Medium, bounds: Bounds): Figure {
  const counts = nodeCounts(bounds)
  const values = new Float32Array(sample(windowGrid(projection, bounds, counts)))
  const picture = { name: 'medium', title, colour: { label, map: 'sequential' as const } }
  return nodesFigure(picture, bounds, counts, values, { inspection: 'medium' })
}

export function wavesOfRealValues(projection: Projection, shape: number[], values: Float64Array): PlaneWaves {
  return withArena((arena) => {
    const fft = new RealFft(arena, shape)
    const spectrum = arena.doubles(2 * fft.spectrumSize)
    fft.forward(arena.doubles(values), spectrum)
    return new LiftedLattice(projection, shape, true).waves(spectrum, { most: 1500 })
  })
}

/** The medium and its diffraction pattern, quickly enough to follow a slider. */
export function mediumFigures(medium: Medium, bounds: Bounds): Figure[] {
  const shape = quickShape(medium.projection[0].length)
  const waves = wavesOfRealValues(medium.projection, shape, medium.sample(torusGrid(shape)))
  return [
    mediumFigure(medium, bounds),
    diffractionFigure(waves, { title: 'Diffraction pattern of the medium', floor: 1e-2 }),
  ]
}
