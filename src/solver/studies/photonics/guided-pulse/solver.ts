import type { Figure } from '@/model/api/figure'
import type { Estimate } from '@/model/api/result'
import { InputError } from '@/model/core/problem'
import kind from '@/model/kinds/guided-pulse/kind'
import { cellsOf, type GuidedPulseInput } from '@/model/kinds/guided-pulse/schema'
import { cellRoles, regularGrid, roleCodes } from '@/solver/mesh/grid'
import { gridFigure } from '@/solver/mesh/grid-figure'
import { generateWithArena, type Arena } from '@/solver/numerics/heap'
import { defineSolver, type SolveOptions, type Solving } from '@/solver/solver'
import { guideOf } from './guide'
import { fieldFigure, summarizePulse, pictureOf, type History } from './record'
import { Wave } from './wave'

type Saved = {
  step: number
  now: Float64Array
  before: Float64Array
  memories: { mode: number; state: Float64Array }[]
  history: History
}

function* solveIn(arena: Arena, input: GuidedPulseInput, { resume }: SolveOptions): Solving {
  const guide = guideOf(input)
  const { steps, timeStep } = guide
  const wave = new Wave(arena, input, guide)
  const saved = resume as Saved | undefined
  const copyOf = ({ probes, energies, frames }: History): History => ({
    probes: [...probes],
    energies: [...energies],
    frames: [...frames],
  })
  const history = copyOf(saved?.history ?? { probes: [], energies: [], frames: [] })
  /** Whether this step is one of `count` that are spread over the run. */
  const isAmong = (count: number) =>
    wave.step === 0 ||
    Math.floor((wave.step * (count - 1)) / steps) > Math.floor(((wave.step - 1) * (count - 1)) / steps)
  function record(): void {
    const time = wave.step * timeStep
    if (isAmong(20_001)) history.probes.push([time, ...input.probes.map((probe) => wave.valueAt(probe))])
    if (isAmong(input.frames)) history.frames.push({ time, values: pictureOf(guide, wave) })
    if (!isAmong(201)) return
    const { square, kinetic, strain } = wave.integrals()
    if (!(square < 1e100))
      throw new Error('The boundary became unstable. Use fewer modes or product terms, or more cells.')
    history.energies.push([time, square, kinetic, strain])
  }
  if (saved) {
    wave.step = saved.step
    wave.now.set(saved.now)
    wave.before.set(saved.before)
    for (const { mode, state } of saved.memories) wave.memoryOf(wave.modes[mode]).state.set(state)
  } else record()
  const checkpoint = (): Saved => ({
    step: wave.step,
    now: wave.now.slice(),
    before: wave.before.slice(),
    memories: wave.modes.flatMap(({ memory }, mode) =>
      memory ? [{ mode, state: memory.state.slice() }] : [],
    ),
    history: copyOf(history),
  })
  const stride = Math.max(1, Math.min(50, Math.floor(2e7 / wave.now.length)))
  while (wave.step < steps) {
    wave.advance()
    record()
    if (wave.step % stride) continue
    yield {
      fraction: wave.step / steps,
      message: `Step ${wave.step} of ${steps}`,
      preview: () => [fieldFigure(input, guide, pictureOf(guide, wave), wave.step * timeStep)],
      snapshot: () => summarizePulse(input, guide, wave, history),
      checkpoint,
    }
  }
  return summarizePulse(input, guide, wave, history)
}

function estimate(input: GuidedPulseInput): Estimate {
  const cells = cellsOf(input)
  const unknowns = cells[0] * cells[1]
  const steps =
    (2 * input.endTime * input.speed) /
    Math.min(...cells.map((count, axis) => input.geometry.size[axis] / count))
  return {
    unknowns,
    bytes: 110e6 + 64 * unknowns + 12 * input.frames * Math.min(unknowns, 40_000),
    seconds: 0.3 + 1e-6 * unknowns + steps * (2e-9 * unknowns + 1e-4),
    field: 'cells',
  }
}

function check(input: GuidedPulseInput): void {
  const { steps } = guideOf(input)
  if (steps > 1e8)
    throw new InputError({
      field: 'endTime',
      problem: `This is too long: it takes ${steps} steps.`,
      remedy: 'Lower it, or use fewer cells.',
    })
}

function meshFigure(input: GuidedPulseInput): Figure {
  const grid = regularGrid(input.geometry.size, cellsOf(input))
  return gridFigure(grid, {
    values: Float64Array.from(cellRoles(input.geometry, grid), (role) => Number(role === roleCodes.void)),
    label: 'Wall',
    markers: kind.markers!(input),
  })
}

export default defineSolver<GuidedPulseInput>({
  estimate,
  check,
  solve: (input, options) => generateWithArena((arena) => solveIn(arena, input, options)),
  inspect: { mesh: (input) => ({ figures: [meshFigure(input)] }) },
})
