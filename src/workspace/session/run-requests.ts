import { sweepFigures } from '@/figures/sweep/figures'
import { InputError } from '@/model/core/problem'
import type { ProjectDocument } from '@/model/project/document'
import { locateProblem, resolveProject, runnableStudy } from '@/model/project/resolve'
import type { Job } from '@/solver/process/messages'
import { partsOf } from '../export/parts/part'
import { CheckpointFile, studiesWithCheckpoints } from '../results/checkpoints'
import { sweepsFolder } from '../results/store'
import { runStudy } from '../running/run'
import { slurmRunner } from '../sweeps/slurm'
import { localRunner, runSweep, Sweep } from '../sweeps/sweep'
import type { Handlers } from './session'

type Names =
  'results' | 'readRun' | 'labelRun' | 'duplicateRun' | 'deleteRun' | 'run' | 'sweep' | 'readSweep' | 'cancel'

/** Asks the warm solver about a study, and gives its refusals their paths in the file. */
async function askAbout<Answer>(
  document: ProjectDocument,
  id: string,
  ask: (job: Job) => Promise<Answer | undefined>,
) {
  const study = runnableStudy(resolveProject(document), id)
  try {
    return (await ask({ kind: study.kind.name, input: study.input })) ?? null
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(error.problems.map((problem) => locateProblem(study, problem)))
  }
}

export const runRequests: Handlers<Names | 'check' | 'inspect' | 'inspectRun'> = {
  async results(session, { project, document }) {
    const { store, usedIds } = await session.project(project)
    const { records, damaged } = await store.list()
    const interrupted = await studiesWithCheckpoints(store)
    const hasCheckpoints = interrupted.length > 0
    const resumable: string[] = []
    for (const { kind, input, ...study } of hasCheckpoints ? resolveProject(document).studies : []) {
      if (kind && input && (await new CheckpointFile(store, { ...study, kind, input }).exists()))
        resumable.push(study.id)
    }
    const sweeps = await store
      .within(sweepsFolder)
      .names()
      .catch(() => [])
    return {
      runs: records,
      damaged,
      resumable,
      hasCheckpoints,
      usedIds: [...new Set([...usedIds, ...records.map(({ study }) => study), ...interrupted, ...sweeps])],
      jobs: session.queue.jobs(project),
    }
  },

  async readRun(session, { project, run: name }) {
    const run = await (await session.project(project)).store.read(name)
    return { ...run, name, arrays: Object.keys(run.arrays), parts: partsOf(run) }
  },

  async labelRun(session, { project, run, label }) {
    await (await session.project(project)).store.label(run, label)
  },

  async duplicateRun(session, { project, run: name }) {
    const { store } = await session.project(project)
    const run = await store.read(name)
    return store.save({ ...run, label: `Copy of ${run.label ?? name}` })
  },

  async deleteRun(session, { project, run }) {
    await (await session.project(project)).store.remove(run)
  },

  async run(session, { project: id, document, study: studyId, resume, label }) {
    const open = await session.project(id)
    const project = resolveProject(document)
    const study = runnableStudy(project, studyId)
    await open.store.admit()
    const { startSolver } = session.host
    return session.queue.add({ project: id, study: studyId }, async (cancellation, onProgress) => {
      const options = { ...cancellation, startSolver, previews: true, resume, label, onProgress }
      return (await runStudy(project, study, open.store, options)).name
    })
  },

  async sweep(session, { project, document, sweep: id, jobs, cluster }) {
    const open = await session.project(project)
    const sweep = Sweep.saved(document, id, open.store)
    const { startSolver, command } = session.host
    if (cluster && !open.path) {
      const remedy = 'Save the project in a folder that the nodes share.'
      throw new InputError({ field: '', problem: 'The cluster cannot reach an unsaved project.', remedy })
    }
    const onCluster = cluster && slurmRunner({ ...cluster, startSolver, command })
    const subject = { project, study: sweep.plan.study, sweep: id }
    return session.queue.add(subject, async ({ signal, stopSignal }, report) => {
      const runner = onCluster ?? localRunner(jobs, { startSolver, threads: 1, stopSignal })
      let due = 0
      if (onCluster) open.clusterSweeps++
      await runSweep(sweep, runner, signal, (progress, points) => {
        const start = performance.now()
        if (start < due) return report(progress)
        report({ ...progress, figures: sweepFigures(sweep.plan, points).figures })
        due = performance.now() + Math.max(300, 20 * (performance.now() - start))
      }).finally(() => onCluster && open.clusterSweeps--)
      return undefined
    })
  },

  async readSweep(session, { project, document, sweep: id }) {
    const sweep = Sweep.saved(document, id, (await session.project(project)).store)
    const { summary, figures, main, points } = await sweep.present()
    const states = points.map(({ name, run, unreadable }) => ({
      name,
      status: run?.status,
      error: run?.error ?? unreadable?.message,
    }))
    const listed = figures.filter(({ isUnlisted }) => !isUnlisted)
    return { summary, figures: listed, main, prefix: sweep.prefix, points: states }
  },

  cancel: ({ queue }, { job, now }) => queue.cancel(job, now),

  check: ({ inspector }, { document, study }) => askAbout(document, study, (job) => inspector.check(job)),

  inspect: ({ inspector }, { document, study, inspection, query }) =>
    askAbout(document, study, (job) => inspector.inspect(job, inspection, { query, arrays: {} })),

  async inspectRun(session, { project, run, inspection, query }) {
    const { kind, input, arrays } = await (await session.project(project)).store.read(run)
    return (await session.inspector.inspect({ kind, input }, inspection, { query, arrays })) ?? null
  },
}
