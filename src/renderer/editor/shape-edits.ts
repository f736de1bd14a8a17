// Edits of a shape that concern the supports, loads and ports on it.
import type { ComputedRef } from 'vue'
import { quote } from '@/model/core/format'
import { differences, valueAt, withValue, type Json, type JsonObject } from '@/model/core/json'
import type { Outline } from '@/model/geometry/arcs'
import { joinSides, middleOfSide, splitSide } from '@/model/geometry/outline-edits'
import type { Geometry } from '@/model/geometry/schema'
import type { ProjectDocument } from '@/model/project/document'
import {
  renameShape,
  renumberFaces,
  shapeUsers,
  withoutUsers,
  type ShapeUser,
} from '@/model/project/shape-users'
import type { Editing } from '../state/editing'
import { notify } from '../state/notices'

function listed(users: ShapeUser[]): string {
  const isOneStudy = users.every(({ study }) => study === users[0].study)
  const labels = users.map(({ label, study }) => (isOneStudy ? label : `${label} of ${study}`))
  return new Intl.ListFormat('en-GB').format(labels)
}

export function shapeEdits(
  editing: Editing,
  name: () => string,
  geometry: ComputedRef<Geometry | undefined>,
) {
  const pathOf = (index: number) => ['geometries', name(), 'shapes', index]
  const nameOf = (index: number) => editing.get([...pathOf(index), 'name'])

  /** Gives the project with a point put in after `index`, or taken out at it. `points` are the new ones. */
  function pointChanger(shape: number, change: 'insert' | 'remove', index: number) {
    const path = pathOf(shape)
    const outline = geometry.value!.shapes[shape] as Outline
    const written = editing.get([...path, 'bulges']) as Json[] | undefined
    const { bulges, renumber } = (change === 'insert' ? splitSide : joinSides)(outline, written, index)
    const document = withValue(
      renumberFaces(editing.document, name(), shape, renumber),
      [...path, 'bulges'],
      bulges,
    )
    return (points: unknown[]): ProjectDocument => withValue(document, [...path, 'points'], points)
  }

  return {
    pointChanger,

    /** Writes a shape as its form has it. If that has one point more or less, the sides are seen to. */
    write(index: number, shape: Json | undefined, gesture?: unknown): void {
      const [before, after] = [editing.get(pathOf(index)), shape].map((each) => valueAt(each, ['points']))
      const known = valueAt(geometry.value, ['shapes', index, 'points'])
      if (
        !Array.isArray(before) ||
        !Array.isArray(after) ||
        !Array.isArray(known) ||
        before.length === after.length ||
        before.length !== known.length
      )
        return editing.set(pathOf(index), shape, gesture)
      const changed = before.findIndex((point, each) => differences(point, after[each]).length)
      const change =
        after.length < before.length
          ? pointChanger(index, 'remove', changed)
          : pointChanger(index, 'insert', before.length - 1)
      // The form repeats the last point, which would leave its side no length.
      const middle = middleOfSide(geometry.value!.shapes[index] as Outline, before.length - 1)
      editing.replace(change(after.length < before.length ? after : [...before, middle]), gesture)
    },

    /** Says why, and gives false, if the name cannot be had. */
    rename(index: number, to: string | undefined): boolean {
      const shapes = editing.get(['geometries', name(), 'shapes']) as JsonObject[]
      const users = shapeUsers(editing.document, name(), nameOf(index))
      const fault =
        to === undefined
          ? users.length > 0 && `The shape needs a name for ${listed(users)}. Enter another.`
          : shapes.some((shape, each) => each !== index && shape?.name === to) &&
            `Another shape is called ${quote(to)}. Enter a name of its own.`
      if (fault) notify({ text: fault })
      else editing.replace(renameShape(editing.document, name(), index, to))
      return !fault
    },

    removeShape(index: number): void {
      const [own, geometryName] = [nameOf(index), name()]
      const users = shapeUsers(editing.document, geometryName, own)
      editing.set(pathOf(index), undefined)
      if (users.length === 0) return
      const perform = () =>
        editing.replace(withoutUsers(editing.document, shapeUsers(editing.document, geometryName, own)))
      const isOne = users.length === 1
      notify({
        text: `${listed(users)} hung on ${quote(own)}, and ${isOne ? 'needs' : 'need'} a new location.`,
        action: {
          label: isOne ? 'Delete it too' : 'Delete them too',
          perform,
          applies: editing.untilNextEdit(),
        },
      })
    },
  }
}
