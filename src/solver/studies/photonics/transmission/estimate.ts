import type { Estimate } from '@/model/api/result'
import { abs, toComplex } from '@/model/core/complex'
import { cross } from '@/model/geometry/plane'
import { cornerCount } from '@/model/geometry/shapes'
import { valuesOf } from '@/model/kinds/shared/scattering/fields'
import { permittivitiesOf } from '@/model/kinds/transmission/kind'
import type { TransmissionInput } from '@/model/kinds/transmission/schema'
import { frameCoordinates, isQuickToMesh } from '@/solver/mesh/quads/drawing'
import { cellBytes } from '@/solver/physics/scattering/budget'
import { beamSamples, listParts } from './slab'
import { gradedMesh, highestFrequency, slabBasis } from './stack'

export const hasQuickMesh = ({ geometry, below, above }: TransmissionInput): boolean =>
  [geometry, ...below.layers, ...above.layers].every(({ shapes }) => isQuickToMesh(shapes))

/** The elements of the cell and its layers, and their edges on its face. A small mesh is made, as corners add many. */
function meshSize(
  input: TransmissionInput,
  degree: number,
): { elements: number; edges: number; field: string } {
  const { geometry, mesh, below, above } = input
  const [along, up] = slabBasis(geometry)
  const layers = [...below.layers, ...above.layers]
  const area = layers.reduce((sum, { thickness }) => sum + thickness * Math.hypot(...along), cross(along, up))
  const densest = Math.min(20, Math.max(...permittivitiesOf(input).map(({ value }) => abs(toComplex(value)))))
  const size = mesh.size ?? 1 / (highestFrequency(input) * Math.sqrt(densest))
  const shapes = [geometry, ...layers].flatMap((cell) => cell.shapes)
  const isQuick = hasQuickMesh(input)
  const corners = isQuick ? 0 : shapes.reduce((sum, shape) => sum + cornerCount(shape), 0)
  const byShapes = 20 + 16 * shapes.length + 11 * corners
  const rough = Math.max(byShapes, (2 * area) / size ** 2)
  const field = mesh.size ? 'mesh.size' : rough > byShapes ? 'frequencies' : 'geometry.shapes'
  if (rough > 500 || !isQuick) return { elements: rough, edges: Math.sqrt(rough), field }
  const meshes = listParts(input).map((part) => gradedMesh(input, part, degree))
  const [{ points, frame }] = meshes
  return {
    elements: meshes.reduce((sum, { quads }) => sum + quads.length, 0),
    edges: points.filter((point) => Math.abs(frameCoordinates(frame, point)[1]) < 1e-9).length - 1,
    field,
  }
}

export function estimate(input: TransmissionInput): Estimate {
  const { mesh, method, periods, tolerance } = input
  const usual = method.name === 'multiscale' ? Math.max(6, method.macroDegree + 3) : tolerance < 1e-4 ? 8 : 6
  const degree = mesh.degree ?? usual
  const { elements, edges, field } = meshSize(input, degree)
  const unknowns = Math.round(elements * degree ** 2)
  const basis = method.name === 'multiscale' ? method.macroDegree ** 2 * (1 + (method.modes ?? 3)) : 0
  const face = edges * degree
  const strips =
    valuesOf(input.frequencies).length * valuesOf(input.angles).length * Math.ceil(beamSamples(input) / 3)
  const joins = method.name === 'resolved' ? 4 * periods : 12
  const each = 1e-3 + 4e-9 * joins * face ** 3 + 1e-9 * (27 * basis + 2 * unknowns) * basis ** 2
  return {
    unknowns,
    bytes:
      90e6 +
      0.6 * cellBytes(elements, degree) +
      (720 * basis + 16 * unknowns) * basis +
      64 * joins * face ** 2 +
      600 * strips,
    seconds: 0.3 + 1e-8 * elements * degree ** 6 + (strips + 3) * each,
    field,
  }
}
