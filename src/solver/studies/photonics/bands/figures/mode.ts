import type { Bounds, FieldFigure, Figure, Stroke } from '@/model/api/figure'
import { formatNumber, roundToDecimals } from '@/model/core/format'
import { combine, cross, inner, lengthOf, plus } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { corners } from '@/model/geometry/shapes'
import { labelOf, reducedOf } from '@/model/geometry/zone'
import { polarizationLabels, type Polarization } from '@/model/kinds/bands/schema'
import { arrange, interfaceLines } from '@/solver/mesh/quads/arrangement'
import { frameCoordinates } from '@/solver/mesh/quads/drawing'
import type { Crystal } from '@/solver/physics/bloch/crystal'
import type { ModePicture } from '@/solver/physics/bloch/mode-picture'
import { shareColumns } from './tables'

const samples = 240

/** The interfaces of every cell that reaches the bounds. */
function interfaceStroke({ drawing }: Crystal, { min, max }: Bounds): Stroke {
  const lines = interfaceLines(arrange(drawing))
  const reached = corners(min[0], min[1], max[0], max[1]).map((corner) =>
    frameCoordinates(drawing.frame, corner),
  )
  const [across, up] = [0, 1].map((axis) => reached.map((point) => Math.floor(point[axis])))
  const points: number[] = []
  for (let j = Math.min(...up); j <= Math.max(...up); j++) {
    for (let i = Math.min(...across); i <= Math.max(...across); i++) {
      const shift = combine(drawing.frame.sides, [i, j])
      for (const line of lines) points.push(...line.flatMap((point) => plus(point, shift)), NaN, NaN)
    }
  }
  return { points: Float32Array.from(points), line: 'ink', width: 1 }
}

/** Re u and |u|², both at most 1, with the phase that makes u as real as it can be. */
function sampleField(
  { drawing }: Crystal,
  { k, counts, re, im }: ModePicture,
  reach: number,
): Float32Array[] {
  const [real, imaginary] = [0, 1].map(() => new Float32Array(samples * samples))
  const square: Point = [0, 0]
  for (let index = 0; index < real.length; index++) {
    const point = [index % samples, Math.floor(index / samples)].map(
      (step) => reach * ((2 * step + 1) / samples - 1),
    ) as Point
    const [x, y] = frameCoordinates(drawing.frame, point).map(
      (value, axis) => (value - Math.floor(value)) * (counts[axis] - 1e-9),
    )
    const below = Math.floor(y) * (counts[0] + 1) + Math.floor(x)
    const alongRow = (grid: Float32Array, first: number) =>
      grid[first] + (x % 1) * (grid[first + 1] - grid[first])
    const [a, b] = [re, im].map(
      (grid) => (1 - (y % 1)) * alongRow(grid, below) + (y % 1) * alongRow(grid, below + counts[0] + 1) || 0,
    )
    const angle = 2 * Math.PI * inner(k, point)
    real[index] = a * Math.cos(angle) - b * Math.sin(angle)
    imaginary[index] = b * Math.cos(angle) + a * Math.sin(angle)
    square[0] += real[index] ** 2 - imaginary[index] ** 2
    square[1] += 2 * real[index] * imaginary[index]
  }
  const phase = Math.atan2(square[1], square[0]) / 2
  const field = real.map((value, i) => value * Math.cos(phase) + imaginary[i] * Math.sin(phase))
  return [field, real.map((value, i) => value ** 2 + imaginary[i] ** 2)].map((values) => {
    const peak = values.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most))
    return values.map((value) => value / peak)
  })
}

/** The field over several cells, or over one supercell; its intensity; and its numbers. */
export function modeFigures(
  crystal: Crystal,
  polarization: Polarization,
  picture: ModePicture,
  isSupercell: boolean,
): Figure[] {
  const { sides } = crystal.drawing.frame
  const longest = Math.max(...sides.map(lengthOf))
  const reach = isSupercell ? longest / 2 : Math.max(1.5 * Math.sqrt(cross(...sides)), 0.6 * longest)
  const bounds = { min: [-reach, -reach], max: [reach, reach] }
  const [field, intensity] = sampleField(crystal, picture, reach)
  const component = polarization === 'TE' ? 'H_z' : 'E_z'
  const place = labelOf(crystal.zone, reducedOf(crystal.zone.reciprocal, picture.k))
  const mode = `${polarizationLabels[polarization]} band ${picture.band + 1} at ${place}`
  const { latticeConstant } = crystal.cell
  const wavelength =
    latticeConstant && picture.frequency > 0
      ? `, λ = ${formatNumber(latticeConstant / picture.frequency, 5)} nm`
      : ''
  const common = {
    type: 'field',
    caption: `a/λ = ${formatNumber(picture.frequency, 4)}${wavelength}. Lines mark the interfaces.`,
    bounds,
    x: { label: 'x', unit: 'cellLength' },
    y: { label: 'y', unit: 'cellLength' },
    strokes: [interfaceStroke(crystal, bounds)],
  } satisfies Partial<FieldFigure>
  const shape = [samples, samples]
  return [
    {
      ...common,
      name: 'mode',
      title: mode,
      grid: { shape, values: field },
      colour: { label: `Re ${component}`, map: 'diverging', range: [-1, 1] },
    },
    {
      ...common,
      name: 'intensity',
      title: `Intensity of ${mode}`,
      grid: { shape, values: intensity },
      colour: { label: `|${component}|²`, map: 'sequential', range: [0, 1] },
    },
    {
      type: 'table',
      name: 'mode-energy',
      title: 'Its group velocity and electric energy',
      columns: [
        { label: 'vx', unit: 'lightSpeed', digits: 3 },
        { label: 'vy', unit: 'lightSpeed', digits: 3 },
        ...shareColumns(crystal.epsilons),
      ],
      rows: [
        [
          ...picture.velocity.map((value) => roundToDecimals(value, 3)),
          ...picture.shares.map((share) => 100 * share),
        ],
      ],
    },
  ]
}
