import { abs, subtract, type Complex } from '@/model/core/complex'
import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import type { SuperlatticeInput } from '@/model/kinds/superlattice/schema'
import { judgeAccuracy } from '@/solver/accuracy'
import { follow } from '@/solver/generators'
import { endEigenvalues, isSymmetric, type Line } from '@/solver/physics/scattering/line-elements'
import { spread } from '@/solver/physics/scattering/sweep'
import { defineSolver, type Progress, type SolveOptions, type Solving } from '@/solver/solver'
import { mediumFigure, pointFigures, productFigure, statesFigure, windowFigures } from './figures'
import { balanced, halfWaves, buildLines, samplePoints, type Lines } from './lines'
import { floquetAt, impedanceAt, productImpedance, settledSteps, periodStride } from './monodromy'
import { boundStatesIn, findStopBands, type Range, type Stepped } from './states'

/** The product converges far more slowly than the integration, so it has a tolerance of its own. */
const productTolerance = 1e-5

function check(input: SuperlatticeInput): void {
  const { right, left, well } = buildLines(input)
  if (input.method.name === 'product' && !isSymmetric(right)) {
    throw new InputError({
      field: 'method',
      problem: 'The product formula needs a period with mirror symmetry, and this medium has none.',
      remedy: 'Use the monodromy method, or move the surface to a point of symmetry.',
      fix: { label: 'Use the monodromy method', value: { name: 'monodromy' } },
    })
  }
  for (const line of well ? [right, left, well] : [right]) {
    const count = Math.round(halfWaves(line, input.window[1]))
    if (count <= (line === well ? 1000 : 150)) continue
    throw new InputError({
      field: 'window',
      problem: `This is too large: it reaches about ${count} ${line === well ? 'states of the well' : 'bands'}.`,
      remedy: 'Lower its upper end.',
    })
  }
}

function discretizeLines(
  lines: Lines,
  probes: Complex[],
  top: number,
  tolerance: number,
): Stepped & { error: number } {
  // Zeros are counted by changes of sign, so a step must be well under half a wave.
  const settle = (line: Line) =>
    settledSteps(line, probes, 16 + Math.ceil(8 * halfWaves(line, top)), tolerance)
  const right = settle(lines.right)
  const left = lines.left === lines.right ? right : settle(lines.left)
  const well = lines.well && lines.well.breaks.length > 1 ? settle(lines.well) : { steps: [], error: 0 }
  return {
    right: right.steps,
    left: left.steps,
    well: well.steps,
    error: Math.max(right.error, left.error, well.error),
  }
}

/** What has been found so far, which is also the checkpoint. */
type Findings = {
  stopBands: Range[]
  /** Where a well can bind states: both media have a stop band. */
  sharedBands: Range[]
  states: number[]
  exact: ReturnType<typeof impedanceAt>[]
}

function* findBands(lines: Lines, stepped: Stepped, window: number[]): Generator<void, Findings, void> {
  const stopBands = yield* findStopBands(lines.right, stepped.right, window)
  const findings = { stopBands, sharedBands: [], states: [], exact: [] }
  if (!lines.well) return findings
  const others =
    lines.left === lines.right ? stopBands : yield* findStopBands(lines.left, stepped.left, window)
  const overlaps = stopBands.flatMap((one) =>
    others.map((other) => ({ from: Math.max(one.from, other.from), to: Math.min(one.to, other.to) })),
  )
  return { ...findings, sharedBands: overlaps.filter(({ from, to }) => from < to) }
}

/** Adds the bound states and the impedances that are still missing. */
function* complete(
  findings: Findings,
  lines: Lines,
  stepped: Stepped,
  points: Complex[],
): Generator<Progress, void, void> {
  const { sharedBands, states, exact } = findings
  const checkpoint = () => structuredClone(findings)
  for (const range of sharedBands) {
    yield* follow(boundStatesIn(stepped, range, states), () => ({
      message: `Bound state ${states.length}`,
      checkpoint,
    }))
  }
  for (const z of points.slice(exact.length)) {
    exact.push(impedanceAt(lines.right, stepped.right, z))
    if (exact.length % 100 === 0)
      yield {
        fraction: exact.length / points.length,
        message: `z ${exact.length} of ${points.length}`,
        checkpoint,
      }
  }
}

function* solve(input: SuperlatticeInput, { resume }: SolveOptions): Solving {
  const { window, tolerance, method } = input
  const given = buildLines(input)
  const lines = balanced(given, window)
  const points = samplePoints(input)
  const ends = window.map((end): Complex => [end, 0])
  const stepped = discretizeLines(
    lines,
    [...ends, points.reduce((a, b) => (abs(a) > abs(b) ? a : b))],
    window[1],
    tolerance,
  )
  const findings =
    (structuredClone(resume) as Findings | undefined) ??
    (yield* follow(findBands(lines, stepped, window), () => ({ message: 'Finding the stop bands' })))
  yield* complete(findings, lines, stepped, points)
  const { stopBands, exact } = findings
  const states = lines.well && findings.states
  const factors = method.name === 'product' ? method.factors : -1
  const eigenvalues = endEigenvalues(lines.right, Math.max(12, factors + 1))
  const impedances = points.map((z, i) =>
    factors < 0 ? exact[i].impedance : productImpedance(lines.right, eigenvalues, factors, z),
  )
  const multipliers = exact.map(({ multiplier }) => multiplier)
  const edges = stopBands.flatMap(({ from, to }) => [from, to]).filter((edge) => !window.includes(edge))
  const isAtEdge = (z: Complex) =>
    edges.some((edge) => Math.hypot(z[0] - edge, z[1]) < 1e-7 * (window[1] - window[0]))
  const compared = spread(
    [...points.keys()].filter((i) => !isAtEdge(points[i])),
    200,
  )
  const productErrors = Array.from({ length: factors + 1 }, (_, count) =>
    Math.max(
      1e-16,
      ...compared.map(
        (i) =>
          abs(subtract(productImpedance(lines.right, eigenvalues, count, points[i]), exact[i].impedance)) /
          (abs(exact[i].impedance) || 1),
      ),
    ),
  )
  const productError = productErrors.at(-1)
  const isFine = [stepped.left, stepped.right].some((steps) => periodStride(steps, ends[0]) < 1e-3)
  const verdict = judgeAccuracy([
    {
      of: 'the integration',
      error: stepped.error,
      tolerance,
      remedy: isFine
        ? 'The period is so much shorter than the wavelength that rounding sets the limit. Accept a larger tolerance.'
        : 'Smooth the formulas, give the medium as layers, or accept a larger tolerance.',
    },
    {
      of: 'the product',
      error: productError ?? 0,
      tolerance: Math.max(tolerance, productTolerance),
      remedy: 'Use more product terms or, for layers, the monodromy method.',
    },
  ])
  const drawn = discretizeLines(lines, ends, window[1], 1e-7)
  const edgePoint = points.find(isAtEdge)
  return {
    status: verdict.status,
    results: {
      boundStates: states,
      boundStateFactors: states?.map((z) =>
        [stepped.left, stepped.right].map((steps) => floquetAt(steps, [z, 0]).multiplier[0]),
      ),
      stopBands,
      impedance: impedances,
      multipliers,
      errorEstimate: stepped.error,
      productError,
      neumannEigenvalues: eigenvalues.neumann,
      dirichletEigenvalues: eigenvalues.dirichlet,
      z: points,
    },
    figures: [
      ...(states?.length ? [statesFigure(stepped, states)] : []),
      ...windowFigures(lines, drawn.right, window, stopBands, states ?? []),
      mediumFigure(given),
      ...(factors < 0 ? [] : [productFigure(productErrors)]),
      ...pointFigures(input, points, impedances, multipliers),
    ],
    arrays: {
      impedance: { shape: [points.length], data: Float64Array.from(impedances.flat()), complex: true },
    },
    warnings: [
      ...verdict.warnings,
      ...(edgePoint
        ? [
            `z = ${formatNumber(edgePoint[0], 8)} lies at a band edge, where the impedance may vanish or have no bound.`,
          ]
        : []),
    ],
    evidence: [
      `A period takes ${stepped.right.length} steps, and halving them shows a relative error of about ${formatNumber(stepped.error, 2)}.`,
      ...(states
        ? [
            `The Prüfer angle counts ${states.length} bound states in the window, and each was found by bisection.`,
          ]
        : []),
    ],
  }
}

export default defineSolver<SuperlatticeInput>({
  estimate({ z }) {
    const count = Array.isArray(z) ? z.length : typeof z === 'object' ? z.count * z.rows : 201
    return { unknowns: count, bytes: 110e6 + 1000 * count, seconds: 0.3 + 2e-4 * count, field: 'z' }
  },
  check,
  solve,
  inspect: { live: (input) => ({ figures: [mediumFigure(buildLines(input))] }) },
})
