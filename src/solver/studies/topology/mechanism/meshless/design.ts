// Luo, Zhang and Wu's level set: Φ = Σ N_I φ_I on the nodes that carry the displacements too.
import type { MeshlessMethod } from '@/model/kinds/mechanism/meshless'
import { evenHoles } from '@/model/kinds/shared/elasticity/methods'
import { cellMeans } from '@/solver/mesh/cell-material'
import { cornerOffsets, firstCorners } from '@/solver/mesh/nodes'
import type { Arena } from '@/solver/numerics/heap'
import type { Design, Realization } from '@/solver/optimize/design'
import { chain, passiveCells, pointwise, type DesignMap } from '@/solver/optimize/maps'
import { sharpStep, smoothStep, smoothStepSlope } from '@/solver/optimize/smooth-step'
import type { Body } from '@/solver/physics/elasticity/body'
import { startLevels } from '../../layout/starts'
import { cellPoints, type Quadrature } from './quadrature'
import { interpolate } from './quadrature.wasm'

/** The paper's stand-in for the slope of a sharp step, two node spacings wide. */
const wideSlope = (level: number) => 1.5 / (Math.PI * (1 + (1.5 * level) ** 2))

/** The tables that take Φ from each cell's corners alone. */
function bilinearLayout(arena: Arena, { grid }: Body): Quadrature['layout'] {
  const corners = cornerOffsets(grid.cells)
  const nodes = [...firstCorners(grid.cells)].flatMap((first) => corners.map((offset) => first + offset))
  const table = cellPoints.flatMap(({ at: [x, y] }) => [(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y])
  const nodeStarts = arena.integers(Array.from({ length: grid.count + 1 }, (_, cell) => 4 * cell))
  return [
    grid.count,
    nodeStarts,
    arena.integers(nodes),
    arena.integers(grid.count),
    arena.doubles(table.flatMap((value) => [value, 0, 0])),
  ]
}

export function meshlessDesign(
  arena: Arena,
  body: Body,
  quadrature: Quadrature,
  method: MeshlessMethod,
): Design {
  const { grid, roles } = body
  const { cloud } = quadrature
  const layout = method.shape === 'bilinear' ? bilinearLayout(arena, body) : quadrature.layout
  const shares = cellPoints.map(({ share }) => share)
  const nodal = arena.doubles(cloud.count)
  const atPoints = arena.doubles(shares.length * grid.count)
  const [step, slope, penalty] =
    method.step === 'smooth' ? [smoothStep, smoothStepSlope, 2] : [sharpStep, wideSlope, 1]

  function start(): Float64Array {
    const levelAt = startLevels(body, method.holes ?? evenHoles(grid.size, 3), Math.max(...cloud.spacing))
    const [xs, ys] = cloud.positions
    return xs.map((x, node) => levelAt([x, ys[node]]))
  }

  const passive = passiveCells(roles)
  const toLevels: DesignMap = {
    apply(variables) {
      nodal.set(variables)
      interpolate(false, ...layout, nodal, atPoints)
      return atPoints.slice()
    },
    pullBack(gradient) {
      atPoints.set(gradient)
      interpolate(true, ...layout, nodal.fill(0), atPoints)
      return nodal.slice()
    },
  }

  function realize(variables: Float64Array): Realization {
    const toDensity = chain(pointwise(step, slope), passive)
    const levels = toLevels.apply(variables)
    const { pullBack } = chain(toLevels, toDensity)
    return {
      density: toDensity.apply(levels),
      interpolation: { penalty, floor: method.voidStiffness },
      pullBack,
      volumeGradient: () => pullBack(levels.map((_, point) => shares[point % shares.length] / grid.count)),
      sharp: () => passive.apply(levels.map(sharpStep)),
      levels: () => cellMeans(levels, { shares }),
    }
  }

  return { bounds: [-1, 1], start, stageLengths: [Infinity], realize }
}
