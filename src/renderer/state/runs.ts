import { defineStore, storeToRefs } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import type { JobState, NamedRecord, Replies, Request } from '@/model/api/requests'
import { labelledProblemText } from '@/model/core/problem'
import type { ResolvedProject, ResolvedStudy } from '@/model/project/resolve'
import { hasSameInput, isStale, ownerOf } from '@/model/project/staleness'
import { call, isConnected } from './bridge'
import { notify, reportError } from './notices'
import { useProject } from './project'

export function runTitle({ label, name }: Pick<NamedRecord, 'label' | 'name'>): string {
  const number = /^[^/]*-(\d+)$/.exec(name)?.[1]
  return (
    label ??
    (number ? `Run ${Number(number)}` : name.split('/').at(-1)!.replaceAll(',', ', ').replaceAll('=', ' = '))
  )
}

const nothing: Replies['results'] = {
  runs: [],
  damaged: [],
  resumable: [],
  hasCheckpoints: false,
  usedIds: [],
  jobs: [],
}
const typingMilliseconds = 300

/** The open project's results, and the jobs that are making more. */
export const useRuns = defineStore('runs', () => {
  const project = useProject()
  const results = shallowRef(nothing)
  /** The project about which `results` was asked. */
  const askedAbout = shallowRef<ResolvedProject>()
  const { jobs } = storeToRefs(project)
  const ended = new Map<number, JobState>()
  const waiting = new Map<number, (job: JobState) => void>()
  const stale = computed(
    () =>
      new Set(
        results.value.runs.filter((run) => isStale(run, project.editing.project)).map(({ name }) => name),
      ),
  )

  let lastAsked = 0
  async function refresh(): Promise<void> {
    const asked = ++lastAsked
    const resolved = project.editing.project
    const before = jobs.value.map(({ id }) => id)
    const answer = project.id ? await call('results', project.subject) : nothing
    if (asked !== lastAsked) return
    results.value = answer
    askedAbout.value = resolved
    for (const id of answer.usedIds) project.usedIds.add(id)
    project.hasResults ||= answer.runs.length > 0
    const unknown = answer.jobs.filter(({ id }) => !ended.has(id) && !jobs.value.some((job) => job.id === id))
    // The end of a job is not heard while the server is away.
    const isOver = ({ id }: JobState) => before.includes(id) && !answer.jobs.some((job) => job.id === id)
    jobs.value = [...jobs.value.filter((job) => !isOver(job)), ...unknown]
  }

  watch(
    () => project.id,
    () => {
      results.value = nothing
      jobs.value = []
    },
    { flush: 'sync' },
  )
  watch(
    [() => project.id, () => project.path, isConnected],
    () => isConnected.value && refresh().catch(reportError),
    { immediate: true },
  )
  // A server that was started anew numbers its jobs from 1 again.
  watch(isConnected, () => ended.clear())

  let timer: ReturnType<typeof setTimeout> | undefined
  // An edit may bring back the input of a checkpoint.
  watch(
    () => project.editing.document,
    () => {
      clearTimeout(timer)
      if (results.value.hasCheckpoints)
        timer = setTimeout(() => refresh().catch(() => {}), typingMilliseconds)
    },
  )

  function canResume(study: ResolvedStudy): boolean {
    const { kind, input } = askedAbout.value?.studies.find(({ id }) => id === study.id) ?? {}
    if (!kind || !input || !results.value.resumable.includes(study.id)) return false
    return hasSameInput({ kind: kind.name, input }, study)
  }

  // The command line may have added runs meanwhile.
  window.addEventListener('focus', () => void refresh().catch(() => {}))

  async function receive(job: JobState): Promise<void> {
    if (job.project !== project.id) return
    const known = jobs.value.find(({ id }) => id === job.id)
    if (job.state !== 'ended') {
      const updated = { ...job, figures: job.figures ?? known?.figures }
      jobs.value = known
        ? jobs.value.map((each) => (each === known ? updated : each))
        : [...jobs.value, updated]
      return
    }
    ended.set(job.id, job)
    // The live view stays until the saved run can take its place.
    await refresh().catch(reportError)
    jobs.value = jobs.value.filter(({ id }) => id !== job.id)
    if (job.problems) notify({ text: job.problems.map(labelledProblemText).join('\n'), isError: true })
    waiting.get(job.id)?.(job)
    waiting.delete(job.id)
  }

  async function untilEnd(starting: Promise<number>): Promise<JobState> {
    const id = await starting
    project.hasResults = true
    return ended.get(id) ?? new Promise((resolve) => waiting.set(id, resolve))
  }

  async function change(request: Promise<unknown>): Promise<void> {
    await request
    await refresh()
  }

  return {
    results,
    jobs,
    stale,
    receive,
    refresh,
    canResume,
    runsOf: (study: string) =>
      results.value.runs.filter((run) => ownerOf(run, project.editing.project)?.id === study),
    jobOf: (study: string) => jobs.value.find((job) => job.study === study && job.sweep === undefined),
    jobOfSweep: (sweep: string) => jobs.value.find((job) => job.sweep === sweep),
    run: (study: string, options: Partial<Request<'run'>> = {}) =>
      untilEnd(call('run', { ...project.subject, study, ...options })),
    sweep: (options: Omit<Request<'sweep'>, 'project' | 'document'>) =>
      untilEnd(call('sweep', { ...project.subject, ...options })),
    cancel: (job: JobState) => call('cancel', { job: job.id, now: job.state === 'cancelling' }),
    label: (run: string, label: string) => change(call('labelRun', { project: project.id!, run, label })),
    duplicate: (run: string) => change(call('duplicateRun', { project: project.id!, run })),
    remove: (run: string) => change(call('deleteRun', { project: project.id!, run })),
  }
})
