// The clicked modes and fields that the user has added to the report. They last until the window is closed.
import { shallowReactive } from 'vue'

export interface KeptAnswer {
  project: string
  run: string
  /** See `answerReference`. */
  name: string
  title: string
}

export const keptAnswers = shallowReactive<KeptAnswer[]>([])

export const answersKeptFor = (project: string, run: string): KeptAnswer[] =>
  keptAnswers.filter((kept) => kept.project === project && kept.run === run)
