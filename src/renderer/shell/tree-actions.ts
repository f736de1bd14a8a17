// Adding, renaming, duplicating and deleting the things in the project's tree.
import type { NamedRecord } from '@/model/api'
import { withValue, type JsonObject } from '@/model/json'
import { resultReferences } from '@/model/project/earlier'
import type { ResolvedStudy } from '@/model/project/resolve'
import {
  freeName,
  geometryUsers,
  renameGeometry,
  studyUses,
  withNamedGeometries,
} from '@/model/project/usage'
import type { MenuItem } from '../controls/menu-item'
import { notify } from '../state/notices'
import { useProject } from '../state/project'
import { ask, askName } from '../state/questions'
import { runTitle, useRuns } from '../state/runs'
import { rangeAround } from '../sweeps/settings'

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
    const id = freeName(`${study.id}-sweep`, sweepIds())
    editing.set(['sweeps', sweepIds().length], { id, study: study.id, vary })
    project.selection = { type: 'sweep', name: id }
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
        const id = freeName(study.id, [
          ...studies.map((each) => each.id),
          ...runs.results.runs.map((run) => run.study),
        ])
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
          .map(({ id }) => `sweep ${id}`)
        const followers = editing.project.studies
          .filter(({ draft }) =>
            resultReferences({ ...draft, earlier: undefined }).some(({ id }) => id === study.id),
          )
          .map(({ title }) => `study ${title}`)
        if (!(await mayDelete(study.title, [...users, ...followers]))) return
        editing.set(['studies', study.index], undefined)
        notify({
          text: `Deleted the study "${study.title}". Its runs are kept.`,
          action: { label: 'Undo', perform: () => editing.undo() },
        })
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

  const sweepMenu = (id: string, index: number) =>
    items({
      async 'Rename…'() {
        const text = 'Points are kept under the name of their sweep, so they will be computed again.'
        const entry = { label: 'Name', value: id, fault: nameFault(id, sweepIds()) }
        const name = await ask({ title: 'Rename the sweep', text, entry, choices: ['Rename'] })
        if (!name) return
        editing.set(['sweeps', index, 'id'], name)
        project.selection = { type: 'sweep', name }
      },
      Duplicate: () =>
        editing.set(['sweeps', sweepIds().length], {
          ...editing.document.sweeps![index],
          id: freeName(id, sweepIds()),
        }),
      Delete: () => editing.set(['sweeps', index], undefined),
    })

  const newGeometries = items({
    'Domain, 2D': () => addGeometry('domain', { type: 'domain', size: [120, 60] }),
    'Domain, 3D': () => addGeometry('domain', { type: 'domain', size: [60, 30, 30] }),
    'Cell of a crystal': () => addGeometry('cell', { type: 'cell', lattice: 'square' }),
  })

  return { geometryMenu, studyMenu, runMenu, sweepMenu, newGeometries, addSweep }
}
