import type { z } from 'zod'
import { evenCells } from '../../geometry/grid-cells'
import { place } from '../../geometry/place'
import { domainReference } from '../../geometry/schema'
import { choice, either, formula, group, integer, list, number, variant, vector } from '../../schema/builders'

const port = group(
  {
    label: 'Port',
    summary: { direction: '', side: '', center: 'at', speed: 'speed' },
    example: { side: 'left', direction: 'in', width: 0.2, speed: 1 },
  },
  {
    side: choice(
      { label: 'Side', help: 'Left is x = 0, bottom is y = 0 and, in 3D, back is z = 0.' },
      { left: 'Left', right: 'Right', bottom: 'Bottom', top: 'Top', back: 'Back', front: 'Front' },
    ),
    direction: choice(
      { label: 'Direction', help: 'Whether the fluid enters or leaves here.' },
      { in: { label: 'Inlet', aliases: ['inlet'] }, out: { label: 'Outlet', aliases: ['outlet'] } },
    ),
    center: either(
      {
        label: 'Centre',
        help: 'The position along the side. In 3D, the two coordinates that vary on the face, in the order x, y, z.',
        unit: 'length',
        automatic: 'the middle of the side',
      },
      [
        number({ label: 'Along the side', unit: 'length' }),
        vector({ label: 'On the face', unit: 'length', entries: ['first', 'second', 'third'] }),
      ],
    ).optional(),
    width: number({
      label: 'Width',
      help: 'A port in 3D is round, and this is its diameter.',
      unit: 'length',
      above: 0,
      automatic: 'twice the radius, or the whole side',
    }).optional(),
    radius: number({
      label: 'Radius',
      help: 'In place of the width.',
      unit: 'length',
      above: 0,
      automatic: 'half the width',
      advanced: true,
    }).optional(),
    speed: number({
      label: 'Mean speed',
      help: 'The profile across the port is a parabola with this mean.',
      unit: 'speed',
      above: 0,
    }).default(1),
  },
)

const bodyForce = group(
  {
    label: 'Body force',
    summary: { density: '', at: '' },
    example: { at: { x: 0.5, y: 0.5 }, radius: 0.1, density: [150, 0] },
  },
  {
    at: place({ label: 'Region' }).prefault({}),
    radius: number({
      label: 'Radius',
      help: 'The force also acts this far from the region: a point and a radius make a disc or a ball.',
      unit: 'length',
      min: 0,
    }).default(0),
    density: vector({ label: 'Force per volume', help: 'It pushes the fluid.', unit: 'forceDensity' }),
  },
)

const stepping = {
  step: number({
    label: 'Time step',
    help: 'In the pseudo-time of the design. Large steps reach the optimum soonest.',
    above: 0,
    advanced: true,
    automatic: '100, scaled to the box and fluid',
    example: 100,
  }).optional(),
  stabilizer: number({
    label: 'Stabilizer',
    help: 'ξ damps each step. From 0.5 up, no first-order step can raise the objective.',
    min: 0.25,
    advanced: true,
  }).default(0.5),
  bounds: choice(
    {
      label: 'Bounds',
      help: 'Without bounds φ falls below 0, and the negative Brinkman term drives the fluid.',
      advanced: true,
    },
    { box: 'Keep φ from 0 to 1', none: 'None, as published' },
  ).default('box'),
}

const method = variant(
  'name',
  { label: 'Method', help: 'The time scheme of the design’s gradient flow.', defaultOption: 'first-order' },
  {
    'first-order': group(
      { label: 'First order', help: 'Quickest, and never raises the objective.' },
      stepping,
    ),
    'second-order': group(
      { label: 'Second order', help: 'Follows the path accurately, with several flow solves in a step.' },
      {
        ...stepping,
        innerTolerance: number({
          label: 'Inner tolerance',
          help: 'A step ends when the mean squared change of design and flow in a pass is below this.',
          above: 0,
          advanced: true,
        }).default(1e-5),
      },
    ),
    decoupled: group(
      {
        label: 'Decoupled',
        help: 'Second order with one flow solve in a step. It may raise the objective at times.',
      },
      stepping,
    ),
  },
)

export const flowSchema = group(
  { label: 'Fluid topology optimization' },
  {
    geometry: domainReference({
      label: 'Geometry',
      help: 'Solid shapes are fixed obstacles, and void shapes stay fluid.',
    }),
    cells: vector({
      label: 'Cells',
      help: 'The number of cells along each axis. Keep them nearly square.',
      integer: true,
      min: 4,
      automatic: 'as many as 96², or 32³',
      example: [96, 96],
    }).optional(),
    ports: list(port, { label: 'Ports', help: 'As much must flow out as flows in.', maxLength: 100 }),
    bodyForces: list(bodyForce, {
      label: 'Body forces',
      help: 'Forces on the fluid in a region, such as that of a pump.',
      maxLength: 100,
    }).default([]),
    viscosity: number({
      label: 'Viscosity',
      help: 'The dynamic viscosity μ.',
      unit: 'viscosity',
      above: 0,
    }).default(1),
    density: number({
      label: 'Density',
      help: 'Only for the Reynolds number, which tells whether the flow is slow enough.',
      unit: 'massDensity',
      above: 0,
      automatic: 'no Reynolds number',
      example: 1,
    }).optional(),
    solidVolume: number({
      label: 'Solid volume',
      help: 'The wanted volume of solid, obstacles included: an area in 2D. It is not a fraction.',
      min: 0,
      automatic: '55 % of the box',
      example: 0.55,
    }).optional(),
    volumePenalty: number({
      label: 'Volume penalty',
      help: 'β: a larger one brings the solid volume nearer its target. With 0, all solid vanishes.',
      min: 0,
      automatic: '2000, scaled to the box and fluid',
      example: 2000,
    }).optional(),
    drag: number({
      label: 'Brinkman penalization',
      help: 'α, the inverse permeability with which the solid resists the flow. The flow leaks a depth √(μ/α) into it. Use 100 to 10 000 times μ/L², for a box of side L.',
      above: 0,
      automatic: '200, scaled to the box and fluid; more if a port is cut off',
      example: 200,
    }).optional(),
    perimeterWeight: number({
      label: 'Perimeter weight',
      help: 'γ: each unit of wall costs 0.118 γ, so a larger one gives shorter, smoother walls.',
      above: 0,
      automatic: '10, scaled to the box and fluid',
      example: 10,
    }).optional(),
    interfaceWidth: number({
      label: 'Interface width',
      help: 'ε: from 0.7 to 3 cells. Hold it fixed when comparing grids.',
      unit: 'length',
      above: 0,
      automatic: '0.96 cells',
      example: 0.01,
      advanced: true,
    }).optional(),
    obstaclePenalty: number({
      label: 'Obstacle penalty',
      help: 'λ: enforces obstacles by a penalty, as published, so that they can erode a little.',
      above: 0,
      automatic: 'obstacles are fixed exactly',
      example: 10_000,
      advanced: true,
    }).optional(),
    start: formula({
      label: 'Initial design',
      help: '1 is solid and 0 is fluid. Different initial designs can end in different local optima.',
      variables: ['x', 'y', 'z'],
      automatic: 'straight channels from inlets to outlets',
      example: 'abs(y - 0.5) > 0.25',
    }).optional(),
    startNoise: number({
      label: 'Noise in the initial design',
      help: 'Each cell starts up to this far from its value, at random.',
      min: 0,
      max: 1,
      advanced: true,
    }).default(0),
    seed: integer({ label: 'Random seed', help: 'Chooses the noise.', advanced: true }).default(1),
    method: method.prefault({ name: 'first-order' }),
    maxIterations: integer({
      label: 'Maximum iterations',
      help: 'With 0, the initial design is analysed and not changed.',
      min: 0,
      max: 1e6,
      automatic: '1000, or as many as reach the end time',
      example: 500,
    }).optional(),
    tolerance: number({
      label: 'Tolerance',
      help: 'Stop when the objective changes by less than this fraction in each of five steps. Shorter steps than the automatic ones must change it less in proportion.',
      min: 0,
      advanced: true,
    }).default(1e-7),
    endTime: number({
      label: 'End time',
      help: 'Run to this pseudo-time, whatever the tolerance.',
      above: 0,
      automatic: 'run until the design converges',
      example: 3,
      advanced: true,
    }).optional(),
    compareWith: choice(
      {
        label: 'Compare with',
        help: 'Repeats a run to an end time, and gives the root mean square differences of its fields.',
        automatic: 'no comparison',
        advanced: true,
      },
      { 'finer-grid': 'Half the grid spacing', 'shorter-step': 'Half the time step' },
    ).optional(),
  },
)

export type FlowInput = z.output<typeof flowSchema>
export type Port = FlowInput['ports'][number]

export function flowCells({ cells, geometry: { size } }: FlowInput): number[] {
  return cells ?? evenCells(size, size.length === 2 ? 96 ** 2 : 32 ** 3)
}

export function boxVolume({ geometry }: FlowInput): number {
  return geometry.size.reduce((product, length) => product * length)
}
