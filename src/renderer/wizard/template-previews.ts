import { onScopeDispose, shallowReactive } from 'vue'
import { sliceOf } from '@/figures/sampling'
import type { Figure } from '@/model/api/figure'
import type { ProjectDocument } from '@/model/project/document'
import { call } from '../state/bridge'

/**
 * The coarse previews of templates that have no drawing, as they arrive; null where there is none.
 * They are asked for in turn, because a new question to the solver takes the place of one that is waiting.
 */
export function useTemplatePreviews(sources: ProjectDocument[]): Map<ProjectDocument, Figure | null> {
  const previews = shallowReactive(new Map<ProjectDocument, Figure | null>())
  let isWanted = true
  onScopeDispose(() => (isWanted = false))

  async function askInTurn() {
    for (const document of sources) {
      if (!isWanted) return
      const study = String(document.studies![0].id)
      const question = { document, study, inspection: 'live', query: { sharp: false } }
      const reply = await call('inspect', question).catch(() => null)
      const figure = reply?.figures.find(({ type }) => type !== 'table')
      previews.set(document, figure?.type === 'volume' ? sliceOf(figure, 0, 2, 0.5) : (figure ?? null))
    }
  }
  void askInTurn()
  return previews
}
