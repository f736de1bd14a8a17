import { inject, shallowReactive, shallowRef, type InjectionKey, type Ref } from 'vue'
import type { Click, FigureView } from '@/model/api/figure-view'

export const newFigureView = () => shallowReactive<FigureView>({})

export const figureViewKey: InjectionKey<Readonly<Ref<FigureView>>> = Symbol('figure view')
/** The click whose answer the figure is. */
export const clickKey: InjectionKey<Readonly<Ref<Click | undefined>>> = Symbol('click')

/** The view of the figure that a component belongs to, which it may change. Outside any, one of its own. */
export function useFigureView(): Readonly<Ref<FigureView>> {
  return inject(figureViewKey, () => shallowRef(newFigureView()), true)
}
