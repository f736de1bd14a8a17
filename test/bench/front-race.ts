import { resolveProject, runnableStudy } from '@/model/project/resolve'
import { withArena } from '@/solver/numerics/heap'
import { planRun } from '@/solver/studies/topology/moving-front/plan'
import { startDistance, startUnknown } from '@/solver/studies/topology/moving-front/start'
import { Stepper } from '@/solver/studies/topology/moving-front/stepper'
import { exampleProject } from '../support/solve'
import { advancePlainly } from './plain-front'

/** Takes a study of an example to its end time, by the kernels and by plain loops. */
export function race(example, study) {
  const project = exampleProject(example)
  const { input } = runnableStudy(resolveProject(project), study)
  const plan = planRun(input)
  const start = startUnknown(input, plan, startDistance(input, plan))
  const leg = { from: 0, to: input.endTime, steps: Math.ceil(input.endTime / plan.step), reversed: false }
  function timed(advance) {
    const values = start.slice()
    const began = performance.now()
    advance(values)
    return { seconds: (performance.now() - began) / 1000, values }
  }
  const kernels = timed((values) =>
    withArena((arena) => {
      const stepper = new Stepper(arena, plan, values)
      stepper.advance(leg)
      stepper.read(values)
    }),
  )
  const plain = timed((values) => advancePlainly(plan, values, leg))
  const differing = kernels.values.filter((value, cell) => value > 0 !== plain.values[cell] > 0).length
  return {
    seconds: kernels.seconds,
    peerSeconds: plain.seconds,
    note: `${differing} cells end on different sides`,
  }
}
