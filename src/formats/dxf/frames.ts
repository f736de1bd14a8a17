// The coordinate systems of entities and blocks.
import type { Point } from '@/model/geometry/schema'
import { crossProduct, magnitude, normalized, scaled, shifted, type Vector } from '@/model/geometry/space'
import type { Affine } from '../outlines/path'
import type { DxfRecord } from './records'

/** The images of the three unit vectors, and of the origin. */
export interface Frame {
  axes: Vector[]
  origin: Vector
}

const turned = ({ axes }: Frame, vector: Vector) =>
  axes.reduce((sum, axis, i) => shifted(sum, axis, vector[i]), [0, 0, 0])

export const placed = (frame: Frame, point: Vector): number[] => shifted(frame.origin, turned(frame, point))

/** A direction and a point as they are seen along z. */
export const seenDirection = (frame: Frame, vector: Vector): Point =>
  turned(frame, vector).slice(0, 2) as Point
export const seenPoint = (frame: Frame, point: Vector): Point => placed(frame, point).slice(0, 2) as Point

export function within(outer: Frame, inner: Frame): Frame {
  return { axes: inner.axes.map((axis) => turned(outer, axis)), origin: placed(outer, inner.origin) }
}

export const extrusionOf = (entity: DxfRecord): number[] => normalized(entity.vector(210, [0, 0, 1]))

/** An entity's own system, from its extrusion direction by the format's "arbitrary axis algorithm". */
export function objectFrame(entity: DxfRecord, elevation = 0): Frame {
  const normal = extrusionOf(entity)
  const isNearZ = Math.abs(normal[0]) < 1 / 64 && Math.abs(normal[1]) < 1 / 64
  const across = normalized(crossProduct(isNearZ ? [0, 1, 0] : [0, 0, 1], normal))
  return { axes: [across, crossProduct(normal, across), normal], origin: scaled(normal, elevation) }
}

/** A copy of a block is scaled about its base point and turned. An array's steps are turned, but not scaled. */
export function insertFrame(insert: DxfRecord, base: Vector, column: number, row: number): Frame {
  const angle = (insert.number(50) * Math.PI) / 180
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  const turn = {
    axes: [
      [cos, sin, 0],
      [-sin, cos, 0],
      [0, 0, 1],
    ],
    origin: insert.vector(10),
  }
  const scales = [41, 42, 43].map((code) => insert.number(code, 1))
  const step = [column * insert.number(44), row * insert.number(45), 0]
  const origin = placed(
    turn,
    step.map((value, axis) => value - scales[axis] * base[axis]),
  )
  return within(objectFrame(insert), { axes: turn.axes.map((axis, i) => scaled(axis, scales[i])), origin })
}

/** The map of a frame's own xy plane, unless that is tilted against the view. */
export function planeMap({ axes: [across, up], origin }: Frame): Affine | undefined {
  const isTilted = [across, up].some((axis) => Math.abs(axis[2]) > 1e-3 * magnitude(axis))
  return isTilted ? undefined : [across[0], across[1], up[0], up[1], origin[0], origin[1]]
}
