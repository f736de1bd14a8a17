import type { z } from 'zod'
import type { Problem } from '../../core/problem'
import { choice, flag, group, number, pair } from '../../schema/builders'
import { cellsOf, type ElasticInput } from '../shared/elasticity/fields'
import {
  boundaryFields,
  checkHoles,
  holesField,
  mmaCitation,
  seedField,
  voidStiffnessField,
} from '../shared/elasticity/methods'

export const meshlessMethod = group(
  {
    label: 'Meshless',
    help: 'For large movements, in 2D: one cloud of nodes carries the shape and its motion.',
  },
  {
    holes: holesField(3),
    kinematics: choice(
      {
        label: 'Kinematics',
        help: 'Large displacements are geometrically nonlinear. Linear kinematics hold only while the movement is small.',
      },
      { nonlinear: 'Large displacements', linear: 'Linear' },
    ).default('nonlinear'),
    nodes: pair({
      label: 'Nodes',
      integer: true,
      min: 2,
      help: 'Nodes along each axis. The cells serve only to integrate over.',
      automatic: 'the corners of the cells',
      example: [61, 31],
      advanced: true,
    }).optional(),
    jitter: number({
      label: 'Node jitter',
      min: 0,
      max: 0.45,
      help: 'Moves each node at random by up to this fraction of their spacing.',
      advanced: true,
    }).default(0),
    seed: seedField,
    supportSize: number({
      label: 'Support size',
      above: 0,
      max: 4,
      help: "Half the width of a node's reach, in node spacings. From 1.5 to 3, and at least 2 if scattered.",
      advanced: true,
    }).default(2),
    weight: choice(
      { label: 'Weight function', help: 'The weight function of moving least squares.', advanced: true },
      { cubic: 'Cubic spline', quartic: 'Quartic spline', exponential: 'Exponential' },
    ).default('cubic'),
    shape: choice(
      {
        label: 'Level set between nodes',
        help: 'Bilinear needs the nodes on the corners of the cells.',
        advanced: true,
      },
      { meshless: 'Moving least squares', bilinear: 'Bilinear' },
    ).default('meshless'),
    step: choice(
      {
        label: 'Heaviside function',
        help: "The step from void to solid. With the paper's sharp one, a run seldom converges.",
        advanced: true,
      },
      { smooth: 'Smooth', sharp: 'Sharp' },
    ).default('smooth'),
    fading: flag({
      label: 'Energy interpolation',
      help: 'Fades large-displacement terms out in void, which would otherwise collapse.',
      advanced: true,
    }).default(true),
    ...boundaryFields,
    newtonTolerance: number({
      label: 'Newton tolerance',
      min: 1e-10,
      max: 0.01,
      help: 'Equilibrium is reached when a correction is this small beside the displacement.',
      advanced: true,
    }).default(1e-4),
    voidStiffness: voidStiffnessField(1e-3),
  },
)

export type MeshlessMethod = z.output<typeof meshlessMethod> & { name: 'meshless' }

export function nodesOf(input: ElasticInput, { nodes }: MeshlessMethod): number[] {
  return nodes ?? cellsOf(input).map((count) => count + 1)
}

export function checkMeshless(input: ElasticInput, method: MeshlessMethod): Problem[] {
  if (input.geometry.size.length === 3)
    return [
      {
        field: 'method.name',
        problem: 'The meshless method is 2D only.',
        remedy: 'Choose SIMP ("density") or the level set ("level-set").',
      },
    ]
  const problems = checkHoles(input, method.holes)
  const cells = cellsOf(input)
  const nodes = nodesOf(input, method)
  if (
    method.shape === 'bilinear' &&
    (method.jitter > 0 || nodes.some((count, axis) => count !== cells[axis] + 1))
  ) {
    const problem = 'A bilinear level set needs the nodes on the corners of the cells.'
    problems.push({
      field: 'method.shape',
      problem,
      remedy: 'Choose moving least squares ("meshless"), or remove the nodes and the jitter.',
    })
  }
  if (nodes.some((count, axis) => count - 1 > 2 * cells[axis])) {
    const problem = 'The cells are too few to integrate over so many nodes.'
    problems.push({ field: 'method.nodes', problem, remedy: 'Use about one cell for each node.' })
  }
  return problems
}

export function describeMeshless(input: ElasticInput, method: MeshlessMethod) {
  const summary =
    `${nodesOf(input, method).join(' × ')} nodes carry both the level set and the displacements, by moving least ` +
    `squares (element-free Galerkin). ` +
    (method.kinematics === 'linear'
      ? 'Displacements are taken to be small.'
      : "Equilibrium is found in the deformed shape by Newton's method, for a St Venant–Kirchhoff material.") +
    ` The level set is optimized by ${method.optimizer.toUpperCase()}, with adjoint gradients.`
  const paper =
    'Z. Luo, N. Zhang and T. Wu, "Design of compliant mechanisms using meshless level set methods" (2012)'
  return { summary, citations: [paper, mmaCitation] }
}
