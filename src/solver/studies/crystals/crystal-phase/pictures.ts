// The fields of a state as maps or isosurfaces, with their diffraction patterns.
import type { Bounds, Figure } from '@/model/api/figure'
import type { PhaseInput } from '@/model/kinds/crystal-phase/schema'
import { wavenumbersIn } from '@/model/kinds/crystal-phase/setup'
import type { Projection } from '@/model/kinds/shared/quasiperiodic/projection'
import { windowBounds } from '@/model/kinds/shared/quasiperiodic/window'
import type { State } from '@/solver/physics/phase-field/crystal'
import { asDisordered } from '@/solver/physics/phase-field/disorder'
import { cellVectors, isPeriodic } from '@/solver/physics/phase-field/states'
import { diffractionFigure } from '@/solver/physics/quasiperiodic/diffraction'
import type { PlaneWaves } from '@/solver/physics/quasiperiodic/plane-waves'
import { rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import { nodeCounts, nodesFigure, samplePart, waveFigure } from '@/solver/physics/quasiperiodic/wave-figures'

export function wavesOf({ lattice, spectra }: State, most = 3000): PlaneWaves[] {
  return spectra.map((spectrum) => lattice.waves(spectrum, { floor: 1e-5, most }))
}

/** One cell of a crystal in space, and otherwise several wavelengths. */
export function windowOf({ window, model }: PhaseInput, projection: Projection): Bounds {
  const dimension = projection.length
  const wavelength = (2 * Math.PI) / Math.min(...wavenumbersIn(model))
  if (!isPeriodic(projection)) return windowBounds(window, dimension, (dimension === 3 ? 3 : 10) * wavelength)
  const edges = cellVectors(projection)
  const sides = edges.map((_, axis) => 2 * Math.PI * Math.max(...edges.map((edge) => Math.abs(edge[axis]))))
  if (dimension === 3 && !window.size && !window.center) return { min: [0, 0, 0], max: sides }
  return windowBounds(window, dimension, Math.max(...sides, dimension === 3 ? 0 : 4 * wavelength))
}

/** The first field's figures and arrays have plain names, and the others are numbered. */
export const numbered = (name: string, field: number) => (field === 0 ? name : `${name}-${field + 1}`)

interface Options {
  title?: string
  /** Whether the run keeps the waves, so that a map can be panned. */
  isStored?: boolean
  nodes?: number
  /** For each field: whether it has died away, so that its waves are only noise. */
  vanished?: boolean[]
}

export function fieldFigure(
  waves: PlaneWaves[],
  field: number,
  bounds: Bounds,
  options: Options = {},
): Figure {
  const name = numbered('field', field)
  const label = waves.length > 1 ? `u${field + 1}` : 'φ'
  const title =
    [options.title, waves.length > 1 && `Field ${label}`].filter(Boolean).join(': ') || 'The field'
  const colour = { label, map: 'sequential' as const }
  const picture = { name, title, colour, array: options.isStored ? name : undefined }
  const figure = waveFigure(waves[field], bounds, picture, options.nodes)
  if (figure.type !== 'volume') return figure
  // The surface goes round the peaks, or round the troughs if those stand out more.
  const [least, most] = rangeOf(figure.grid.values)
  return { ...figure, level: 0.4 * (most > -0.999 * least ? most : least) }
}

/** Which field is the largest at each point. */
function richestFigure(waves: PlaneWaves[], bounds: Bounds): Figure {
  const counts = nodeCounts(bounds, [801, 401, 49][bounds.min.length - 1])
  const samples = waves.map((each) => samplePart(each, bounds, counts))
  const richest = new Float32Array(samples[0].length)
  const highest = samples[0]
  samples.forEach((values, field) => {
    for (let i = 0; i < values.length; i++) {
      if (values[i] <= highest[i] + 1e-6) continue
      richest[i] = field
      highest[i] = values[i]
    }
  })
  const categories = waves.map((_, field) => `u${field + 1}`)
  const colour = { label: 'Dominant field', map: 'sequential' as const, categories }
  const picture = { name: 'richest', title: 'The dominant field', colour }
  if (counts.length < 3) return nodesFigure(picture, bounds, counts, richest)
  const grid = { shape: counts.toReversed(), values: highest, at: 'nodes' as const }
  return { type: 'volume', ...picture, bounds, grid, paint: richest, level: 0.5 * rangeOf(highest)[1] }
}

export function stateFigures(all: PlaneWaves[], bounds: Bounds, options: Options = {}): Figure[] {
  const { vanished = [] } = options
  const waves = all.map((each, field) =>
    vanished[field] ? { ...each, amplitudes: each.amplitudes.map(() => 0) } : each,
  )
  const marked = (figure: Figure, field: number) => (vanished[field] ? asDisordered(figure) : figure)
  const spectra = waves
    .map((each, field) =>
      diffractionFigure(each, {
        name: numbered('diffraction', field),
        title: `Diffraction pattern${waves.length > 1 ? ` of u${field + 1}` : ''}`,
      }),
    )
    .map(marked)
  const fields = waves.map((_, field) => fieldFigure(waves, field, bounds, options)).map(marked)
  const isOrdered = waves.some((_, field) => !vanished[field])
  const richest = isOrdered && waves.length > 1 && bounds.min.length > 1 ? [richestFigure(waves, bounds)] : []
  return bounds.min.length === 2 ? [...richest, ...fields, ...spectra] : [...fields, ...richest, ...spectra]
}
