// Adding, renaming, duplicating and deleting the things in the project's tree.
import type { JobState, NamedRecord } from '@/model/api/requests'
import { withValue, type JsonObject } from '@/model/core/json'
import { resultReferences } from '@/model/project/earlier'
import { newId } from '@/model/project/ids'
import type { ResolvedStudy } from '@/model/project/resolve'
import {
  freeName,
  geometryUsers,
  renameGeometry,
  studyUses,
  withNamedGeometries,
} from '@/model/project/usage'
import type { MenuItem } from '../controls/menu-item'
import { notify, reportError } from '../state/notices'
import { useProject } from '../state/project'
import { ask, askName } from '../state/questions'
import { runTitle, useRuns } from '../state/runs'
import { rangeAround } from '../sweeps/settings'
import { sweepTitle } from '../sweeps/title'

/** Something that nothing uses is deleted without a question: Undo brings it back. */
export async function mayDelete(name: string, users: string[]): Promise<boolean> {
  if (users.length === 0) return true
  const text = 'These will have a fault until they are changed:'
  return Boolean(await ask({ title: `${name} is in use`, text, list: users, choices: ['Delete it anyway'] }))
}

export function nameFault(own: string, taken: unknown[]) {
  return (text: string) =>
    text.trim() === ''
      ? 'Enter a name.'
      : text !== own && taken.includes(text)
        ? 'That name is taken.'
        : undefined
}

export function useTreeActions() {
  const project = useProject()
  const { editing } = project
  const runs = useRuns()
  const geometryNames = () => Object.keys(editing.document.geometries ?? {})
  const sweepIds = () => (editing.document.sweeps ?? []).map(({ id }) => id)
  const freeId = (stem: string) => newId(stem, editing.document, project.usedIds)
  const items = (actions: Record<string, () => unknown>): MenuItem[] =>
    Object.entries(actions).map(([label, perform]) => ({ label, perform }))

  function addGeometry(stem: string, geometry: JsonObject): void {
    const name = freeName(stem, geometryNames())
    editing.replace(withValue(withNamedGeometries(editing.document), ['geometries', name], geometry))
    project.selection = { type: 'geometry', name }
  }

  function addSweep(study: ResolvedStudy): void {
    const used = Object.keys(editing.document.parameters ?? {}).filter((name) =>
      studyUses(editing.document, study, name),
    )
    const vary = Object.fromEntries(used.slice(-1).map((name) => [name, rangeAround(editing.project, name)]))
    const id = freeId(`${study.id}-sweep`)
    editing.set(['sweeps', sweepIds().length], { id, study: study.id, vary })
    project.selection = { type: 'sweep', name: id }
  }

  /** What is deleted does not go on running. */
  async function mayCancel(title: string, isOwn: (job: JobState) => boolean): Promise<boolean> {
    if (!runs.jobs.some(isOwn)) return true
    const text = 'Deleting it cancels the run. Its last state is kept.'
    if (!(await ask({ title: `"${title}" is running`, text, choices: ['Delete it'] }))) return false
    for (const job of runs.jobs.filter(isOwn).toReversed()) {
      if (job.state !== 'cancelling') runs.cancel(job).catch(reportError)
    }
    return true
  }

  /** The notice's Undo brings back this study, and leaves later edits as they are. */
  function deleteStudy({ id, index, title }: ResolvedStudy): void {
    const written = withNamedGeometries(editing.document).studies![index]
    editing.set(['studies', index], undefined)
    const isLastEdit = editing.untilNextEdit()
    const perform = () =>
      isLastEdit()
        ? editing.undo()
        : editing.set(['studies'], (editing.document.studies ?? []).toSpliced(index, 0, written))
    const applies = () => !editing.project.studies.some((study) => study.id === id)
    notify({
      text: `Deleted the study "${title}". Its runs are kept.`,
      action: { label: 'Undo', perform, applies },
    })
  }

  const geometryMenu = (name: string) =>
    items({
      async 'Rename…'() {
        const renamed = await askName('Rename the geometry', name, nameFault(name, geometryNames()))
        if (!renamed) return
        editing.replace(renameGeometry(editing.document, name, renamed))
        project.selection = { type: 'geometry', name: renamed }
      },
      Duplicate: () => addGeometry(name, editing.document.geometries![name]),
      async Delete() {
        if (await mayDelete(name, geometryUsers(editing.document, name)))
          editing.set(['geometries', name], undefined)
      },
    })

  const studyMenu = (study: ResolvedStudy) =>
    items({
      async 'Rename…'() {
        const title = await askName('Rename the study', study.title, nameFault(study.title, []))
        if (title) editing.set(['studies', study.index, 'title'], title)
      },
      Duplicate() {
        const { studies } = editing.project
        const id = freeId(study.id)
        editing.set(['studies', studies.length], {
          ...editing.document.studies![study.index],
          id,
          title: `Copy of ${study.title}`,
        })
        project.selection = { type: 'study', name: id }
      },
      'Sweep…': () => addSweep(study),
      async Delete() {
        const users = (editing.document.sweeps ?? [])
          .filter((sweep) => sweep.study === study.id)
          .map((sweep) => sweepTitle(editing.project, sweep))
        const followers = editing.project.studies
          .filter(({ draft }) =>
            resultReferences({ ...draft, earlier: undefined }).some(({ id }) => id === study.id),
          )
          .map(({ title }) => `study ${title}`)
        if (!(await mayDelete(study.title, [...users, ...followers]))) return
        if (await mayCancel(study.title, (job) => job.study === study.id)) deleteStudy(study)
      },
    })

  const runMenu = (run: NamedRecord) =>
    items({
      async 'Rename…'() {
        const label = await askName('Rename the run', runTitle(run))
        if (label !== undefined) await runs.label(run.name, label)
      },
      Duplicate: () => runs.duplicate(run.name),
      async Delete() {
        const text = 'Its folder is removed from the disk. This cannot be undone.'
        if (await ask({ title: `Delete "${runTitle(run)}"?`, text, choices: ['Delete'] }))
          await runs.remove(run.name)
      },
    })

  function sweepMenu(id: string, index: number) {
    const title = sweepTitle(editing.project, editing.document.sweeps![index])
    return items({
      async 'Rename…'() {
        const renamed = await askName('Rename the sweep', title, nameFault(title, []))
        if (renamed) editing.set(['sweeps', index, 'title'], renamed)
      },
      Duplicate: () =>
        editing.set(['sweeps', sweepIds().length], {
          ...editing.document.sweeps![index],
          id: freeId(id),
          title: `Copy of ${title}`,
        }),
      async Delete() {
        if (await mayCancel(title, (job) => job.sweep === id)) editing.set(['sweeps', index], undefined)
      },
    })
  }

  const newGeometries = items({
    'Domain, 2D': () => addGeometry('domain', { type: 'domain', size: [120, 60] }),
    'Domain, 3D': () => addGeometry('domain', { type: 'domain', size: [60, 30, 30] }),
    'Cell of a crystal': () => addGeometry('cell', { type: 'cell', lattice: 'square' }),
  })

  return { geometryMenu, studyMenu, runMenu, sweepMenu, newGeometries, addSweep }
}
