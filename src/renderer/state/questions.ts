// Questions to the user, as promises. The application shows whichever is open.
import { shallowRef } from 'vue'
import { call, isDesktop } from './bridge'

export interface Question {
  title: string
  text?: string
  list?: string[]
  /** The first is the main one. Cancel is always offered. */
  choices: string[]
  /** Asks for a line of text. `fault` says why a text will not do. */
  entry?: { label: string; value: string; fault?(text: string): string | undefined }
}

export type PathWish = { purpose: 'open' | 'save'; name: string }
type Open<Asked> = Asked & { answer(value: string | undefined): void }

export const openQuestion = shallowRef<Open<Question>>()
export const openPicker = shallowRef<Open<PathWish>>()

function show<Asked>(place: { value: Open<Asked> | undefined }, asked: Asked): Promise<string | undefined> {
  place.value?.answer(undefined)
  return new Promise((resolve) => {
    function answer(value: string | undefined): void {
      place.value = undefined
      resolve(value)
    }
    place.value = { ...asked, answer }
  })
}

/** Resolves to the choice or the text, or to undefined on Cancel. */
export function ask(question: Question): Promise<string | undefined> {
  return show(openQuestion, question)
}

export function askName(title: string, value: string, fault?: (text: string) => string | undefined) {
  return ask({ title, choices: ['Rename'], entry: { label: 'Name', value, fault } })
}

export async function choosePath(wish: PathWish): Promise<string | undefined> {
  return isDesktop ? ((await call('choosePath', wish)) ?? undefined) : show(openPicker, wish)
}
