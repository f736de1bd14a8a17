import { distance, lengthOf, meanOf, minus, times } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { framePoint } from '../quads/arrangement'
import { mapLength } from '../quads/mesh'
import type { ElementSpace } from './space'

/** Where each of an element's slots lies after 0 to 3 quarter turns of its square. */
function turnedSlots(degree: number): Int32Array[] {
  const width = degree + 1
  const turn = (slot: number) => (slot % width) * width + degree - Math.floor(slot / width)
  const turned = [new Int32Array(width * width).map((_, slot) => slot)]
  while (turned.length < 4) turned.push(turned.at(-1)!.map(turn))
  return turned
}

/** How far the places of two slots are from having this sum. */
function inversionMismatch(maps: Float64Array, slot: number, image: number, sum: Point): number {
  const x = maps[mapLength * slot] + maps[mapLength * image] - sum[0]
  const y = maps[mapLength * slot + 1] + maps[mapLength * image + 1] - sum[1]
  return Math.max(Math.abs(x), Math.abs(y))
}

/**
 * If a half turn about the frame's centre takes each element to one of the same region, to within rounding:
 * the node that it takes each node to.
 */
export function inversionImages({ mesh, degree, nodes, maps, count }: ElementSpace): Int32Array | undefined {
  const { frame, points, quads } = mesh
  const twice = times(framePoint(frame, [0.5, 0.5]), 2)
  const slack = 1e-13 * (lengthOf(frame.sides[0]) + lengthOf(frame.sides[1]))
  const centres = quads.map(({ vertices }) => meanOf(vertices.map((vertex) => points[vertex])))
  const isImage = (point: Point, other: Point) => distance(minus(twice, point), other) <= slack
  const size = (degree + 1) ** 2
  const turned = turnedSlots(degree)
  const images = new Int32Array(count)
  for (const [element, { vertices, region }] of quads.entries()) {
    const other = centres.findIndex((centre) => isImage(centres[element], centre))
    if (other < 0 || quads[other].region !== region) return undefined
    const turns = quads[other].vertices.findIndex((vertex) => isImage(points[vertices[0]], points[vertex]))
    if (turns < 0) return undefined
    for (let own = 0; own < size; own++) {
      const slot = element * size + own
      const image = other * size + turned[turns][own]
      if (inversionMismatch(maps, slot, image, twice) > slack) return undefined
      images[nodes[slot]] = nodes[image]
    }
  }
  return images
}
