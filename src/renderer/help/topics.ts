import { parsePath } from '@/model/core/problem'
import { wizardEditing, type HelpTopic } from '../state/overlays'
import { useProject } from '../state/project'
import { useRuns } from '../state/runs'
import { studyPage, windowPage } from './manual'

export function useHelp() {
  const project = useProject()
  const runs = useRuns()

  function currentKind(): string | undefined {
    const { selection, editing } = project
    if (wizardEditing.value) return wizardEditing.value.project.studies.at(-1)?.kind?.name
    if (selection.type === 'run') return runs.results.runs.find(({ name }) => name === selection.name)?.kind
    if (selection.type !== 'study') return undefined
    return editing.project.studies.find(({ id }) => id === selection.name)?.kind?.name
  }

  /** The manual's page for what the window shows, and the field that holds the `focused` control. */
  function currentTopic(focused?: Element | null): HelpTopic {
    if (!project.id) return { page: windowPage }
    const kind = currentKind()
    const page = kind ? studyPage(kind) : project.selection.type === 'sweep' ? 'sweeps.md' : windowPage
    const { path, label, help } = focused?.closest<HTMLElement>('[data-label]')?.dataset ?? {}
    return path && label ? { page, field: { key: String(parsePath(path).at(-1)), label, help } } : { page }
  }

  return { currentTopic }
}
