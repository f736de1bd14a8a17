import { film } from '@/figures/build/film'
import type { Figure, Frames } from '@/model/api/figure'
import { growthGrid, type GrowthInput } from '@/model/kinds/crystal-growth/schema'
import { fastLength, sizeOf } from '@/solver/numerics/fft/fft'
import { valuesOfSpectrum } from '@/solver/physics/phase-field/states'
import { diffractionFigure } from '@/solver/physics/quasiperiodic/diffraction'
import type { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { meanOf, rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { boxLattice } from './box'

/** A grid for pictures of about `most` points: the run's own if that is near, and else a finer or a coarser one. */
export function pictureGrid(input: GrowthInput, most: number): number[] {
  const grid = growthGrid(input)
  const factor = (most / sizeOf(grid)) ** (1 / grid.length)
  return factor > 0.9 && factor < 2
    ? grid
    : grid.map((length) => fastLength(Math.max(4, Math.min(4, factor) * length)))
}

export const stillGrid = (input: GrowthInput) => pictureGrid(input, input.box.length === 2 ? 3e5 : 2.7e5)

/** Films are held to about six million values. */
export const filmGrid = (input: GrowthInput, frames: number) =>
  pictureGrid(input, Math.min(1.2e5, 6e6 / frames))

/** The field on another grid of the same box, with the first layer repeated at the far side of each axis. */
export function frameOf(input: GrowthInput, spectrum: Float64Array, grid: number[]): Float32Array {
  const lattice = boxLattice(input, grid)
  const resampled = new Float64Array(2 * lattice.size)
  boxLattice(input).resample(spectrum, lattice, resampled)
  const values = valuesOfSpectrum(resampled, lattice.shape)
  const [columns, rows, layers = 0] = grid
  const frame = new Float32Array(sizeOf(grid.map((length) => length + 1)))
  for (let line = 0; line < (layers + 1) * (rows + 1); line++) {
    const layer = Math.floor(line / (rows + 1)) % (layers || 1)
    const first = columns * (layer * rows + ((line % (rows + 1)) % rows))
    frame.set(values.subarray(first, first + columns), line * (columns + 1))
    frame[line * (columns + 1) + columns] = values[first]
  }
  return frame
}

interface Heading {
  name: string
  title: string
  caption?: string
  frames?: Frames
}

/** A map or a volume of one frame, or a film of several. */
export function boxFigure(
  input: GrowthInput,
  grid: number[],
  frames: Float32Array[],
  heading: Heading,
): Figure {
  const pictures = film(
    frames,
    { shape: grid.map((length) => length + 1).reverse(), at: 'nodes' },
    heading.frames,
  )
  const common = {
    ...heading,
    bounds: { min: input.box.map(() => 0), max: input.box },
    ...pictures,
    colour: { label: 'φ', map: 'sequential' as const },
  }
  if (grid.length === 2) return { type: 'field', ...common, x: { label: 'x' }, y: { label: 'y' } }
  const mean = meanOf(frames[0])
  return { type: 'volume', ...common, level: mean + 0.35 * (rangeOf(pictures.grid.values)[1] - mean) }
}

export function stillFigure(
  input: GrowthInput,
  spectrum: Float64Array,
  heading: Heading,
  grid = stillGrid(input),
): Figure {
  return boxFigure(input, grid, [frameOf(input, spectrum, grid)], heading)
}

export function spectrumFigure(lattice: LiftedLattice, spectrum: Float64Array): Figure {
  return diffractionFigure(lattice.waves(spectrum.slice().fill(0, 0, 2), { floor: 1e-3, most: 1500 }), {
    floor: 0.01,
  })
}
