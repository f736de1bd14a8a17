import { ref, shallowRef } from 'vue'
import type { StartPage } from '@/model/api/requests'
import type { ProjectDocument } from '@/model/project/document'
import type { StudyOrigin } from '@/model/project/next-study'
import type { Editing } from './editing'

/** The wizard, if it is open, and the drawing that it should offer first, or the work that it had before a crash. */
export const wizard = shallowRef<StudyOrigin & { recovered?: ProjectDocument }>()
/** The wizard's copy of the project, to which Undo applies meanwhile. */
export const wizardEditing = shallowRef<Editing>()
export const isPaletteOpen = ref(false)
/** A page of the manual, by its path under docs, and the field that help was asked for. */
export interface HelpTopic {
  page: string
  field?: { key: string; label: string; help?: string }
}
export const helpTopic = shallowRef<HelpTopic>()
export const isReportOpen = ref(false)
/** What the workspace said of itself when the start page last asked. */
export const startPage = shallowRef<StartPage>()
