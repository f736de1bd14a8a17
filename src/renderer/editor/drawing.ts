import { computed, type Ref } from 'vue'
import type { Geometry, Shape } from '@/model/geometry/schema'
import type { JsonObject } from '@/model/json'
import { formatPath, parsePath, type Path } from '@/model/problem'
import { applyDirectEdit } from '@/model/project/direct-edit'
import { mirroredShape, moved } from '@/model/geometry/handles'
import { useEditing } from '../state/editing'
import { notify } from '../state/notices'

/** One geometry of the project, as the canvas and the panel beside it both edit it. `selected` is a field's path. */
export function useDrawing(name: () => string, selected: Ref<string | undefined>) {
  const editing = useEditing()
  const root = computed((): Path => ['geometries', name()])
  /** While a field has a fault, the last sound drawing stays. */
  const geometry = computed<Geometry | undefined>(
    (previous) => editing.project.geometries.get(name()) ?? previous,
  )
  const written = computed(() => [editing.get([...root.value, 'shapes']) ?? []].flat() as JsonObject[])
  const pathOf = (index: number): Path => [...root.value, 'shapes', index]
  const index = computed(() =>
    written.value.findIndex((_, each) => formatPath(pathOf(each)) === selected.value),
  )
  const shape = computed((): Shape | undefined => geometry.value?.shapes[index.value])
  const select = (each: number) => (selected.value = each < 0 ? undefined : formatPath(pathOf(each)))

  /** Starts an edit by hand of the value at `path`. Call `update` at each move, and `finish` once. */
  function beginEdit(path: Path, before: unknown) {
    const { document, project } = editing
    const gesture = {}
    let edit = applyDirectEdit(document, project.scope, path, before, before)
    return {
      update(after: unknown): void {
        edit = applyDirectEdit(document, project.scope, path, before, after)
        editing.replace(edit.document, gesture)
      },
      finish(): void {
        const { parameters, kept } = edit
        if (parameters.length)
          notify({
            text: `This changed the parameter ${[...new Set(parameters)].join(' and ')}, wherever it is used.`,
          })
        if (kept.length === 0) return
        const perform = () => kept.forEach((each) => editing.set(each.path, each.wanted, kept))
        notify({
          text: `The formula "${kept[0].formula}" was kept, so that value did not move.`,
          action: { label: 'Replace it by the number', perform },
        })
      },
    }
  }

  function change(after: (shape: Shape) => Shape): void {
    if (!shape.value) return
    const edit = beginEdit(pathOf(index.value), shape.value)
    edit.update(after(shape.value))
    edit.finish()
  }

  function setShapes(shapes: JsonObject[], chosen: number): void {
    editing.set([...root.value, 'shapes'], shapes)
    select(chosen)
  }

  /** What a new shape is made of: a hole in a domain, and in a cell whatever differs from the background. */
  function filling(): JsonObject {
    const last = written.value.at(-1)
    if (geometry.value?.type !== 'cell') return { role: last?.role ?? (last ? 'solid' : 'void') }
    return { epsilon: last?.epsilon ?? (geometry.value.background === 1 ? 12.08 : 1) }
  }

  return {
    editing,
    root,
    geometry,
    written,
    index,
    shape,
    pathOf,
    select,
    beginEdit,
    filling,
    add: (...shapes: JsonObject[]) => setShapes([...written.value, ...shapes], written.value.length),
    nudge: (by: [number, number]) => change((each) => moved(each, by)),
    mirror(axis: number): void {
      const middle = geometry.value?.type === 'domain' ? geometry.value.size[axis] / 2 : 0
      change((each) => mirroredShape(each, axis, middle))
    },
    duplicate(): void {
      if (index.value >= 0)
        setShapes(written.value.toSpliced(index.value, 0, written.value[index.value]), index.value + 1)
    },
    reorder(by: number): void {
      const [from, to] = [index.value, index.value + by]
      if (from >= 0 && written.value[to])
        setShapes(written.value.with(from, written.value[to]).with(to, written.value[from]), to)
    },
    /** Removes the selected shape, support or load. */
    remove(): void {
      if (selected.value) editing.set(parsePath(selected.value), undefined)
      selected.value = undefined
    },
  }
}

export type Drawing = ReturnType<typeof useDrawing>
