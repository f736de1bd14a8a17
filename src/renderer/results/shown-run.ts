import { computed } from 'vue'
import { figuresWithGeometry } from '@/figures/field/geometry-figure'
import { useAnswer } from '../state/answer'
import { call } from '../state/bridge'
import { useProject } from '../state/project'

/** A saved run with its figures, read whenever its name changes. */
export function useShownRun(name: () => string | undefined) {
  const project = useProject()
  const { answer: run, problems } = useAnswer(name, (each) =>
    call('readRun', { project: project.id!, run: each }),
  )
  return {
    run,
    problems,
    figures: computed(() => (run.value?.figures.length ? figuresWithGeometry(run.value) : [])),
  }
}
