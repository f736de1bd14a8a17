// Follows the field in time.
import { formatNumber } from '@/model/core/format'
import type { GrowthInput } from '@/model/kinds/crystal-growth/schema'
import type { Arena } from '@/solver/numerics/heap'
import { isFrameStep } from '@/solver/physics/quasiperiodic/wave-film'
import type { SolveOptions, Solving } from '@/solver/solver'
import { stepCount } from '../../waves/time-steps'
import { earlierWarnings } from '../earlier'
import { Box } from './box'
import { canGrow } from './cautions'
import { Flow } from './flow'
import { energyFigure, frameCount, outcomeOf, type Course } from './outcome'
import { filmGrid, frameOf, pictureGrid, stillFigure } from './pictures'
import { Stepper, type Tally } from './schemes'
import { startValues } from './start'

const mostReadings = 1000

export const stepsOf = ({ endTime, method }: GrowthInput) =>
  endTime > 0 ? stepCount(endTime, method.step) : 0

export function* evolve(arena: Arena, input: GrowthInput, { resume, earlier }: SolveOptions): Solving {
  const box = new Box(arena, input)
  const flow = new Flow(box, input, resume ? (resume.values as Float64Array) : startValues(input, earlier))
  const steps = stepsOf(input)
  const step = input.endTime / (steps || 1)
  const stepper = new Stepper(flow, { ...input.method, step }, input.exact !== undefined)
  const { field } = flow
  const { tally } = stepper
  const course: Course = { readings: [], frames: [], isSteady: false, warnings: earlierWarnings(earlier) }
  const grid = filmGrid(input, frameCount(input))
  const time = () => (tally.steps === steps ? input.endTime : tally.steps * step)
  const arrays = () => ({ ...field, change: flow.change, force: flow.force, auxiliary: stepper.auxiliary })
  const frame = () => ({ time: time(), values: frameOf(input, field.spectrum, grid) })

  function reading() {
    const energy = box.energy(field)
    const { multiplier } = tally
    return {
      time: time(),
      energy,
      modified: stepper.modifiedEnergy(),
      mean: box.mean(field.values),
      multiplier,
    }
  }

  function outcome() {
    const ending = <Entry extends { time: number }>(entries: Entry[], next: () => Entry) =>
      entries.at(-1)!.time === time() ? entries : [...entries, next()]
    const ended = {
      ...course,
      readings: ending(course.readings, reading),
      frames: ending(course.frames, frame),
    }
    return outcomeOf(input, flow, tally, ended)
  }

  function isSteady(): boolean {
    if (input.exact !== undefined || tally.steps % 16 > 0) return false
    const spread = box.spread(field.spectrum)
    // Faint noise in an unstable liquid has a small residual too, but it changes fast for its size.
    const isSlow = flow.rate <= Math.max(1e-6, 10 * input.tolerance) * spread
    if (!isSlow && (isUnstable || flow.rate > input.tolerance)) return false
    if (box.residual(field) < input.tolerance) return true
    // Near the end, most of the residual lies in short waves that Crank–Nicolson only flips.
    if (input.tolerance > 0 && tally.steps % 64 === 0) tally.dampedUntil = tally.steps + 1
    return false
  }

  if (resume) {
    for (const [name, array] of Object.entries(arrays())) array.set(resume[name] as Float64Array)
    Object.assign(tally, resume.tally as Tally)
    Object.assign(course, structuredClone(resume.course))
  } else {
    course.readings.push(reading())
    course.frames.push(frame())
  }
  const isUnstable = canGrow(input, course.readings[0].mean)
  const highest = 1e4 * (1 + Math.abs(course.readings[0].energy))
  while (tally.steps < steps && !course.isSteady) {
    yield {
      fraction: tally.steps / steps,
      message: `Step ${tally.steps} of ${steps}, t = ${formatNumber(time(), 4)}`,
      preview: () => [
        stillFigure(input, field.spectrum, { name: 'field', title: 'The field' }, pictureGrid(input, 7e4)),
        energyFigure(course.readings),
      ],
      snapshot: outcome,
      checkpoint: () => ({
        ...Object.fromEntries(Object.entries(arrays()).map(([name, array]) => [name, array.slice()])),
        tally: { ...tally },
        course: { ...course, readings: [...course.readings], frames: [...course.frames] },
      }),
    }
    stepper.advance(time(), step)
    if (isFrameStep(tally.steps, steps, mostReadings)) course.readings.push(reading())
    const isWild = input.exact === undefined && !(course.readings.at(-1)!.energy < highest)
    if (isWild || !Number.isFinite(flow.rate + flow.change[0] + field.values[0])) {
      const others = input.method.name === 'relaxation' ? ', or raise the stabilizer' : ''
      throw new Error(
        `The run diverged at t = ${formatNumber(time(), 4)}. Reduce "Time step" (method.step) from ${input.method.step}${others}.`,
      )
    }
    if (isFrameStep(tally.steps, steps, frameCount(input))) course.frames.push(frame())
    course.isSteady = isSteady()
  }
  return outcome()
}
