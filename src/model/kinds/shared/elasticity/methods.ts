// The methods that both structures and mechanisms offer.
import type { z } from 'zod'
import { formatNumber, roundToDigits } from '../../../core/format'
import type { Problem } from '../../../core/problem'
import { checkAxisCount } from '../../../geometry/grid-cells'
import { choice, flag, group, integer, number, vector } from '../../../schema/builders'
import { spacingOf, type ElasticInput } from './fields'

export function holesField(across: number) {
  return vector({
    label: 'Initial holes',
    integer: true,
    min: 0,
    max: 200,
    help: 'Round holes along each axis in the initial design. More holes give more members; 0 gives none.',
    automatic: `${across} across the shorter side`,
    example: [2 * across, across],
  }).optional()
}

/** Holes in nearly square tiles, `across` of them along the shorter of x and y. */
export function evenHoles(size: readonly number[], across: number): number[] {
  const pitch = Math.min(size[0], size[1]) / across
  return size.map((length) => Math.max(1, Math.round(length / pitch)))
}

export function penaltyField(exponent: number) {
  const help =
    'The p of SIMP: stiffness is the density to this power, so grey material gives little stiffness for its volume.'
  return number({ label: 'Penalization exponent', min: 1, max: 8, help, advanced: true }).default(exponent)
}

export function voidStiffnessField(share: number) {
  const help = "The ersatz stiffness of void cells, as a fraction of the material's."
  return number({ label: 'Minimum stiffness', min: 1e-12, max: 0.1, help, advanced: true }).default(share)
}

const moveLimit = {
  label: 'Move limit',
  min: 0.001,
  max: 1,
  help: 'The largest change of a variable in one iteration, as a fraction of its range.',
  advanced: true,
}
const optimizer = { label: 'Optimizer', help: 'GCMMA is slower than MMA, and steadier.', advanced: true }
const asymptotes = { mma: 'Moving asymptotes (MMA)', gcmma: 'Globally convergent MMA' }

export const boundaryFields = {
  optimizer: choice(optimizer, asymptotes).default('mma'),
  moveLimit: number(moveLimit).default(0.05),
  volumeStep: number({
    label: 'Volume fraction step',
    above: 0,
    max: 1,
    help: 'The volume constraint tightens by this much in each iteration, from the initial design’s volume. With 1 it applies at once.',
    advanced: true,
  }).default(0.01),
}

export const densityMethod = group(
  {
    label: 'SIMP (density) method',
    help: 'Solid isotropic material with penalization: each cell has a density. Quick and dependable; holes open anywhere.',
  },
  {
    radius: number({
      label: 'Filter radius',
      unit: 'length',
      above: 0,
      help: 'Sets the minimum length scale: members come out about this wide or wider. Left out, it is at most 12 % of the shortest side in 2D, and at least 1.5 cells.',
      automatic: '4 % of the longest side',
    }).optional(),
    projection: choice(
      {
        label: 'Heaviside projection',
        help: 'Pushes the grey edges that the filter leaves towards solid or void, in stages.',
      },
      { none: { label: 'None', aliases: ['off'] }, tanh: 'Tanh', exponential: 'Exponential' },
    ).default('none'),
    filter: choice(
      { label: 'Filter', help: 'How the design is smoothed, against checkerboards.', advanced: true },
      { density: 'Density', sensitivity: 'Sensitivity', pde: { label: 'PDE', aliases: ['helmholtz'] } },
    ).default('density'),
    optimizer: choice(
      { ...optimizer, automatic: 'OC, but MMA for tanh projection and for mechanisms' },
      { oc: 'Optimality criteria (OC)', ...asymptotes },
    ).optional(),
    penalty: penaltyField(3),
    continuation: flag({
      label: 'Penalization continuation',
      help: 'The exponent starts at 1 and rises by 0.25 every 25 iterations. Slower, and it may end in another layout.',
      advanced: true,
    }).default(false),
    sharpness: number({
      label: 'Final projection sharpness β',
      min: 1,
      max: 1024,
      help: 'β starts at 1 and doubles every 50 iterations, or sooner once the design converges.',
      automatic: '32 for tanh, 512 for exponential',
      example: 32,
      onlyWith: { projection: ['tanh', 'exponential'] },
      advanced: true,
    }).optional(),
    threshold: number({
      label: 'Projection threshold η',
      above: 0,
      below: 1,
      help: 'The filtered density that tanh projection takes as the boundary.',
      onlyWith: { projection: ['tanh'], preserveVolume: ['false'] },
      advanced: true,
    }).default(0.5),
    preserveVolume: flag({
      label: 'Volume-preserving projection',
      help: 'Chooses η anew for each design, so that tanh projection neither adds nor removes material.',
      onlyWith: { projection: ['tanh'] },
      advanced: true,
    }).default(false),
    moveLimit: number({ ...moveLimit, automatic: '0.2, or 0.1 for mechanisms', example: 0.2 }).optional(),
    tolerance: number({
      label: 'Tolerance',
      above: 0,
      max: 0.5,
      help: 'The run ends when no variable changes by more than this.',
      advanced: true,
    }).default(0.01),
    voidStiffness: voidStiffnessField(1e-9),
  },
)

export const levelSetMethod = group(
  {
    label: 'Level set',
    help: 'The outline is a contour of a sum of radial basis functions: smooth and crisp.',
  },
  {
    holes: holesField(4),
    kernel: choice(
      { label: 'Kernel', help: "Wendland's function of this smoothness. All give much the same design." },
      { C2: 'C2', C4: 'C4', C6: 'C6' },
    ).default('C4'),
    supportRadius: number({
      label: 'Support radius',
      min: 1,
      max: 20,
      help: 'The reach of each kernel, in knot spacings. From 2 to 5 works best.',
    }).default(3),
    knots: vector({
      label: 'Knots',
      integer: true,
      min: 2,
      help: 'Knots along each axis, the outermost on the edges. Fewer give a simpler outline.',
      automatic: 'the nodes of the grid',
      example: [61, 31],
      advanced: true,
    }).optional(),
    ...boundaryFields,
    penalty: penaltyField(2),
    voidStiffness: voidStiffnessField(1e-6),
  },
)

export const seedField = integer({
  label: 'Random seed',
  help: 'The same seed gives the same random numbers.',
  advanced: true,
}).default(1)

export type DensityMethod = z.output<typeof densityMethod> & { name: 'density' }
export type LevelSetMethod = z.output<typeof levelSetMethod> & { name: 'level-set' }

export function filterRadius(input: ElasticInput, { radius }: DensityMethod): number {
  const { size } = input.geometry
  // A slender domain still needs room for two chords and a web between them.
  const usual = Math.min(0.04 * Math.max(...size), size.length === 2 ? 0.12 * Math.min(...size) : Infinity)
  return radius ?? Math.max(usual, 1.5 * Math.max(...spacingOf(input)))
}

export function checkDensity(input: ElasticInput, method: DensityMethod): Problem[] {
  const problems: Problem[] = []
  const cell = Math.min(...spacingOf(input))
  if (filterRadius(input, method) <= cell) {
    const value = roundToDigits(1.5 * cell, 3)
    problems.push({
      field: 'method.radius',
      problem: `A radius of ${method.radius} reaches no neighbouring cell, so checkerboards can form.`,
      remedy: `Enter more than ${formatNumber(cell, 4)}, or use smaller cells. The radius is a length.`,
      fix: { label: `Use ${value}`, value },
    })
  }
  if (method.filter === 'sensitivity' && method.projection !== 'none') {
    problems.push({
      field: 'method.projection',
      problem: 'The sensitivity filter leaves no filtered density to project.',
      remedy: 'Choose the density or PDE filter, or no projection.',
    })
  }
  return problems
}

/** Two counts serve in 3D too, where they give holes through the whole depth. */
export function checkHoles({ geometry }: ElasticInput, holes: number[] | undefined): Problem[] {
  return geometry.size.length === 2 ? checkAxisCount('method.holes', holes, 2) : []
}

export function checkLevelSet(input: ElasticInput, { holes, knots }: LevelSetMethod): Problem[] {
  return [...checkHoles(input, holes), ...checkAxisCount('method.knots', knots, input.geometry.size.length)]
}

export const mmaCitation = 'K. Svanberg, "The method of moving asymptotes" (1987)'

export function describeDensity(input: ElasticInput, method: DensityMethod) {
  const filter = method.filter === 'pde' ? 'PDE' : method.filter
  const summary =
    `Each cell has a density ρ, and the stiffness ρ^${method.penalty} times the material's (SIMP). ` +
    `A ${filter} filter of radius ${formatNumber(filterRadius(input, method), 4)} sets the minimum length scale` +
    (method.projection === 'none'
      ? '.'
      : `, and ${method.projection} Heaviside projection sharpens the edges in stages.`)
  const citations = [
    'E. Andreassen, A. Clausen, M. Schevenels, B. S. Lazarov and O. Sigmund, "Efficient topology optimization in MATLAB using 88 lines of code" (2011)',
    mmaCitation,
  ]
  if (input.geometry.size.length === 3)
    citations.push(
      'O. Amir, N. Aage and B. S. Lazarov, "On multigrid-CG for efficient topology optimization" (2014)',
    )
  return { summary, citations }
}

export function describeLevelSet({ kernel, supportRadius, optimizer }: LevelSetMethod) {
  const summary =
    `Material is where Φ > 0, and Φ is a sum of Wendland ${kernel} kernels that reach ${supportRadius} knot ` +
    `spacings. Their coefficients are optimized by ${optimizer.toUpperCase()}, with a smoothed Heaviside function from void to solid.`
  const citations = [
    'Z. Luo, L. Tong, M. Y. Wang and S. Wang, "Shape and topology optimization of compliant mechanisms using a parameterization level set method" (2007)',
    mmaCitation,
  ]
  return { summary, citations }
}
