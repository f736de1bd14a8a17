import type { GuidedPulseInput } from '@/model/kinds/guided-pulse/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import type { Arena } from '@/solver/numerics/heap'
import { checkedFormula } from '@/solver/physics/scattering/jumps'
import { bandEdges, ModeMemory } from './boundary'
import type { Guide } from './guide'
import { leapFrog } from './stepping.wasm'

interface Mode {
  first: number
  /** The sine at each row of its opening. */
  profile: Float64Array
  turn: number
  /** Made when the mode is first excited. */
  memory?: ModeMemory
}

/** The field of a guide, stepped in time. */
export class Wave {
  now: Doubles
  before: Doubles
  step = 0
  factors = 0
  readonly modes: Mode[]
  private readonly gains: Doubles
  private readonly source: (y: number, t: number, x: number) => number

  constructor(
    private readonly arena: Arena,
    private readonly input: GuidedPulseInput,
    private readonly guide: Guide,
  ) {
    const { inertias, timeStep, openings, grid } = guide
    this.now = arena.doubles(inertias.length)
    this.before = arena.doubles(inertias.length)
    this.gains = arena.doubles(inertias.map((inertia) => (inertia > 0 ? timeStep ** 2 / inertia : 0)))
    this.source = checkedFormula('source', input.source, ['y', 't', 'x'])
    this.modes = openings.flatMap(([first, last]) => {
      const rows = last - first
      return Array.from(
        { length: Math.min(rows - 1, input.modes ?? Math.min(30, Math.ceil(rows / 3))) },
        (_, n) => ({
          first,
          turn: ((n + 1) * Math.PI) / (rows * grid.spacing[1]),
          profile: Float64Array.from({ length: rows }, (_, row) =>
            Math.sin(((n + 1) * Math.PI * row) / rows),
          ),
        }),
      )
    })
    this.drive(this.now)
  }

  memoryOf(mode: Mode): ModeMemory {
    if (mode.memory) return mode.memory
    const { medium, timeStep } = this.guide
    const edges = bandEdges(medium, mode.turn, timeStep, this.input.factors)
    this.factors = Math.max(this.factors, edges.b.length)
    return (mode.memory = new ModeMemory(this.arena, edges, timeStep, this.input.endTime))
  }

  advance(): void {
    const { width, height, grid } = this.guide
    leapFrog(width, height, grid.spacing[0] ** -2, grid.spacing[1] ** -2, this.gains, this.now, this.before)
    this.advanceOpenings()
    this.step++
    this.drive(this.before)
    ;[this.now, this.before] = [this.before, this.now]
  }

  /** Bilinear between the nodes. */
  valueAt([x, y]: number[]): number {
    const { width, height, grid } = this.guide
    const [across, up] = [x / grid.spacing[0], y / grid.spacing[1]]
    const [column, row] = [Math.min(width - 2, Math.floor(across)), Math.min(height - 2, Math.floor(up))]
    const along = (first: number) =>
      this.now[first] + (across - column) * (this.now[first + 1] - this.now[first])
    return (1 + row - up) * along(row * width + column) + (up - row) * along((row + 1) * width + column)
  }

  /** ∫ E², ∫ (ε/c²) Eₜ² and ∫ |∇E|², the last two half a step back. */
  integrals(): { square: number; kinetic: number; strain: number } {
    const { now, before } = this
    const { width, inertias, timeStep, grid } = this.guide
    const [dx, dy] = grid.spacing
    let [square, kinetic, strain] = [0, 0, 0]
    for (let node = 0; node < now.length - width; node++) {
      const column = node % width
      const share = column === 0 || column === width - 1 ? 0.5 : 1
      square += share * now[node] ** 2
      kinetic += share * inertias[node] * (now[node] - before[node]) ** 2
      strain += (share * (now[node + width] - now[node]) * (before[node + width] - before[node])) / (dy * dy)
      if (column < width - 1)
        strain += ((now[node + 1] - now[node]) * (before[node + 1] - before[node])) / (dx * dx)
    }
    return {
      square: square * dx * dy,
      kinetic: (kinetic * dx * dy) / timeStep ** 2,
      strain: strain * dx * dy,
    }
  }

  private drive(field: Float64Array): void {
    const { width, height, inertias, grid, timeStep } = this.guide
    for (let row = 1; row < height - 1; row++) {
      if (inertias[row * width] > 0)
        field[row * width] = this.source(row * grid.spacing[1], this.step * timeStep, 0)
    }
  }

  /** The last column is half a cell wide, and ∂ₜE in its flux is centred. */
  private advanceOpenings(): void {
    const { now, before, gains } = this
    const { width, height, openings, grid, timeStep, medium } = this.guide
    const [dx, dy] = grid.spacing
    const edge = new Float64Array(height)
    let largest = 0
    for (let row = 0; row < height; row++)
      largest = Math.max(largest, Math.abs((edge[row] = now[(row + 1) * width - 1])))
    const echoes = new Float64Array(height)
    for (const mode of this.modes) {
      const { first, profile } = mode
      let amplitude = 0
      for (let row = 1; row < profile.length; row++) amplitude += profile[row] * edge[first + row]
      amplitude *= 2 / profile.length
      if (!mode.memory && Math.abs(amplitude) <= 1e-10 * largest + 1e-100) continue
      const echo = this.memoryOf(mode).advance(amplitude)
      for (let row = 1; row < profile.length; row++) echoes[first + row] += echo * profile[row]
    }
    const flux = (2 * Math.sqrt(medium.rho(1e-12 * medium.breaks.at(-1)!))) / dx
    for (const [first, last] of openings) {
      for (let row = first + 1; row < last; row++) {
        const node = (row + 1) * width - 1
        const bend =
          (2 * (now[node - 1] - now[node])) / (dx * dx) +
          (edge[row - 1] + edge[row + 1] - 2 * now[node]) / (dy * dy)
        const damping = (gains[node] * flux) / (2 * timeStep)
        before[node] =
          (2 * now[node] - (1 - damping) * before[node] + gains[node] * (bend - flux * echoes[row])) /
          (1 + damping)
      }
    }
  }
}
