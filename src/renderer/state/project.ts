import { defineStore } from 'pinia'
import { computed, markRaw, ref, shallowRef, watch } from 'vue'
import type { JobState, OpenedProject } from '@/model/api/requests'
import { safeFileName } from '@/model/core/file-name'
import { differences } from '@/model/core/json'
import { emptyProject, type ProjectDocument } from '@/model/project/document'
import { idsIn } from '@/model/project/ids'
import { call, isConnected, isDesktop } from './bridge'
import { Editing } from './editing'
import { dismissActions, notify, reportError } from './notices'
import { wizard, wizardEditing } from './overlays'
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
  /** Its runs and sweeps that are waiting or under way. */
  const jobs = shallowRef<JobState[]>([])
  /** The ids that no new study or sweep may take. Those that Undo could bring back are among them. */
  const usedIds = markRaw(new Set<string>())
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
    if (!id.value || !isConnected.value) return
    const draft = {
      isChanged: isChanged.value,
      wizard: wizardEditing.value?.document ?? wizard.value?.recovered,
    }
    await call('autosave', { ...subject.value, ...draft })
  }
  watch([isChanged, subject, () => wizardEditing.value?.document], ([changed], [wasChanged]) => {
    if (changed !== wasChanged) autosave().catch(reportError)
    else timer ??= setTimeout(() => autosave().catch(reportError), autosaveMilliseconds)
  })
  watch(
    () => editing.document,
    (document) => idsIn(document).forEach((each) => usedIds.add(each)),
    { flush: 'sync' },
  )

  /** Takes up the project again when the server is back. One that was started anew may no longer know it. */
  async function reconnect(): Promise<void> {
    if (!id.value) return
    const known = await call('recover', { project: id.value }).catch(() => undefined)
    if (known) return autosave()
    const onDisk = path.value ? await call('open', { path: path.value }).catch(() => undefined) : undefined
    if (onDisk && !isChanged.value) return show(onDisk)
    const isAsSaved = onDisk && differences(onDisk.document, saved.value).length === 0
    const opened = isAsSaved ? onDisk : await call('create', { document: editing.document })
    show({ ...opened, document: editing.document, wizard: wizardEditing.value?.document, isChanged: true })
  }
  watch(isConnected, (connected) => connected && reconnect().catch(reportError))

  function show(opened: OpenedProject): void {
    usedIds.clear()
    for (const each of idsIn(opened.document)) usedIds.add(each)
    dismissActions()
    editing.reset(opened.document)
    saved.value = opened.isChanged ? undefined : opened.document
    hasResults.value = false
    path.value = opened.path
    id.value = opened.project
    wizard.value = opened.wizard && { recovered: opened.wizard }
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
      if (outcome.note) notify({ text: outcome.note })
      await autosave()
      return true
    }
    const name = fileNameOf(outcome.path)
    const title = outcome.conflict === 'changed' ? `Another program has changed ${name}` : `${name} exists`
    const choice = await ask({
      title,
      text: `Replacing it loses what it holds now${outcome.conflict === 'exists' ? ', and its results' : ''}.`,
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
    const losses = [
      ...(jobs.value.length ? ['A run is going on. It will be cancelled, and its last state kept.'] : []),
      ...(wizardEditing.value ? ['The wizard is open. What you have set in it will be lost.'] : []),
    ]
    const leaving = { title: `Leave "${editing.project.title}"?`, text: losses.join(' '), choices: ['Leave'] }
    if (losses.length && !(await ask(leaving))) return false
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
    dismissActions()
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
    jobs,
    usedIds,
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
