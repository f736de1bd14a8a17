// The final analyses of a design: as optimized, with a sharp boundary, and of the user's own drawing.
import { formatNumber } from '@/model/format'
import { findPieces } from '@/solver/mesh/pieces'
import { cornerOffsets, firstCorners, nodeCount, nodePosition } from '@/solver/mesh/nodes'
import type { Body, Contact } from '../elasticity/body'
import { cellsAroundNode, nodeShares, patchesOf } from '../elasticity/places'
import type { Interpolation } from '../elasticity/elastic-grid'
import { cellMeans, mean, type Fields, type Physics } from './contracts'
import { drawnDensity } from './starts'
import type { Reached } from './trail'

export interface Assessment extends Fields {
  /** In each cell. */
  density: Float64Array
  /** The physics' measures, with `volume`, `pieces`, `maxDisplacement` and `maxStress`. */
  results: Record<string, number>
  converged: boolean
}

/** One that buckles is missing. */
export interface Assessments {
  smooth: Assessment
  sharp?: Assessment
  drawn?: Assessment
}

export const largest = (values: Float64Array) => values.reduce((a, b) => Math.max(a, b), 0)

/** Over the nodes of cells that hold material, for void may move any amount. */
function largestDisplacement({ grid }: Body, material: Float64Array, displacement: Float64Array): number {
  const nodes = nodeCount(grid.cells)
  const firsts = firstCorners(grid.cells)
  let square = 0
  for (const offset of cornerOffsets(grid.cells)) {
    for (let cell = 0; cell < grid.count; cell++) {
      if (!material[cell]) continue
      let sum = 0
      for (let place = firsts[cell] + offset; place < displacement.length; place += nodes)
        sum += displacement[place] ** 2
      square = Math.max(square, sum)
    }
  }
  return Math.sqrt(square)
}

function assess(
  body: Body,
  physics: Physics,
  points: Float64Array,
  interpolation: Interpolation,
): Assessment | undefined {
  const analysis = physics.analyse(points, interpolation)
  if (!analysis) return undefined
  const fields = physics.fields()
  const density = cellMeans(points, physics)
  const level = largest(density) / 2
  const material = density.map((value) => Number(value >= level))
  // A level set's hinge may fill less than half of its cells.
  const joined = density.map((value) => Number(value > level / 2))
  const results = {
    ...analysis.measures,
    volume: mean(density),
    pieces: findPieces(joined, body.grid.shape, { diagonal: true }).count,
    maxDisplacement: Math.max(
      ...fields.displacements.map((field) => largestDisplacement(body, material, field)),
    ),
    maxStress: largest(fields.stress),
  }
  return { ...fields, density, results, converged: analysis.converged }
}

/** The physics is left as it was found, so that a run may go on. */
export function assessAll(body: Body, physics: Physics, { material, status }: Reached): Assessments {
  const guess = physics.guess.slice()
  function assessed(density: Float64Array): Assessment | undefined {
    const assessment = assess(body, physics, density, material.interpolation)
    physics.guess.set(guess)
    return assessment
  }
  const smooth = assessed(material.density)
  if (!smooth) throw new Error('The last design buckles when it is analysed again. Lower the force.')
  // An unfinished design breaks up when made sharp, and is then slow to solve; who cancels does not want to wait.
  if (status === 'cancelled') return { smooth }
  const drawing = body.input.compareWith && drawnDensity(body.input.compareWith, body)
  const perCell = physics.shares.length
  return {
    smooth,
    sharp: assessed(material.sharp()),
    drawn: drawing && assessed(material.density.map((_, point) => drawing[Math.floor(point / perCell)])),
  }
}

/** Loads and ports with a node that no material touches. Their work is then that of the void, and means nothing. */
function strandedContacts({ grid, roles }: Body, contacts: Contact[], density: Float64Array): Contact[] {
  const isStranded = (node: number) => {
    const indices = nodePosition(grid, node).map((position, axis) =>
      Math.round(position / grid.spacing[axis]),
    )
    return cellsAroundNode(indices, grid).every((cell) => density[cell] === 0)
  }
  return contacts.filter(
    ({ at, vector }) =>
      vector.some(Boolean) && [...nodeShares(patchesOf(at, grid, roles), grid).keys()].some(isStranded),
  )
}

export interface Scrutiny {
  contacts: Contact[]
  /** The results to compare between the smooth and the sharp design, with their names in a sentence. */
  compared: Record<string, string>
  /** What to do if they differ. */
  advice: string
  /** By how much the volume may exceed the budget. */
  volumeSlack: number
}

export function honestyWarnings(
  body: Body,
  { smooth, sharp, drawn }: Assessments,
  scrutiny: Scrutiny,
): string[] {
  const { input } = body
  const warnings: string[] = []
  if (!smooth.converged || sharp?.converged === false || drawn?.converged === false) {
    const which = smooth.converged ? 'the sharp or drawn design' : 'the design'
    warnings.push(
      `The equations of ${which} were not solved to their tolerance. Set linearSolver to "direct", or widen thin members.`,
    )
  }
  if (input.compareWith && !drawn)
    warnings.push('Your drawing buckles under this force, so it has no results.')
  if (drawn && drawn.results.pieces > 1)
    warnings.push(`Your drawing falls into ${drawn.results.pieces} pieces on this grid.`)
  for (const [name, design] of [
    ['your drawing', drawn],
    ['the sharp design', sharp],
  ] as const) {
    for (const { field } of design ? strandedContacts(body, scrutiny.contacts, design.density) : [])
      warnings.push(
        `In ${name}, ${field} lies partly on void, which spoils those results. Draw a solid pad under it.`,
      )
  }
  if (input.maxIterations === 0) return warnings
  if (smooth.results.volume > input.volume + scrutiny.volumeSlack)
    warnings.push(
      `The volume is ${formatNumber(smooth.results.volume, 3)}, which misses the budget of ${input.volume}.`,
    )
  if (!sharp) return [...warnings, `With a sharp boundary the design buckles. ${scrutiny.advice}`]
  const differences = Object.entries(scrutiny.compared)
    .filter(
      ([key]) => Math.abs(sharp.results[key] - smooth.results[key]) > 0.1 * Math.abs(smooth.results[key]),
    )
    .map(
      ([key, name]) =>
        `the ${name} is ${formatNumber(sharp.results[key], 3)}, not ${formatNumber(smooth.results[key], 3)}`,
    )
  if (differences.length > 0)
    warnings.push(
      `With a sharp boundary ${differences.join(', and ')}: more than 10 % apart. ${scrutiny.advice}`,
    )
  if (sharp.results.pieces > 1)
    warnings.push(
      `With a sharp boundary the design falls into ${sharp.results.pieces} pieces. Check which of them carry load.`,
    )
  return warnings
}
