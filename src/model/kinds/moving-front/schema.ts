import type { z } from 'zod'
import { evenCells } from '../../geometry/grid-cells'
import { domainReference } from '../../geometry/schema'
import { choice, flag, formula, group, integer, list, number, variant, vector } from '../../schema/builders'

export const spaceAndTime = ['x', 'y', 'z', 't']

const presets = {
  paper: {
    unknown: 'phase',
    width: 2,
    restoring: 0.5,
    speedForm: 'central',
    advection: 'ceno4',
    stepping: 'euler',
    courant: 0.1,
  },
  sharp: {
    unknown: 'distance',
    width: 0.5,
    restoring: 0.1,
    speedForm: 'upwind',
    advection: 'weno5',
    stepping: 'heun',
    courant: 0.2,
  },
} as const

function settings(preset: (typeof presets)[keyof typeof presets]) {
  return {
    unknown: choice(
      {
        label: 'Interface variable',
        help: 'The signed distance (a level set) keeps thinner shapes; the phase field lets regions far from the front be skipped.',
      },
      {
        phase: { label: 'Phase field φ', aliases: ['phi', 'φ'] },
        distance: { label: 'Signed distance ψ', aliases: ['psi', 'ψ'] },
      },
    ).default(preset.unknown),
    width: number({
      label: 'Interface width',
      help: 'W, in cells: 1 to 4 for the phase, 0.5 to 4 for the distance. Features thinner than 4.2 W blur.',
      min: 0.25,
      max: 32,
    }).default(preset.width),
    restoring: number({
      label: 'Profile relaxation b′',
      help: 'How firmly the front keeps its profile, relative to the maximum speed.',
      above: 0,
      max: 100,
      advanced: true,
    }).default(preset.restoring),
    speedForm: choice(
      {
        label: 'Form of the speed term',
        help: 'How the slope that multiplies the normal speed is found.',
        advanced: true,
      },
      { central: 'Central differences', substituted: 'From the profile', upwind: 'Upwind differences' },
    ).default(preset.speedForm),
    advection: choice(
      { label: 'Advection', help: 'The upwind scheme for the velocity.', advanced: true },
      { ceno4: 'CENO4', weno5: 'WENO5' },
    ).default(preset.advection),
    stepping: choice(
      { label: 'Time stepping', help: 'Euler takes half the work, but adds mass in a flow.', advanced: true },
      { euler: 'Euler', heun: 'Heun' },
    ).default(preset.stepping),
    courant: number({
      label: 'Courant number',
      help: 'The fraction of a cell that the fastest point moves in a step.',
      above: 0,
      max: 1,
      advanced: true,
    }).default(preset.courant),
    step: number({
      label: 'Time step',
      help: 'It must not pass the stability (CFL) limit.',
      unit: 'time',
      above: 0,
      automatic: 'the Courant step, or the bound if smaller',
      advanced: true,
    }).optional(),
  }
}

const method = variant(
  'name',
  { label: 'Method', help: 'A preset of the settings.', automatic: 'paper with curvature, else sharp' },
  {
    paper: group(
      { label: 'Paper', help: 'As published. Best for motion by curvature.' },
      settings(presets.paper),
    ),
    sharp: group({ label: 'Sharp', help: 'Keeps thin shapes and mass in a flow.' }, settings(presets.sharp)),
  },
)

const velocity = list(formula({ label: 'Component', unit: 'speed', variables: spaceAndTime, example: 0 }), {
  label: 'Velocity',
  help: 'The flow that carries the front: a number or a formula in x, y, z and t for each axis.',
  unit: 'speed',
  minLength: 2,
  maxLength: 3,
  entries: ['x', 'y', 'z'],
  automatic: 'no flow',
  example: [1, 0],
  presets: () => [
    { label: 'Uniform', value: [1, 0] },
    { label: 'Rotation', value: ['2*y - 1', '1 - 2*x'] },
    { label: 'Vortex', value: ['sin(pi*x)^2*sin(2*pi*y)', '-sin(pi*y)^2*sin(2*pi*x)'] },
  ],
})

export const frontSchema = group(
  { label: 'Moving front' },
  {
    geometry: domainReference({ label: 'Geometry', help: 'Its solid shapes are the inside at time 0.' }),
    cells: vector({
      label: 'Cells',
      help: 'The number of cells along each axis. Keep them nearly square.',
      integer: true,
      min: 4,
      automatic: 'as many as 128², or 64³',
      example: [128, 128],
    }).optional(),
    sides: choice(
      {
        label: 'Boundary conditions',
        help: 'At a plane of symmetry the front is mirrored. What leaves a periodic side returns at the opposite one.',
      },
      { mirrored: 'Symmetry', periodic: 'Periodic' },
    ).default('mirrored'),
    start: formula({
      label: 'Initial condition',
      help: 'The inside is where this is positive or true. It replaces the drawing.',
      variables: ['x', 'y', 'z'],
      automatic: 'the solid shapes',
      example: 'y < 0.5 + 0.1*cos(2*pi*x)',
    }).optional(),
    startProfile: choice(
      { label: 'Initial profile', help: 'A step from −1 to 1 is for the phase only.', advanced: true },
      { smooth: 'From the distance', step: 'A step' },
    ).default('smooth'),
    normalSpeed: formula({
      label: 'Normal speed',
      help: 'The speed of growth, a. A negative one shrinks the shape.',
      unit: 'speed',
      variables: spaceAndTime,
    }).default('0'),
    curvature: formula({
      label: 'Curvature coefficient',
      help: 'b: the front retreats at b times the sum of its curvatures, which rounds and shrinks it.',
      unit: 'diffusivity',
      variables: spaceAndTime,
    }).default('0'),
    velocity: velocity.optional(),
    streamFunction: formula({
      label: 'Stream function',
      help: 'In place of a velocity: s gives the flow (∂s/∂y, −∂s/∂x), which keeps areas.',
      unit: 'diffusivity',
      variables: spaceAndTime,
      automatic: 'none',
      example: '(sin(pi*x)*sin(pi*y))^2/pi',
      advanced: true,
    }).optional(),
    reverseAt: number({
      label: 'Reverse the flow at',
      help: 'From this time on, the velocity has the opposite sign.',
      unit: 'time',
      above: 0,
      automatic: 'never',
      example: 0.5,
    }).optional(),
    endTime: number({
      label: 'End time',
      help: 'The run ends sooner if the front vanishes.',
      unit: 'time',
      above: 0,
    }).default(1),
    snapshots: integer({
      label: 'Snapshots',
      help: 'The frames of the animation after the first.',
      min: 1,
      max: 200,
    }).default(24),
    steadyTolerance: number({
      label: 'Steady-state tolerance',
      help: 'Stop when no value of the phase changes by more than this in a step.',
      above: 0,
      automatic: 'run to the end time',
      example: 1e-6,
      advanced: true,
    }).optional(),
    exactFront: formula({
      label: 'Exact front',
      help: 'For the position error: positive or true inside the exact front at time t.',
      variables: spaceAndTime,
      automatic: 'not known',
      example: 'hypot(x - 0.5, y - 0.5) < 0.15 + t',
      advanced: true,
    }).optional(),
    returnsToStart: flag({
      label: 'Should end where it starts',
      help: 'Takes the initial condition as the exact front at the end time.',
      advanced: true,
    }).default(false),
    method: method.optional(),
  },
)

export type FrontInput = z.output<typeof frontSchema>
export type FrontMethod = NonNullable<FrontInput['method']>

export function frontCells({ cells, geometry: { size } }: FrontInput): number[] {
  return cells ?? evenCells(size, size.length === 2 ? 128 ** 2 : 64 ** 3)
}

export function frontMethod(input: FrontInput): FrontMethod {
  return input.method ?? method.parse({ name: Number(input.curvature) === 0 ? 'sharp' : 'paper' })
}
