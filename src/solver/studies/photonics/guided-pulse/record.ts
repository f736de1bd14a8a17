// What a run keeps as it goes, and the outcome that is made of it.
import { film, timeFrames } from '@/figures/build/film'
import { historyFigure, timeAxis } from '@/figures/build/history'
import type { FieldFigure, Stroke } from '@/model/api/figure'
import type { Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import kind from '@/model/kinds/guided-pulse/kind'
import type { GuidedPulseInput } from '@/model/kinds/guided-pulse/schema'
import { roleCodes } from '@/solver/mesh/grid'
import { spectrumFigures } from '../../spectrum-figure'
import type { Guide } from './guide'
import type { Wave } from './wave'

export type History = {
  /** The time and then each probe, at every recorded step. */
  probes: number[][]
  /** The time, ∫ E², and twice the kinetic and the strain energy. */
  energies: number[][]
  frames: { time: number; values: Float32Array }[]
}

/** About 200 × 200 pixels at most. */
function pictureShape({ grid: { cells } }: Guide): number[] {
  const shrink = Math.min(1, 200 / Math.sqrt(cells[0] * cells[1]))
  return [cells[1], cells[0]].map((count) => Math.max(2, Math.round(count * shrink)))
}

export function pictureOf(guide: Guide, wave: Wave): Float32Array {
  const [rows, columns] = pictureShape(guide)
  const { cells, size } = guide.grid
  const values = new Float32Array(rows * columns)
  for (let pixel = 0; pixel < values.length; pixel++) {
    const [across, up] = [((pixel % columns) + 0.5) / columns, (Math.floor(pixel / columns) + 0.5) / rows]
    const isWall =
      guide.roles[Math.floor(up * cells[1]) * cells[0] + Math.floor(across * cells[0])] === roleCodes.void
    values[pixel] = isWall ? NaN : wave.valueAt([across * size[0], up * size[1]])
  }
  return values
}

/** The edges of grid cells on which the field is held at zero. */
function wallStroke({ grid: { cells, spacing }, roles, openings }: Guide): Stroke {
  const [columns, rows] = cells
  const isOpen = (column: number, row: number) => {
    if (row < 0 || row >= rows) return false
    if (column === columns && !openings.some(([first, last]) => row >= first && row < last)) return false
    return roles[row * columns + Math.max(0, Math.min(columns - 1, column))] !== roleCodes.void
  }
  const points: number[] = []
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const [x, y] = [column * spacing[0], row * spacing[1]]
      const own = isOpen(column, row)
      if (own !== isOpen(column - 1, row)) points.push(x, y, x, y + spacing[1], NaN, NaN)
      if (column < columns && own !== isOpen(column, row - 1)) points.push(x, y, x + spacing[0], y, NaN, NaN)
    }
  }
  return { points: Float32Array.from(points), line: 'ink', width: 1.5 }
}

export function fieldFigure(
  input: GuidedPulseInput,
  guide: Guide,
  values: Float32Array,
  time: number,
): FieldFigure {
  return {
    type: 'field',
    name: 'field',
    title: `Field at t = ${formatNumber(time, 4)}`,
    caption: 'The source is on the left, and the periodic medium lies beyond the right side.',
    bounds: { min: [0, 0], max: input.geometry.size },
    x: { label: 'x', unit: 'length' },
    y: { label: 'y', unit: 'length' },
    grid: { shape: pictureShape(guide), values },
    colour: { label: 'E', map: 'diverging' },
    strokes: [wallStroke(guide)],
    markers: kind.markers!(input).filter(({ type }) => type === 'probe'),
  }
}

export function summarizePulse(
  input: GuidedPulseInput,
  guide: Guide,
  wave: Wave,
  { probes, energies, frames }: History,
): Outcome {
  const field = fieldFigure(input, guide, pictureOf(guide, wave), wave.step * guide.timeStep)
  const totals = energies.map(([, , kinetic, strain]) => (kinetic + strain) / 2)
  const [squares, strains] = [1, 3].map((column) => energies.reduce((sum, row) => sum + row[column], 0))
  const cellsPerWavelength =
    strains > 0 ? (2 * Math.PI * Math.sqrt(squares / strains)) / Math.max(...guide.grid.spacing) : undefined
  const inTime = { x: timeAxis, at: ([time]: number[]) => time }
  const histories = historyFigure(probes, {
    name: 'probes',
    title: 'Field at the probes',
    ...inTime,
    y: { label: 'E' },
    curves: input.probes.map((_, index) => ({ label: `Probe ${index + 1}`, value: (row) => row[index + 1] })),
  })
  return {
    status: 'finished',
    results: {
      probes: input.probes.map((probe) => wave.valueAt(probe)),
      energyLeft: totals.at(-1)! / (Math.max(...totals) || 1),
      norm: Math.sqrt(wave.integrals().square),
      cellsPerWavelength,
      steps: wave.step,
      timeStep: guide.timeStep,
      modes: wave.modes.length,
      factors: wave.factors,
    },
    figures: [
      field,
      {
        ...field,
        name: 'film',
        title: 'The pulse in time',
        ...film(
          frames.map(({ values }) => values),
          field.grid!,
          timeFrames(frames),
        ),
      },
      ...(input.probes.length ? [histories] : []),
      ...spectrumFigures(histories.series, 'Spectrum at the probes', 'Amplitude of E'),
      historyFigure(energies, {
        name: 'energy',
        title: 'Energy in the drawing',
        ...inTime,
        y: { label: 'Energy' },
        curves: [{ label: 'Energy', value: (_, index) => totals[index] }],
      }),
    ],
    arrays: {
      field: { shape: [guide.height, guide.width], data: wave.now.slice() },
      times: { shape: [probes.length], data: Float64Array.from(probes, ([time]) => time) },
      probes: {
        shape: [probes.length, input.probes.length],
        data: Float64Array.from(probes.flatMap((row) => row.slice(1))),
      },
    },
    warnings: [
      ...(cellsPerWavelength === undefined
        ? ['The source is zero on the open part of the left side, so nothing happened.']
        : []),
      ...(cellsPerWavelength! < 15
        ? [
            `A wavelength has only about ${formatNumber(cellsPerWavelength!, 2)} cells, so the pulse is distorted. Use more cells.`,
          ]
        : []),
      ...(guide.medium.breaks.length > 2
        ? [
            "The medium's ε jumps, so its boundary converges slowly in the number of product terms: expect reflections of about 1 %.",
          ]
        : []),
    ],
    evidence: [
      `${wave.step} steps at a Courant number of ½, with ${wave.modes.length} modes and up to ${wave.factors} product terms at the boundary. The error falls with the square of the spacing: check it on a finer grid.`,
    ],
  }
}
