import type { z } from 'zod'
import { choice, either, group, integer, number, pair, text } from '../schema/builders'
import type { Caption } from '../schema/field'

function axis(name: string) {
  return either({ label: name, unit: 'length', automatic: 'all' }, [
    number({ label: 'At', unit: 'length' }),
    pair({ label: 'Range', unit: 'length', entries: ['from', 'to'] }),
  ]).optional()
}

/** A point, edge, face or region of a domain. Each axis is a value or a range; a missing axis means all of it. */
export function place(caption: Caption = { label: 'Location' }) {
  const help = 'Each axis is a value or a range. An axis that is left out means all of it.'
  return group({ help, example: { x: 0 }, ...caption }, { x: axis('x'), y: axis('y'), z: axis('z') })
}

const faceNames = choice(
  { label: 'Named' },
  {
    left: 'Left',
    right: 'Right',
    bottom: 'Bottom',
    top: 'Top',
    back: 'Back',
    front: 'Front',
    side: 'Curved side',
    start: 'First end',
    end: 'Second end',
  },
)

/** A place that may also be the surface of a named shape, or one face of it or of the domain. */
export function surfacePlace() {
  const help =
    'The surface of a named shape, a face of it or of the domain, or a value or a range on each axis. An axis that is left out means all of it.'
  return group(
    { label: 'Location', help, example: { x: 0 } },
    {
      on: text({
        label: 'On shape',
        help: 'The name of a shape: its surface where that borders material. Any x, y and z narrow it.',
        automatic: 'none',
      }).optional(),
      face: either(
        {
          label: 'Edge or face',
          help: "One edge or face of that shape, or without a shape one side of the domain. A polygon's sides and an imported surface's faces are numbered from 0.",
          automatic: 'all',
        },
        [faceNames, integer({ label: 'Numbered', min: 0 })],
      ).optional(),
      x: axis('x'),
      y: axis('y'),
      z: axis('z'),
    },
  )
}

export type Place = z.output<ReturnType<typeof surfacePlace>>
export type Face = NonNullable<Place['face']>

/** The faces of a box: lower then upper, for x, y and z. */
export const boxFaces = ['left', 'right', 'bottom', 'top', 'back', 'front'] as const

export const axisNames = ['x', 'y', 'z'] as const

/** The place's range `[from, to]` on each axis of a domain of this size. For a place on a shape, they only narrow it. */
export function rangesOf(at: Place, size: readonly number[]): [number, number][] {
  const side = at.on === undefined ? boxFaces.findIndex((name) => name === at.face) : -1
  return size.map((length, index) => {
    if (side >> 1 === index) return side % 2 ? [length, length] : [0, 0]
    const value = at[axisNames[index]] ?? [0, length]
    return typeof value === 'number' ? [value, value] : [Math.min(...value), Math.max(...value)]
  })
}
