// Random sessions with the window's own stores and the workspace, against a plain model of who owns which run.
import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { createPinia, disposePinia, setActivePinia } from 'pinia'
import { expect, it, vi } from 'vitest'
import { watch } from 'vue'
import { withStudy } from '@/model/project/new-study'
import { renameParameter } from '@/model/project/usage'
import { useTreeActions } from '@/renderer/shell/tree-actions'
import { useProject } from '@/renderer/state/project'
import { openPicker, openQuestion } from '@/renderer/state/questions'
import { useRuns } from '@/renderer/state/runs'
import { dispatch } from '@/workspace/session/dispatch'
import { Session } from '@/workspace/session/session'
import { scratchFolder, smallBeam } from '../support/projects'

const bridge = vi.hoisted(() => {
  const storage = { getItem: () => null, setItem() {}, removeItem() {} }
  Object.assign(globalThis, {
    sessionStorage: storage,
    localStorage: storage,
    window: { addEventListener() {} },
  })
  return { request: undefined }
})
vi.mock('@/renderer/state/bridge', async () => ({
  isDesktop: false,
  isConnected: (await import('vue')).ref(true),
  async call(name, payload) {
    const reply = await bridge.request(name, JSON.parse(JSON.stringify(payload)))
    if (reply.problems) throw new Error(reply.problems[0].problem)
    return reply.value
  },
}))

/** A solver that leaves a checkpoint, and goes on until it is told to end. */
function heldSolver(solvers) {
  return ({ onMessage }) => {
    const end = (status) =>
      onMessage({ type: 'done', outcome: { status, results: {}, figures: [] }, seconds: 0, peakBytes: 0 })
    function send({ type }) {
      if (type === 'cancel') return queueMicrotask(() => end('cancelled'))
      onMessage({ type: 'checkpoint', checkpoint: { step: 1 } })
      solvers.push({ finish: () => end('converged') })
    }
    return { send, kill() {} }
  }
}

const until = (holds) => vi.waitUntil(holds, { interval: 1, timeout: 30_000 })

async function openApplication(folder) {
  const pinia = setActivePinia(createPinia())
  const [project, runs, solvers] = [useProject(), useRuns(), []]
  const session = new Session({
    startSolver: heldSolver(solvers),
    dataFolder: join(folder, 'home'),
    emit: ({ job }) => void runs.receive(job),
    admit: async (path) => path,
  })
  bridge.request = (name, payload) => dispatch(session, name, payload)
  const agreeing = ["Don't save", 'Replace it', 'Leave', 'Delete it', 'Delete']
  const stopAnswering = watch(openQuestion, (question) =>
    question?.answer(
      question.entry ? `${question.entry.value}'` : agreeing.find((each) => question.choices.includes(each)),
    ),
  )
  await project.create(smallBeam({}, { studies: [] }))
  async function close() {
    await project.close()
    stopAnswering()
    disposePinia(pinia)
  }
  return { folder, project, runs, solvers, tree: useTreeActions(), close }
}

/** A study is an `owner`, never used twice, and a `volume` that stands for its input. */
const emptyModel = () => ({
  count: 0,
  studies: [],
  past: [],
  results: { runs: [], checkpoints: new Set() },
  jobs: [],
  files: {},
})
const checkpointOf = ({ owner, volume }) => `${owner} ${volume}`

function edit(model, studies) {
  model.past.push(model.studies)
  model.studies = studies
}

function endJobs(model, jobs, status) {
  for (const job of jobs) {
    model.results.runs.push({ ...job, status })
    model.results.checkpoints[status === 'cancelled' ? 'add' : 'delete'](checkpointOf(job))
  }
  model.jobs = model.jobs.filter((job) => !jobs.includes(job))
}

const studyAt = ({ project }, index) => project.editing.project.studies[index]
const press = (menu, label) => menu.find((item) => item.label === label).perform()
const hasStudies = ({ studies }) => studies.length
const hasJobs = ({ jobs }) => jobs.length
const fileNames = ['a', 'b']

/** For each action, among how many things it can choose, and what it does to the model and in the window. */
const actions = {
  add: [
    () => 1,
    (model, { project }) => {
      edit(model, [...model.studies, { owner: ++model.count, volume: 0.5 }])
      project.editing.replace(
        withStudy(project.editing.document, smallBeam({ volume: 0.5 }), undefined, project.usedIds),
      )
    },
  ],
  rename: [
    hasStudies,
    (model, real, index) => {
      edit(model, model.studies)
      return press(real.tree.studyMenu(studyAt(real, index)), 'Rename…')
    },
  ],
  renameParameter: [
    () => 1,
    (model, { project: { editing } }) => {
      edit(model, model.studies)
      const name = Object.keys(editing.document.parameters).findLast((each) => each.startsWith('load'))
      editing.replace(renameParameter(editing.document, name, `load_${++model.count}`))
    },
  ],
  change: [
    hasStudies,
    (model, { project }, index) => {
      const volume = model.studies[index].volume === 0.5 ? 0.4 : 0.5
      edit(model, model.studies.with(index, { ...model.studies[index], volume }))
      project.editing.set(['studies', index, 'volume'], volume)
    },
  ],
  delete: [
    hasStudies,
    (model, real, index) => {
      endJobs(
        model,
        model.jobs.filter(({ owner }) => owner === model.studies[index].owner),
        'cancelled',
      )
      edit(model, model.studies.toSpliced(index, 1))
      return press(real.tree.studyMenu(studyAt(real, index)), 'Delete')
    },
  ],
  duplicate: [
    hasStudies,
    (model, real, index) => {
      edit(model, [...model.studies, { ...model.studies[index], owner: ++model.count }])
      return press(real.tree.studyMenu(studyAt(real, index)), 'Duplicate')
    },
  ],
  undo: [
    ({ past }) => Math.min(1, past.length),
    (model, { project }) => {
      model.studies = model.past.pop()
      project.editing.undo()
    },
  ],
  run: [
    (model) => (model.jobs.length < 2 ? model.studies.length : 0),
    async (model, real, index) => {
      if (model.jobs.some(({ owner }) => owner === model.studies[index].owner)) return
      const label = `run ${++model.count}`
      void real.runs.run(studyAt(real, index).id, { label })
      await until(() => real.solvers.length)
      model.jobs.push({ ...model.studies[index], label, solver: real.solvers.pop() })
    },
  ],
  finish: [
    hasJobs,
    (model, _real, index) => {
      model.jobs[index].solver.finish()
      endJobs(model, [model.jobs[index]], 'converged')
    },
  ],
  cancel: [
    hasJobs,
    (model, { runs }, index) => {
      endJobs(model, [model.jobs[index]], 'cancelled')
      return runs.cancel(runs.jobs[index])
    },
  ],
  deleteRun: [
    ({ results }) => results.runs.length,
    (model, { runs, tree }, index) => {
      const [{ label }] = model.results.runs.splice(index, 1)
      return press(tree.runMenu(runs.results.runs.find((run) => run.label === label)), 'Delete')
    },
  ],
  save: [
    ({ name }) => (name ? 1 : 0),
    (model, { project }) => {
      model.files[model.name].studies = model.studies
      return project.save()
    },
  ],
  saveAs: [
    () => fileNames.length,
    async (model, { project, folder }, index) => {
      const name = fileNames[index]
      const { runs, checkpoints } = model.results
      if (name !== model.name) {
        // The checkpoint of a run that is under way stays with the old name too, once it has been written.
        for (const job of model.jobs) checkpoints.add(checkpointOf(job))
        model.results = { runs: [...runs], checkpoints: new Set(checkpoints) }
      }
      model.files[name] = { studies: model.studies, results: model.results }
      model.name = name
      const saving = project.saveAs()
      openPicker.value.answer(join(folder, `${name}.fieldform`))
      expect(await saving).toBe(true)
    },
  ],
  reopen: [
    ({ files }) => Object.keys(files).length,
    (model, { project, folder }, index) => {
      const name = Object.keys(model.files)[index]
      endJobs(model, model.jobs, 'cancelled')
      Object.assign(model, model.files[name], { name, past: [] })
      return project.open(join(folder, `${name}.fieldform`))
    },
  ],
}

async function expectAgreement(model, real) {
  const { runs } = real
  await until(() => runs.jobs.length === model.jobs.length)
  // A later refresh replaces one that is under way, so this one may not be the last.
  await vi.waitFor(
    async () => {
      await runs.refresh()
      const described = (list) => list.map(({ label, status }) => `${label} ${status}`).sort()
      expect([described(runs.results.runs), runs.results.damaged]).toEqual([
        described(model.results.runs),
        [],
      ])
      expect(real.project.editing.project.studies).toHaveLength(model.studies.length)
      for (const [index, study] of model.studies.entries()) {
        const shown = runs.runsOf(studyAt(real, index).id)
        const own = model.results.runs.filter(({ owner }) => owner === study.owner)
        expect(described(shown)).toEqual(described(own))
        expect(described(shown.filter(({ name }) => runs.stale.has(name)))).toEqual(
          described(own.filter(({ volume }) => volume !== study.volume)),
        )
        const isUnderWay = model.jobs.some((job) => checkpointOf(job) === checkpointOf(study))
        expect(runs.canResume(studyAt(real, index))).toBe(
          isUnderWay || model.results.checkpoints.has(checkpointOf(study)),
        )
      }
    },
    { interval: 5, timeout: 3000 },
  )
}

const performed = new Set()
const commandOf = (name) =>
  fc.nat(5).map((choice) => ({
    check: (model) => actions[name][0](model) > 0,
    async run(model, real) {
      await actions[name][1](model, real, choice % actions[name][0](model))
      await expectAgreement(model, real)
      performed.add(name)
    },
    toString: () => `${name}(${choice})`,
  }))

it('keeps each run with its study and its project, whatever is done in whatever order', async () => {
  const base = scratchFolder()
  const commands = fc.commands([...Object.keys(actions), 'add', 'run', 'run'].map(commandOf), {
    maxCommands: 60,
    size: 'max',
  })
  const property = fc.asyncProperty(commands, async (sequence) => {
    const real = await openApplication(mkdtempSync(join(base, 'session-')))
    await fc.asyncModelRun(() => ({ model: emptyModel(), real }), sequence).finally(real.close)
  })
  await fc.assert(property, { seed: 16, numRuns: 40, endOnFailure: true })
  expect([...performed].sort()).toEqual(Object.keys(actions).sort())
})
