import { formatNumber } from '../../core/format'
import { limits } from '../../core/limits'
import type { Problem } from '../../core/problem'
import { cross } from '../../geometry/plane'
import type { Cell } from '../../geometry/schema'
import { latticeVectors } from '../../geometry/shapes'
import { namedPoint } from '../../geometry/zone'
import type { BandsInput } from './schema'
import { cellRange } from './supercell'
import { studyZone } from './wave-vectors'

/** Band diagrams need a real, positive ε everywhere. */
export function checkLossless(cell: Cell): Problem[] {
  const entries = [
    { field: 'geometry.background', owner: 'The background', value: cell.background },
    ...cell.shapes.map((shape, index) => ({
      field: `geometry.shapes[${index}].epsilon`,
      owner: shape.name ? `The ${shape.type} "${shape.name}"` : `This ${shape.type}`,
      value: shape.epsilon,
    })),
  ]
  return entries.flatMap(({ field, owner, value }) => {
    if (typeof value === 'number' && value >= 1e-4 && value <= 1e6) return []
    if (typeof value === 'number' && value > 0) {
      return [
        {
          field,
          value,
          problem: `${owner} has an extreme ε of ${value}.`,
          remedy: 'Enter from 0.0001 to 1e6.',
        },
      ]
    }
    const problem = `${owner} has ${typeof value === 'number' ? `ε = ${value}` : 'a complex ε'}, but bands exist only for a real, positive ε.`
    return [
      {
        field,
        value,
        problem,
        remedy: 'Enter a number above 0, or use a transmission study for metals and lossy materials.',
      },
    ]
  })
}

/** Frequencies go as 1/size, and tolerances are absolute: beyond these sizes they become coarse, and then meaningless. */
const [largeCell, largestCell] = [100, 1e4]
const sizeRemedy =
  'Divide all lengths by the lattice constant, and enter that as the "Lattice constant" (geometry.latticeConstant).'
const cellSize = (cell: Cell) => Math.sqrt(Math.abs(cross(...latticeVectors(cell))))
const sizeSentence = (cell: Cell) =>
  `The cell is ${formatNumber(cellSize(cell), 3)} lattice constants across, so its frequencies are small beside the tolerance, and gaps may be missed.`

export function cellSizeWarnings(cell: Cell): string[] {
  return cellSize(cell) > largeCell ? [`${sizeSentence(cell)} ${sizeRemedy}`] : []
}

function checkCellSize(cell: Cell): Problem[] {
  return cellSize(cell) > largestCell
    ? [{ field: 'geometry.lattice', problem: sizeSentence(cell), remedy: sizeRemedy }]
    : []
}

function checkSupercell({ supercell, geometry }: BandsInput): Problem[] {
  if (!supercell) return []
  const problems: Problem[] = []
  const ranges = supercell.repeat.map(cellRange)
  const count = supercell.repeat[0] * supercell.repeat[1] * geometry.shapes.length
  if (count > limits.shapes) {
    problems.push({
      field: 'supercell.repeat',
      problem: `The supercell has ${count} shapes, and the limit is ${limits.shapes}.`,
      remedy: 'Repeat the cell fewer times.',
    })
  }
  supercell.changes.forEach(({ cell, shape }, index) => {
    const field = `supercell.changes[${index}]`
    if (cell.some((step, axis) => step < ranges[axis][0] || step > ranges[axis][1])) {
      const remedy = `Count from the middle cell: ${ranges.map((range) => range.join(' to ')).join(', and ')}.`
      problems.push({ field: `${field}.cell`, problem: 'This cell lies outside the supercell.', remedy })
    }
    if (shape !== undefined && shape >= geometry.shapes.length) {
      problems.push({
        field: `${field}.shape`,
        problem: `The cell has no shape ${shape}.`,
        remedy: `Count its ${geometry.shapes.length} from 0.`,
      })
    }
  })
  return problems
}

export function checkBands(input: BandsInput): Problem[] {
  const problems = [
    ...checkLossless(input.geometry),
    ...checkCellSize(input.geometry),
    ...checkSupercell(input),
  ]
  if (input.k && input.path) {
    problems.push({
      field: 'k',
      problem: 'The wave vectors are given twice, as a list and as a path.',
      remedy: 'Remove one of the two.',
    })
  }
  if (input.polarizations[0] === input.polarizations[1]) {
    problems.push({
      field: 'polarizations',
      problem: 'One polarization is listed twice.',
      remedy: 'List TE, TM or both.',
    })
  }
  const zone = studyZone(input)
  input.path?.points?.forEach((point, index) => {
    if (typeof point !== 'string' || namedPoint(zone, point)) return
    problems.push({
      field: `path.points[${index}]`,
      value: point,
      problem: `This ${zone.type} lattice has no point ${JSON.stringify(point)}.`,
      remedy: `Use ${zone.points.map(({ name }) => name).join(', ')}, or two numbers.`,
    })
  })
  return problems
}
