// `--self-test` shows that a packaged application is whole: its page loads, a solver runs, and a report is written.
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import type { JobState, Replies, Request, RequestName } from '@/model/api/requests'
import { InputError } from '@/model/core/problem'
import { dispatch } from '@/workspace/session/dispatch'
import type { Session } from '@/workspace/session/session'

export const selfTestFlag = '--self-test'
/** It is quick, and needs the kernels, the threads, the part's geometry library, the rasterizer and the fonts. */
const example = 'cantilever-with-hole'
const patienceMilliseconds = 180_000

export interface Tested {
  session: Session
  pageListens: Promise<void>
  jobEnds: Promise<JobState>
}

async function exercise({ session, pageListens, jobEnds }: Tested): Promise<string> {
  async function ask<Name extends RequestName>(name: Name, request: Request<Name>): Promise<Replies[Name]> {
    const reply = await dispatch(session, name, request)
    if ('problems' in reply) throw new InputError(reply.problems)
    return reply.value as Replies[Name]
  }
  await pageListens
  const { project, document } = await ask('create', { document: await ask('example', { name: example }) })
  await ask('run', { project, document, study: String(document.studies![0].id) })
  const { run, problems } = await jobEnds
  if (!run) throw new InputError(problems ?? [])
  const { status, warnings, error } = await ask('readRun', { project, run })
  if (status !== 'converged')
    throw new Error(`The example ended as "${status}". ${error ?? warnings.join(' ')}`)
  const items = [{ source: { run } }]
  const { data } = await ask('report', { project, document, items, format: 'pdf', preview: true })
  const path = join(session.host.dataFolder, 'self-test.pdf')
  await writeFile(path, data!)
  return path
}

/** Resolves to the report's path. */
export function selfTest(tested: Tested): Promise<string> {
  const late = pause(patienceMilliseconds, undefined, { ref: false }).then(() => {
    throw new Error('The self-test took too long.')
  })
  return Promise.race([exercise(tested), late])
}
