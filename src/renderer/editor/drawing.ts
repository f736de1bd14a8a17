import { computed, type Ref } from 'vue'
import { roundToDigits } from '@/model/core/format'
import type { JsonObject } from '@/model/core/json'
import { formatPath, parsePath, type Path } from '@/model/core/problem'
import { mirroredFace, mirroredShape, moved } from '@/model/geometry/handles'
import { extruded } from '@/model/geometry/outline-edits'
import type { Face } from '@/model/geometry/place'
import type { Geometry, Shape } from '@/model/geometry/schema'
import { applyDirectEdit } from '@/model/project/direct-edit'
import { freeShapeName, renumberFaces } from '@/model/project/shape-users'
import { useEditing } from '../state/editing'
import { notify } from '../state/notices'
import { shapeEdits } from './shape-edits'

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
      gesture,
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
          action: { label: 'Replace it by the number', perform, applies: editing.untilNextEdit() },
        })
      },
    }
  }

  const edits = shapeEdits(editing, name, geometry)

  /** `renumber` gives what each face is called afterwards. */
  function change(after: (shape: Shape) => Shape, renumber?: (face: Face) => Face): void {
    if (!shape.value) return
    const edit = beginEdit(pathOf(index.value), shape.value)
    edit.update(after(shape.value))
    if (renumber)
      editing.replace(renumberFaces(editing.document, name(), index.value, renumber), edit.gesture)
    edit.finish()
  }

  /** Shapes to add, with names that the drawing does not have yet. */
  function withFreeNames(shapes: JsonObject[]): JsonObject[] {
    const all = [...written.value]
    for (const each of shapes)
      all.push(each.name === undefined ? each : { ...each, name: freeShapeName(each, all) })
    return all.slice(written.value.length)
  }

  /** Turns the selected plane shape into one with a depth. A 2D domain gets a depth too. */
  function extrude(): void {
    if (geometry.value?.type !== 'domain') return
    const { size, shapes } = geometry.value
    const depth = size[2] ?? roundToDigits(Math.min(...size) / 4, 2)
    const gesture = {}
    const solid = extruded(shapes[index.value], written.value[index.value], depth)
    editing.set(pathOf(index.value), solid, gesture)
    if (size.length === 3) return
    editing.set([...root.value, 'size', 2], depth, gesture)
    notify({
      text: `The domain is now 3D, and ${depth} deep. Its other plane shapes run through all of that.`,
    })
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
    ...edits,
    editing,
    name,
    extrude,
    root,
    geometry,
    written,
    index,
    shape,
    pathOf,
    select,
    beginEdit,
    filling,
    add: (...shapes: JsonObject[]) =>
      setShapes([...written.value, ...withFreeNames(shapes)], written.value.length),
    nudge: (by: [number, number]) => change((each) => moved(each, by)),
    mirror(axis: number): void {
      const middle = geometry.value?.type === 'domain' ? geometry.value.size[axis] / 2 : 0
      const before = shape.value!
      change(
        (each) => mirroredShape(each, axis, middle),
        (face) => mirroredFace(before, axis, face),
      )
    },
    duplicate(): void {
      if (index.value < 0) return
      const copies = withFreeNames([written.value[index.value]])
      setShapes(written.value.toSpliced(index.value + 1, 0, ...copies), index.value + 1)
    },
    reorder(by: number): void {
      const [from, to] = [index.value, index.value + by]
      if (from >= 0 && written.value[to])
        setShapes(written.value.with(from, written.value[to]).with(to, written.value[from]), to)
    },
    /** Removes the selected shape, support or load. */
    remove(): void {
      if (index.value >= 0) edits.removeShape(index.value)
      else if (selected.value) editing.set(parsePath(selected.value), undefined)
      selected.value = undefined
    },
  }
}

export type Drawing = ReturnType<typeof useDrawing>
