import { inner } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { metricLength } from '@/solver/mesh/elements/space'
import { mapLength } from '@/solver/mesh/quads/mesh'
import { edgeNode } from '@/solver/mesh/quads/nodes'
import { withArena } from '@/solver/numerics/heap'
import { gaussLobatto } from '@/solver/numerics/polynomials'
import { expandMode } from './energy'
import type { BandModel } from './model'
import { toEigenvalue } from './pencil'

/** A quadrature point on one side of an interface. Moving it by a vector d changes the frequency by force · d. */
export interface InterfaceForce {
  point: Point
  force: Point
}

/**
 * The shape gradient of a band that is not degenerate, at a k at which the model is solved (Hadamard's formula).
 * A region that grows by δ along its outward normal adds δ ∫ a |∂ₜu|² − a |∂ₙu|² − λ b |u|² to the eigenvalue.
 */
export function interfaceForces(model: BandModel, k: Point, band: number): InterfaceForce[] {
  const { space, stiffness, density, rootMass } = model.operator
  const { degree, nodes, metrics, maps, derivative, mesh } = space
  const width = degree + 1
  const { weights } = gaussLobatto(degree)
  // An edge is known by its two inner nodes nearest the ends, which periodic copies share.
  const edgeKey = (element: number, edge: number) =>
    Math.min(...[1, degree - 1].map((step) => nodes[element * width * width + edgeNode(degree, edge, step)]))
  const edges = mesh.quads.flatMap(({ region }, element) =>
    [0, 1, 2, 3].map((edge) => ({ element, edge, region, key: edgeKey(element, edge) })),
  )
  const regions = new Map(edges.map(({ key, region }) => [key, region]))
  const interfaces = new Set(
    edges.filter(({ key, region }) => regions.get(key) !== region).map(({ key }) => key),
  )

  return withArena((arena) => {
    const modes = model.pencil.modesAt(arena, k, () => band + 1)
    const frequency = modes.frequencies[band]
    if (frequency === 0) return []
    const parts = expandMode(arena, model, modes, band).map((part) =>
      part.map((value, node) => value / rootMass[node]),
    )

    function forceAt(element: number, edge: number, step: number): InterfaceForce {
      const first = element * width * width
      const place = edgeNode(degree, edge, step)
      const [i, j] = [place % width, Math.floor(place / width)]
      const metric = metrics.subarray(metricLength * (first + place))
      const values = parts.map((part) => part[nodes[first + place]])
      const gradients = parts.map((part, index): Point => {
        let [byXi, byEta] = [0, 0]
        for (let m = 0; m < width; m++) {
          byXi += derivative[i * width + m] * part[nodes[first + j * width + m]]
          byEta += derivative[j * width + m] * part[nodes[first + m * width + i]]
        }
        const turned = 2 * Math.PI * (index === 0 ? -values[1] : values[0])
        return [
          byXi * metric[0] + byEta * metric[2] + turned * k[0],
          byXi * metric[1] + byEta * metric[3] + turned * k[1],
        ]
      })
      const map = maps.subarray(mapLength * (first + place))
      const sign = edge < 2 ? 1 : -1
      const tangent: Point = edge % 2 ? [sign * map[4], sign * map[5]] : [sign * map[2], sign * map[3]]
      const normal: Point = [tangent[1], -tangent[0]]
      const slopes = gradients.reduce(
        (sum, gradient) => sum + inner(gradient, tangent) ** 2 - inner(gradient, normal) ** 2,
        0,
      )
      const pressure =
        (stiffness[element] * slopes) / inner(tangent, tangent) -
        toEigenvalue(frequency) * density[element] * (values[0] ** 2 + values[1] ** 2)
      const factor = (weights[step] * pressure) / (8 * Math.PI ** 2 * frequency)
      return { point: [map[0], map[1]], force: [factor * normal[0], factor * normal[1]] }
    }

    return edges
      .filter(({ key }) => interfaces.has(key))
      .flatMap(({ element, edge }) => Array.from(weights, (_, step) => forceAt(element, edge, step)))
  })
}
