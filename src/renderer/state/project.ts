import { defineStore } from 'pinia'
import { computed, markRaw, ref, shallowRef, watch } from 'vue'
import type { OpenedProject } from '@/model/api'
import { safeFileName } from '@/model/file-name'
import { emptyProject, type ProjectDocument } from '@/model/project/document'
import { call, isConnected, isDesktop } from './bridge'
import { Editing } from './editing'
import { reportError } from './notices'
import { ask, choosePath } from './questions'

export type Selection = { type: 'project' } | { type: 'geometry' | 'study' | 'run' | 'sweep'; name: string }

const autosaveMilliseconds = 400
export const fileNameOf = (path: string): string => path.split(/[/\\]/).at(-1)!

/** The open project: its text, its file, and what the window shows of it. */
export const useProject = defineStore('project', () => {
  const editing = markRaw(new Editing(emptyProject()))
  const id = ref<string>()
  const path = ref<string>()
  const saved = shallowRef<ProjectDocument>()
  const hasResults = ref(false)
  /** Counts the projects that the workspace has finished closing. */
  const closings = ref(0)
  const selection = shallowRef<Selection>({ type: 'project' })
  const isChanged = computed(
    () => id.value !== undefined && (editing.document !== saved.value || (!path.value && hasResults.value)),
  )
  /** What every request about this project carries. */
  const subject = computed(() => ({ project: id.value!, document: editing.document }))

  let timer: ReturnType<typeof setTimeout> | undefined
  async function autosave(): Promise<void> {
    clearTimeout(timer)
    timer = undefined
    if (id.value && isConnected.value)
      await call('autosave', { ...subject.value, isChanged: isChanged.value })
  }
  watch([subject, isChanged, isConnected], ([, changed], [, wasChanged]) => {
    if (changed !== wasChanged) autosave().catch(reportError)
    else timer ??= setTimeout(() => autosave().catch(reportError), autosaveMilliseconds)
  })

  function show(opened: OpenedProject): void {
    editing.reset(opened.document)
    saved.value = opened.isChanged ? undefined : opened.document
    hasResults.value = false
    path.value = opened.path
    id.value = opened.project
    sessionStorage.setItem('project', opened.project)
    const [study] = editing.project.studies
    selection.value = study ? { type: 'study', name: study.id } : { type: 'project' }
  }

  async function write(target: string | undefined, overwrite: boolean): Promise<boolean> {
    const { document } = editing
    const outcome = await call('save', { project: id.value!, document, path: target, overwrite })
    if (!outcome.conflict) {
      path.value = outcome.path
      saved.value = document
      await autosave()
      return true
    }
    const name = fileNameOf(outcome.path)
    const title = outcome.conflict === 'changed' ? `Another program has changed ${name}` : `${name} exists`
    const choice = await ask({
      title,
      text: 'Replacing it loses what it holds now.',
      choices: ['Save under another name', 'Replace it'],
    })
    if (!choice) return false
    return choice === 'Replace it' ? write(target, true) : saveAs()
  }

  async function saveAs(): Promise<boolean> {
    const target = await choosePath({
      purpose: 'save',
      name: path.value ?? `${safeFileName(editing.project.title)}.fieldform`,
    })
    // The desktop's dialog has already asked about replacing.
    return target !== undefined && write(target, isDesktop)
  }

  const save = (): Promise<boolean> => (path.value ? write(undefined, false) : saveAs())

  async function mayLeave(): Promise<boolean> {
    if (!isChanged.value) return true
    const text = 'Changes and results that are not saved will be lost.'
    const choice = await ask({
      title: `Save "${editing.project.title}"?`,
      text,
      choices: ['Save', "Don't save"],
    })
    return choice === 'Save' ? save() : choice !== undefined
  }

  async function release(): Promise<void> {
    const project = id.value
    id.value = undefined
    sessionStorage.removeItem('project')
    if (project) await call('close', { project })
    closings.value++
  }

  /** The open project is given up only once the next one has opened. */
  async function replaceBy(opening: () => Promise<OpenedProject>): Promise<boolean> {
    if (!(await mayLeave())) return false
    const opened = await opening()
    if (opened.project !== id.value) await release()
    show(opened)
    return true
  }

  async function open(wanted?: string): Promise<void> {
    const chosen = wanted ?? (await choosePath({ purpose: 'open', name: path.value ?? '' }))
    if (chosen) await replaceBy(() => call('open', { path: chosen }))
  }

  /** After a reload, the page finds the project that it had. */
  async function resume(): Promise<void> {
    const project = sessionStorage.getItem('project')
    if (project) await call('recover', { project }).then(show, () => sessionStorage.removeItem('project'))
  }

  return {
    editing,
    id,
    path,
    hasResults,
    closings,
    selection,
    isChanged,
    subject,
    create: (document = emptyProject()) => replaceBy(() => call('create', { document })),
    recover: (project: string) => replaceBy(() => call('recover', { project })),
    close: async () => (await mayLeave()) && release(),
    open,
    resume,
    save,
    saveAs,
    autosave,
  }
})
