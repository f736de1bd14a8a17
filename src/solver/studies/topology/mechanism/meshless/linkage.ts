import { scaled, shifted } from '@/model/geometry/space'
import type { MeshlessMethod } from '@/model/kinds/mechanism/meshless'
import { cellMeans, type Interpolation } from '@/solver/mesh/cell-material'
import { nodeCount, nodePosition } from '@/solver/mesh/nodes'
import type { Arena } from '@/solver/numerics/heap'
import type { Body, Contact } from '@/solver/physics/elasticity/body'
import type { Ports } from '@/solver/physics/elasticity/contacts'
import { supportDirections } from '@/solver/physics/elasticity/held-nodes'
import { patchesOf } from '@/solver/physics/elasticity/places'
import { pointForces } from '@/solver/physics/elasticity/tractions'
import type { Linkage, Pose } from '../linkage'
import type { Cloud } from './cloud'
import { Equilibrium, type Gauge, type Spring } from './equilibrium'
import { cellPoints, pointsOn, type Quadrature, type WeightedPoint } from './quadrature'

/** A support's stiffness along one cell's edge, over E times the thickness. */
export const supportPenalty = 1e5

/** Σ f·u over some points, each with its own f. */
function workGauge(cloud: Cloud, forces: { point: number[]; force: number[] }[]): Gauge {
  const gauge: Gauge = new Map()
  for (const { point, force } of forces) {
    for (const [node, share] of cloud.sharesAt(point)) {
      for (const axis of [0, 1]) {
        if (force[axis]) gauge.set(2 * node + axis, (gauge.get(2 * node + axis) ?? 0) + force[axis] * share)
      }
    }
  }
  return gauge
}

/** The mean displacement over some points, along a vector. */
export function gaugeOf(cloud: Cloud, points: WeightedPoint[], vector: number[]): Gauge {
  const total = points.reduce((sum, { weight }) => sum + weight, 0)
  return workGauge(
    cloud,
    points.map(({ point, weight }) => ({ point, force: scaled(vector, weight / total) })),
  )
}

function portGauge({ input, grid, roles, surfaces }: Body, cloud: Cloud, port: Contact): Gauge {
  if (port.at.on === undefined)
    return gaugeOf(cloud, pointsOn(patchesOf(port.at, grid, roles), grid), port.vector)
  const points = surfaces.pointsOn(port.at)
  const forces = pointForces(points, port, input.geometry, input.material.thickness)
  return workGauge(
    cloud,
    points.map(({ position }, index) => ({ point: position.slice(0, 2), force: forces[index] })),
  )
}

/** For each support, its springs and the direction of each. */
function supportSprings(
  { input, grid, roles, surfaces }: Body,
  cloud: Cloud,
): (Spring & { direction: number[] })[][] {
  const stiffness = supportPenalty * input.material.E * input.material.thickness
  const springsAt = (point: WeightedPoint, directions: number[][]) =>
    directions.map((direction) => ({
      gauge: gaugeOf(cloud, [point], direction),
      stiffness: stiffness * point.weight,
      direction: direction.slice(0, 2),
    }))
  return input.supports.map((support) => {
    const directionsAt = supportDirections(support, input.geometry)
    if (support.at.on === undefined)
      return pointsOn(patchesOf(support.at, grid, roles), grid).flatMap((point) =>
        springsAt(point, directionsAt()),
      )
    return surfaces.pointsOn(support.at).flatMap((own) => {
      const point = { point: own.position.slice(0, 2), weight: own.weight / Math.max(...grid.spacing) }
      return springsAt(point, directionsAt(own))
    })
  })
}

/** Large displacements, by element-free Galerkin. */
export function meshlessLinkage(
  arena: Arena,
  body: Body,
  ports: Ports,
  quadrature: Quadrature,
  method: MeshlessMethod,
): Linkage {
  const { grid, input } = body
  const { cloud } = quadrature
  const [inlet, outlet] = ports.contacts.map((port) => portGauge(body, cloud, port))
  const supports = supportSprings(body, cloud)
  const springs = [
    ...supports.flat(),
    { gauge: inlet, stiffness: ports.inputSpring },
    { gauge: outlet, stiffness: ports.outputSpring },
  ]
  const equilibrium = new Equilibrium(arena, quadrature, input.material, springs, method.newtonTolerance)
  const { u, stiffness, fade } = equilibrium
  const forces = new Float64Array(u.length).map((_, unknown) => ports.force * (inlet.get(unknown) ?? 0))
  const shares = cellPoints.map(({ share }) => share)
  const atGridNodes = Array.from({ length: nodeCount(grid.cells) }, (_, node) =>
    cloud.sharesAt(nodePosition(grid, node)),
  )
  const isNonlinear = method.kinematics === 'nonlinear'
  const fades = isNonlinear && method.fading
  const stiffnessRates = new Float64Array(stiffness.length)
  const fadeRates = new Float64Array(stiffness.length)

  function distribute(density: Float64Array, { penalty, floor }: Interpolation): void {
    for (let point = 0; point < density.length; point++) {
      const power = penalty === 2 ? density[point] : density[point] ** (penalty - 1)
      stiffness[point] = floor + (1 - floor) * power * density[point]
      stiffnessRates[point] = (1 - floor) * penalty * power
      fade[point] = fades ? power * density[point] : Number(isNonlinear)
      fadeRates[point] = fades ? penalty * power : 0
    }
  }

  function displacement(): Float64Array {
    const along = (axis: number) =>
      atGridNodes.map((nodes) => nodes.reduce((sum, [node, share]) => sum + share * u[2 * node + axis], 0))
    return Float64Array.from([0, 1].flatMap(along))
  }

  return {
    shares,
    guess: u,
    strokes(density, interpolation) {
      distribute(density, interpolation)
      if (!equilibrium.settle(forces)) return undefined
      const responseOf = (gauge: Gauge) => ({
        value: equilibrium.read(gauge),
        gradient: equilibrium.sensitivity(gauge, stiffnessRates, fadeRates),
      })
      return { input: responseOf(inlet), output: responseOf(outlet), converged: true }
    },
    fields: () => ({
      displacements: [displacement()],
      stress: cellMeans(equilibrium.stress(), { shares }),
      reactions: supports.map((own) =>
        own.reduce(
          (sum, spring) => shifted(sum, spring.direction, -spring.stiffness * equilibrium.read(spring.gauge)),
          [0, 0],
        ),
      ),
    }),
    travel(density, interpolation, steps) {
      const guess = u.slice()
      const poses: Pose[] = []
      distribute(density, interpolation)
      u.fill(0)
      for (
        let step = 0;
        step <= steps && (step === 0 || equilibrium.follow(forces, (step - 1) / steps, step / steps));
        step++
      ) {
        const [inputStroke, outputStroke] = [equilibrium.read(inlet), equilibrium.read(outlet)]
        poses.push({
          force: (ports.force * step) / steps,
          inputStroke,
          outputStroke,
          displacement: displacement(),
        })
      }
      u.set(guess)
      return poses
    },
  }
}
