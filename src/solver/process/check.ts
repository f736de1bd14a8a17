import type { Estimate } from '@/model/api/result'
import { quote } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { resultReferences, type Earlier } from '@/model/project/earlier'
import { loadSolver } from '@/solver/studies'
import { checkRun } from '../solver'
import type { Job } from './messages'

/** Checks a study with those that it starts from. The estimate covers them all, as they may have to be run first. */
export async function checkWithEarlier({ kind, input }: Job): Promise<Estimate> {
  const { earlier = {}, ...settings } = input
  const estimate = checkRun(await loadSolver(kind), input)
  for (const [id, study] of Object.entries(earlier as Earlier)) {
    const field = String(resultReferences(settings).find((reference) => reference.id === id)!.path[0])
    const { bytes, seconds } = await checkWithEarlier(study).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error
      const problem = `The study ${quote(id)} cannot run: ${error.message}`
      throw new InputError({ field, problem, remedy: 'Fix that study first.' })
    })
    estimate.seconds += seconds
    if (bytes > estimate.bytes) Object.assign(estimate, { bytes, field })
  }
  return estimate
}
