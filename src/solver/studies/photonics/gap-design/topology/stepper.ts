// One iteration of method `topology`: filter, project, find the bands, and move the variables.
import { combine } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import type { Zone } from '@/model/geometry/zone'
import type { TopologyMethod } from '@/model/kinds/gap-design/schema'
import { projectTanh } from '@/solver/numerics/filters/projection'
import type { Arena } from '@/solver/numerics/heap'
import type { MmaMemory } from '@/solver/numerics/optimize/mma'
import { boundStep } from '../bound-step'
import { gapEdges, modesNearEdges, type Split, type Tables } from '../goal'
import { zoneGrid } from '../search'
import { thinness } from './feature-size'
import type { Layout } from './layout'
import { PlaneWaves, type WaveModes } from './plane-waves'

/** A design on its way: plain data, for checkpoints. */
export type Climber = {
  split: Split
  variables: Float64Array
  memory: MmaMemory
  /** The places in the grid of wave vectors at which the edges were last found to lie. */
  watched: number[]
}

/** For each side of the gap: the wave vectors that are watched between surveys, and the modes that bind a step. */
const [pointsAtEdge, modesAtEdge] = [4, 8]
const bandsOver = 3

export class Stepper {
  private readonly waves: PlaneWaves
  private readonly points: Point[]

  constructor(
    arena: Arena,
    private readonly layout: Layout,
    private readonly method: TopologyMethod,
    zone: Zone,
    size: { waves: number; zoneSteps: number },
  ) {
    const { symmetry } = method
    this.waves = new PlaneWaves(arena, layout.sides, layout.resolution, size.waves, symmetry !== 'none')
    this.points = zoneGrid(zone, size.zoneSteps, symmetry === 'lattice').map((k) =>
      combine(zone.reciprocal, k),
    )
  }

  /**
   * Moves the climber, and returns the ratio that it had, and the same less the cost of thin features. With
   * `surveys`, it first looks over the whole zone for the wave vectors to watch.
   */
  *step(
    climber: Climber,
    { sharpness, moveLimit, surveys }: { sharpness: number; moveLimit: number; surveys: boolean },
  ): Generator<void, { next: Climber; ratio: number; merit: number }, void> {
    const { layout, method, waves } = this
    const { split, variables } = climber
    const [low, high] = method.epsilon.toSorted((a, b) => a - b)
    const smoothed = layout.smooth(variables)
    const projected = projectTanh(smoothed, sharpness)
    waves.setPermittivity(projected.values.map((density) => low + (high - low) * density))
    const places = surveys ? [...this.points.keys()] : climber.watched
    const tables: Tables = {}
    const modes: Record<string, WaveModes[]> = {}
    for (const { polarization, below } of split) {
      modes[polarization] = []
      for (const place of places) {
        modes[polarization].push(waves.modesAt(polarization, this.points[place], below + bandsOver))
        yield
      }
      tables[polarization] = modes[polarization].map(({ frequencies }) => frequencies)
    }
    const near = modesNearEdges(tables, split, 0.25)
    const watched = near.flatMap((side) =>
      [...new Set(side.map(({ point }) => places[point]))].slice(0, pointsAtEdge),
    )
    const sides = near.map((side) =>
      side.slice(0, modesAtEdge).map(({ polarization, point, band, frequency }) => {
        const gradient = layout.pullBack(projected.pullBack(modes[polarization][point].bandGradient(band)))
        return { frequency, gradient: gradient.map((slope) => slope * (high - low)) }
      }),
    )
    const thin = method.smallestFeature ? thinness(layout, smoothed, projected) : undefined
    const weight = sharpness ** 2 / 2
    const penalty = thin && layout.pullBack(thin.gradient).map((slope) => weight * slope)
    const memory = { ...climber.memory }
    const moved = boundStep(variables, sides, memory, { moveLimit, penalty, closest: 0.002 })
    const { ratio } = gapEdges(tables, split)
    return {
      next: { split, variables: moved, memory, watched: surveys ? [...new Set(watched)] : places },
      ratio,
      merit: ratio - weight * (thin?.value ?? 0),
    }
  }
}
