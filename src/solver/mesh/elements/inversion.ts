import { distance, lengthOf, meanOf, minus, times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { framePoint } from '../quads/arrangement'
import { mapLength } from '../quads/mesh'
import type { ElementSpace } from './space'

/**
 * If a half turn about the frame's centre takes each element to one of the same region, to within rounding:
 * the node that it takes each node to.
 */
export function inversionOf({ mesh, degree, nodes, maps, count }: ElementSpace): Int32Array | undefined {
  const { frame, points, quads } = mesh
  const twice = times(framePoint(frame, [0.5, 0.5]), 2)
  const slack = 1e-13 * (lengthOf(frame.sides[0]) + lengthOf(frame.sides[1]))
  const centres = quads.map(({ vertices }) => meanOf(vertices.map((vertex) => points[vertex])))
  const isImage = (point: Point, other: Point) => distance(minus(twice, point), other) <= slack
  const width = degree + 1
  const images = new Int32Array(count)
  for (const [element, { vertices, region }] of quads.entries()) {
    const other = centres.findIndex((centre) => isImage(centres[element], centre))
    if (other < 0 || quads[other].region !== region) return undefined
    const turns = quads[other].vertices.findIndex((vertex) => isImage(points[vertices[0]], points[vertex]))
    for (let j = 0; j < width; j++) {
      for (let i = 0; i < width; i++) {
        const across = turns === 0 ? i : turns === 1 ? degree - j : turns === 2 ? degree - i : j
        const up = turns === 0 ? j : turns === 1 ? i : turns === 2 ? degree - j : degree - i
        const slot = (element * width + j) * width + i
        const image = (other * width + up) * width + across
        for (let axis = 0; axis < 2; axis++) {
          const miss = maps[mapLength * slot + axis] + maps[mapLength * image + axis] - twice[axis]
          if (Math.abs(miss) > slack) return undefined
        }
        images[nodes[slot]] = nodes[image]
      }
    }
  }
  return images
}
