import type { Figure } from '@/model/api/figure'
import type { Outcome, Part, StoredArray } from '@/model/api/result'
import type { JsonObject } from '@/model/core/json'
import { messageOf } from '@/model/core/problem'
import { axisIndices } from '@/model/geometry/grid-cells'
import { follow } from '@/solver/generators'
import { cellCentre } from '@/solver/mesh/grid'
import { mean } from '@/solver/numerics/arrays'
import { nodalForces, shareWithRole, type Body, type Contact } from '@/solver/physics/elasticity/body'
import { wholeOf } from '@/solver/physics/elasticity/part/mirror'
import { smoothPartOf, type SmoothPart } from '@/solver/physics/elasticity/part/smooth-part'
import { cellsAroundNode } from '@/solver/physics/elasticity/places'
import { isZeroLoad } from '@/solver/physics/elasticity/tractions'
import type { Progress, Solving } from '@/solver/solver'
import { largest, type Assessments } from './assess'
import { elementNotes } from './cautions'
import { interleaved } from './figures'
import type { Reached, Step } from './trail'

/** What a study makes of the designs that its optimization reaches. */
export interface Reporter {
  message(reached: Reached): string
  preview(reached: Reached): Figure[]
  outcome(reached: Reached): Outcome
  /** In place of `outcome` for the last design, where that takes more work. */
  finish?(reached: Reached): Solving
}

function progressAt({ fraction, reached, checkpoint }: Step, reporter: Reporter): Progress {
  return {
    fraction,
    message: reporter.message(reached),
    preview: () => reporter.preview(reached),
    snapshot: () => reporter.outcome(reached),
    checkpoint,
  }
}

export function* report(steps: Generator<Step, Reached, void>, reporter: Reporter): Solving {
  const reached = yield* follow(steps, (step) => progressAt(step, reporter))
  return reporter.finish ? yield* reporter.finish(reached) : reporter.outcome(reached)
}

/** The design as a part, with its mirror images. Of each load's and support's place, only the cells that it fills must stay joined. */
function partOf(body: Body, density: Float64Array, contacts: Contact[]): Part {
  const { grid, held, input } = body
  const whole = wholeOf(body)
  const densest = (cells: number[]) =>
    cells.reduce((best, cell) => (density[cell] > density[best] ? cell : best))
  const counts = grid.cells.map((count) => count + 1)
  const cellsUnder = (contact: Contact) =>
    [...nodalForces(body, contact).keys()].flatMap((node) => cellsAroundNode(axisIndices(node, counts), grid))
  const loaded = contacts
    .filter((contact) => !isZeroLoad(contact))
    .map((contact) => densest(cellsUnder(contact)))
  const level = largest(density) / 2
  const supported = new Set(held.map(({ cells }) => densest(cells)).filter((cell) => density[cell] >= level))
  return {
    name: 'design',
    bounds: whole.bounds,
    grid: whole.gridOf(density),
    thickness: grid.dimension === 2 ? input.material.thickness : undefined,
    loads: loaded.flatMap((cell) => whole.imagesOf(cellCentre(grid, cell))),
    supports: [...supported].flatMap((cell) => whole.imagesOf(cellCentre(grid, cell))),
  }
}

/** Who cancels does not want to wait for the part, and a part that cannot be cut must not cost the run. */
function finishedPart(
  body: Body,
  contacts: Contact[],
  { status, material }: Reached,
  density: Float64Array,
): { smoothPart?: SmoothPart; warnings: string[] } {
  if (status === 'cancelled') return { warnings: [] }
  try {
    const smoothPart = smoothPartOf(body, contacts, density, material.filtered)
    if (smoothPart.pieces.length > 0) return { smoothPart, warnings: smoothPart.warnings }
    return { warnings: ['The design holds no solid material, so there is no part. Allow more material.'] }
  } catch (error) {
    const warning = `The drawn shapes could not be cut exactly (${messageOf(error)}), so pictures and exports follow the cells, and holes are not true to size. Check that each imported surface is closed.`
    return { warnings: [warning] }
  }
}

/** The results, arrays and part that every method gives, with the warnings about that part. */
export function commonOutcome(
  body: Body,
  contacts: Contact[],
  reached: Reached,
  { smooth, sharp, drawn }: Assessments,
) {
  const { grid } = body
  const history = structuredClone(reached.trail.history)
  const { pieces, ...measures } = smooth.results
  const { smoothPart, warnings } = finishedPart(body, contacts, reached, smooth.density)
  const results: JsonObject = {
    ...measures,
    ...(body.input.volumeOf === 'design-space' && {
      designSpaceVolume: measures.volume / (1 - shareWithRole(body, 'void')),
    }),
    reactions: smooth.reactions,
    grey: mean(smooth.density.map((value) => 4 * value * (1 - value))),
    iterations: history.iteration.at(-1)!,
    ...(sharp && { sharp: sharp.results }),
    ...(drawn && { drawn: drawn.results }),
    ...(smoothPart && {
      part: { volume: smoothPart.volume, pieces: smoothPart.pieces.length },
      unusedSupports: smoothPart.unusedSupports,
    }),
    history,
  }
  const nodeShape = [...grid.shape.map((count) => count + 1), grid.dimension]
  const arrays: Record<string, StoredArray> = {
    density: { shape: grid.shape, data: smooth.density },
    stress: { shape: grid.shape, data: smooth.stress },
  }
  smooth.displacements.forEach((displacement, index) => {
    arrays[index ? `displacement-${index + 1}` : 'displacement'] = {
      shape: nodeShape,
      data: interleaved(grid, displacement),
    }
  })
  if (sharp) arrays.thresholded = { shape: grid.shape, data: sharp.density }
  const built = reached.status === 'cancelled' ? { isUnbuilt: true } : { shape: smoothPart?.whole, warnings }
  return {
    status: reached.status,
    evidence: [...reached.evidence, ...elementNotes(body)],
    results,
    arrays,
    parts: [{ ...partOf(body, smooth.density, contacts), ...built }],
    warnings,
    smoothPart,
  }
}
