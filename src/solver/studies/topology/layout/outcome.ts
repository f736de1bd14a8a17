import type { Figure } from '@/model/figures/figure'
import type { JsonObject } from '@/model/json'
import type { Outcome, Part, StoredArray } from '@/model/result'
import { cellCentre } from '@/solver/mesh/grid'
import type { Solving } from '@/solver/solver'
import type { Body, Contact } from '../elasticity/body'
import { cellsTouching, patchesOf } from '../elasticity/places'
import { largest, type Assessments } from './assess'
import { mean } from './contracts'
import { interleaved } from './figures'
import { wholeOf } from './mirror'
import type { Reached, Step } from './trail'

/** What a study makes of the designs that its optimization reaches. */
export interface Reporter {
  message(reached: Reached): string
  preview(reached: Reached): Figure[]
  outcome(reached: Reached): Outcome
}

export function* report(steps: Generator<Step, Reached, void>, reporter: Reporter): Solving {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return reporter.outcome(step.value)
    const { fraction, reached, checkpoint } = step.value
    yield {
      fraction,
      message: reporter.message(reached),
      preview: () => reporter.preview(reached),
      snapshot: () => reporter.outcome(reached),
      checkpoint,
    }
  }
}

/** The design as a part, with its mirror images. Of each load's and support's place, only the cells that it fills must stay joined. */
function partOf(body: Body, density: Float64Array, contacts: Contact[]): Part {
  const { grid, roles, held, input } = body
  const whole = wholeOf(body)
  const densest = (cells: number[]) =>
    cells.reduce((best, cell) => (density[cell] > density[best] ? cell : best))
  const loaded = contacts
    .filter(({ vector }) => vector.some(Boolean))
    .map(({ at }) => densest(patchesOf(at, grid, roles).flatMap((patch) => cellsTouching(patch, grid))))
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

/** The results, arrays and part that every method gives. */
export function commonOutcome(
  body: Body,
  contacts: Contact[],
  reached: Reached,
  { smooth, sharp, drawn }: Assessments,
) {
  const { grid } = body
  const history = structuredClone(reached.trail.history)
  const { pieces, ...measures } = smooth.results
  const results: JsonObject = {
    ...measures,
    grey: mean(smooth.density.map((value) => 4 * value * (1 - value))),
    iterations: history.iteration.at(-1)!,
    ...(sharp && { sharp: sharp.results }),
    ...(drawn && { drawn: drawn.results }),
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
  return {
    status: reached.status,
    evidence: reached.evidence,
    results,
    arrays,
    parts: [partOf(body, smooth.density, contacts)],
  }
}
