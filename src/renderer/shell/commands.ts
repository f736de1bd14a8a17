import { computed } from 'vue'
import { commands, keysOf, type CommandName } from '@/model/api/commands'
import { call, isConnected } from '../state/bridge'
import { deliver } from '../state/delivery'
import { isReportOpen, startPage, wizard, wizardEditing } from '../state/overlays'
import { useProject } from '../state/project'
import { useRuns } from '../state/runs'
import { sweepSettings } from '../sweeps/settings'

const isMac = /Mac/.test(navigator.platform)
export const keysText = (name: CommandName): string | undefined =>
  keysOf(name)?.replace('Mod', isMac ? '⌘' : 'Ctrl')

export const paletteKeys = isMac ? '⌘+K' : 'Ctrl+K'
export const opensPalette = (event: KeyboardEvent): boolean =>
  (isMac ? event.metaKey : event.ctrlKey) && !event.altKey && event.key.toLowerCase() === 'k'

/** The command that a key press stands for. */
export function commandFor(event: KeyboardEvent): CommandName | undefined {
  if (event.altKey || !(isMac ? event.metaKey : event.ctrlKey)) return undefined
  const pressed = `Mod+${event.shiftKey ? 'Shift+' : ''}${event.key}`
    .toLowerCase()
    .replace('mod+y', 'mod+shift+z')
  return (Object.keys(commands) as CommandName[]).find((name) => keysOf(name)?.toLowerCase() === pressed)
}

export function useCommands() {
  const project = useProject()
  const runs = useRuns()

  /** What Run and Cancel apply to: the selected sweep, or the study that the selection belongs to. */
  const target = computed(() => {
    const { selection } = project
    const { studies } = project.editing.project
    if (selection.type === 'sweep') return { sweep: selection.name, job: runs.jobOfSweep(selection.name) }
    const name = selection.type === 'project' ? undefined : selection.name
    const owner = selection.type === 'run' ? runs.results.runs.find((run) => run.name === name)?.study : name
    const study =
      studies.find((each) =>
        selection.type === 'geometry' ? Object.values(each.geometries).includes(name!) : each.id === owner,
      ) ?? studies[0]
    return study && { study: study.id, job: runs.jobOf(study.id) }
  })

  function run() {
    if (!target.value || target.value.job) return undefined
    const { sweep, study } = target.value
    const { jobs, usesCluster, cluster } = sweepSettings
    if (sweep !== undefined)
      return runs.sweep({
        sweep,
        jobs: jobs || (startPage.value?.cores ?? 1),
        cluster: usesCluster ? cluster : undefined,
      })
    project.selection = { type: 'study', name: study }
    return runs.run(study)
  }

  const actions: Record<CommandName, () => unknown> = {
    new: () => project.create(),
    open: () => project.open(),
    save: project.save,
    saveAs: project.saveAs,
    close: project.close,
    pack: async () => deliver(await call('pack', project.subject)),
    report: () => (isReportOpen.value = true),
    undo: () => (wizardEditing.value ?? project.editing).undo(),
    redo: () => (wizardEditing.value ?? project.editing).redo(),
    async newStudy() {
      if (project.id || (await project.create())) wizard.value = {}
    },
    run,
    cancel: () => target.value?.job && runs.cancel(target.value.job),
  }

  const isAvailable = (name: CommandName) => Boolean(project.id) || ['new', 'open', 'newStudy'].includes(name)

  function perform(name: CommandName): unknown {
    if (!isConnected.value) return undefined
    const isInDialog = document.querySelector('dialog[open]') !== null
    const isHistory = name === 'undo' || name === 'redo'
    if (isInDialog && !(isHistory && wizardEditing.value)) return isHistory && document.execCommand(name)
    return isAvailable(name) && actions[name]()
  }

  return { perform, isAvailable, target }
}
