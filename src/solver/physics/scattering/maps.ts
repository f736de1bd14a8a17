// Sommerfeld-to-Sommerfeld maps, after Ehrhardt and Zheng, "Fast Numerical Methods for Waves in Periodic Media".
// On a face, F = −a ∂u + η u travels forward and G = a ∂u + η u travels back, so F + G = 2 η u. Face values are
// scaled by the root of their quadrature weight, so that plain sums of squares are integrals.
import { add, divide, scale, type Complex } from '@/model/core/complex'
import { ComplexMatrix, generalEigen, orthonormalize } from '@/solver/numerics/dense/complex-matrix'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { seededRandom } from '@/solver/numerics/random'

/** G_near = a F_near + b G_far, and F_far = c F_near + d G_far. */
export interface Maps {
  a: ComplexMatrix
  b: ComplexMatrix
  c: ComplexMatrix
  d: ComplexMatrix
}

function mapEach({ a, b, c, d }: Maps, change: (matrix: ComplexMatrix) => ComplexMatrix): Maps {
  return { a: change(a), b: change(b), c: change(c), d: change(d) }
}

/** The same block, entered from its far side. */
export const mirrored = ({ a, b, c, d }: Maps): Maps => ({ a: d, b: c, c: b, d: a })

/** A block that only passes data on: forward by `forward`, and back by its adjoint. */
export function passage(forward: ComplexMatrix): Maps {
  const { arena, rows, columns } = forward
  return {
    a: new ComplexMatrix(arena, columns, columns),
    b: forward.adjoint(),
    c: forward,
    d: new ComplexMatrix(arena, rows, rows),
  }
}

/**
 * The four maps of a cell from its condensed matrix, whose unknowns begin with the `face` values of its near face
 * and of its far face. `response` takes the incoming data of both faces to all those unknowns.
 */
export function cellMaps(
  matrix: ComplexMatrix,
  face: number,
  eta: Complex,
): Maps & { response: ComplexMatrix } {
  const loads = new ComplexMatrix(matrix.arena, matrix.rows, 2 * face).shift([1, 0], 2 * face)
  const response = matrix
    .copy()
    .shift(eta, 2 * face)
    .solve(loads)
  const outgoing = response
    .rowsFrom(0, 2 * face)
    .scaled(scale(eta, 2))
    .shift([-1, 0])
  const part = (row: number, column: number) => outgoing.block(row, column, face, face)
  return { a: part(0, 0), b: part(0, face), c: part(face, 0), d: part(face, face), response }
}

/** F and G on the face that two blocks share, for data that enter at the near end, and at the far end. */
function sharedData(arena: Arena, near: Maps, far: Maps) {
  const [first, second] = [near, far].map((block) => mapEach(block, (matrix) => matrix.within(arena)))
  const echo = ComplexMatrix.identity(arena, first.d.rows).addProduct(first.d, second.a, -1)
  const [nearCount, farCount] = [first.c.columns, second.b.columns]
  const entering = new ComplexMatrix(arena, echo.rows, nearCount + farCount)
  const both = echo.solve(entering.addBlock(0, 0, first.c).addBlock(0, nearCount, first.d.times(second.b)))
  const forward = both.block(0, 0, echo.rows, nearCount)
  const forwardFromFar = both.block(0, nearCount, echo.rows, farCount)
  const backFromFar = second.b.copy().addProduct(second.a, forwardFromFar)
  return { forward, back: second.a.times(forward), forwardFromFar, backFromFar }
}

/** One block after another. They need not be alike. */
export function join(near: Maps, far: Maps): Maps {
  const { arena } = near.a
  return withArena((scratch) => {
    const shared = sharedData(scratch, near, far)
    return {
      a: near.a.copy().addProduct(near.b, shared.back),
      b: near.b.within(arena).times(shared.backFromFar),
      c: far.c.within(arena).times(shared.forward),
      d: far.d.copy(arena).addProduct(far.c, shared.forwardFromFar),
    }
  })
}

/** Orthonormal rows that span those of a matrix to rounding, from random mixtures of them, if they are few. */
function rowSpace(matrix: ComplexMatrix): ComplexMatrix | undefined {
  const random = seededRandom(1)
  for (let count = 24; count < 0.7 * matrix.rows; count *= 2) {
    const mixtures = ComplexMatrix.of(matrix.arena, count, matrix.rows, () => random() - 0.5).times(matrix)
    const { basis } = orthonormalize(mixtures, 1e-13)
    if (basis.rows < count - 3) return basis.rows > 0 ? basis : undefined
  }
  return undefined
}

/** A cell is `front` joined to `back`. `shifted` is `back` joined to `front`: the same period, cut at its waist. */
type Halves = { front: Maps; back: Maps; shifted: Maps }

const knownHalves = new WeakMap<Maps, Halves | undefined>()

/**
 * Fine detail on a face dies out within the cell, so b and c have a low rank. Cut between their factors, the cell
 * repeats with matrices of that size. Undefined if this gains nothing.
 */
function splitAtLowRank(cell: Maps): Halves | undefined {
  if (knownHalves.has(cell)) return knownHalves.get(cell)
  const { arena, rows: face } = cell.a
  const spaces = [cell.b, cell.c].flatMap((matrix) => rowSpace(matrix) ?? [])
  let halves: Halves | undefined
  if (spaces.length === 2) {
    const waist = Math.max(...spaces.map(({ rows }) => rows))
    const [backward, forward] = spaces.map((rows) =>
      new ComplexMatrix(arena, waist, face).addBlock(0, 0, rows),
    )
    const none = new ComplexMatrix(arena, waist, waist)
    const front = { a: cell.a, b: cell.b.times(backward.adjoint()), c: forward, d: none }
    const back = { a: none, b: backward, c: cell.c.times(forward.adjoint()), d: cell.d }
    halves = { front, back, shifted: join(back, front) }
  }
  knownHalves.set(cell, halves)
  return halves
}

/** `count` copies of a block, by doubling: at most 2 log₂ count joins. */
export function repeat(cell: Maps, count: number): Maps {
  if (count === 0) return passage(ComplexMatrix.identity(cell.a.arena, cell.a.rows))
  if (count === 1) return cell
  const halves = splitAtLowRank(cell)
  if (halves) return join(halves.front, join(repeat(halves.shifted, count - 1), halves.back))
  const half = repeat(cell, Math.floor(count / 2))
  // No power gets through any more, and smaller numbers would only slow the products down.
  if (Math.max(half.b.largest(), half.c.largest()) < 1e-100)
    return { ...half, b: half.b.scaled(0), c: half.c.scaled(0) }
  const even = join(half, half)
  return count % 2 ? join(even, cell) : even
}

/** For each block of a chain but its two ends: the data F and G that enter it, one above the other. */
export function incomingData(chain: Maps[]): ComplexMatrix[] {
  const rests = [chain.at(-1)!]
  for (const block of chain.slice(1, -1).reverse()) rests.unshift(join(block, rests[0]))
  let passed = chain[0]
  const faces = rests.map((rest, index) => {
    if (index > 0) passed = join(passed, chain[index])
    return sharedData(passed.a.arena, passed, rest)
  })
  return faces.slice(1).map(({ back }, index) => {
    const { forward } = faces[index]
    const data = new ComplexMatrix(back.arena, forward.rows + back.rows, back.columns)
    return data.addBlock(0, 0, forward).addBlock(forward.rows, 0, back)
  })
}

/**
 * An empty guide or half-space before a chain. `modes` takes face values to the amplitudes of its orthonormal
 * modes, each of which leaves with a ∂ₙu = i · admittance · u. Its own near side is the one wave `incident`, and
 * the amplitudes of the first `reported` outgoing modes.
 */
export function openEnd(
  modes: ComplexMatrix,
  admittances: Complex[],
  eta: Complex,
  reported: number,
  incident?: Complex[],
): Maps {
  const { arena, columns: face } = modes
  // With Λ = Σ −i · admittance · φ φ†, the condition is a ∂ₙu + Λ u = 2 Λ u_incident.
  const weighted = new ComplexMatrix(arena, modes.rows, face)
  admittances.forEach(([re, im], j) => weighted.addBlock(j, 0, modes.rowsFrom(j), [im, -re]))
  const adjoint = modes.adjoint()
  const inverse = adjoint.times(weighted).shift(eta).inverse()
  const arriving = ComplexMatrix.of(arena, reported, incident ? 1 : 0, (j) => incident![j])
  const load = ComplexMatrix.of(arena, reported, reported, (i, j) =>
    i === j ? [2 * admittances[j][1], -2 * admittances[j][0]] : 0,
  )
  const driven = inverse.times(adjoint.block(0, 0, face, reported).times(load.times(arriving)))
  const shown = modes.rowsFrom(0, reported)
  return {
    a: shown.times(driven).addScaled(arriving, -1),
    b: shown.times(inverse),
    c: driven.scaled(scale(eta, 2)),
    d: inverse.scaled(scale(eta, 2)).shift([-1, 0]),
  }
}

export type FloquetModes = { multipliers: Complex[]; dataOf(index: number): ComplexMatrix }

/** The modes of a cell that is cut at its waist, with their data on the face that lies within that cut. */
function modesAtFace({ front, back }: Halves, { multipliers, dataOf }: FloquetModes): FloquetModes {
  const { arena, rows: face } = front.a
  const waist = front.d.rows
  let shared: ReturnType<typeof sharedData> | undefined
  return {
    multipliers,
    dataOf(index) {
      shared ??= sharedData(arena, back, front)
      const data = dataOf(index)
      const [near, far] = [data.rowsFrom(0, waist), data.rowsFrom(waist, waist).scaled(multipliers[index])]
      const whole = new ComplexMatrix(arena, 2 * face, 1)
        .addBlock(0, 0, shared.forward.times(near).addProduct(shared.forwardFromFar, far))
        .addBlock(face, 0, shared.back.times(near).addProduct(shared.backFromFar, far))
      return whole.scaled(1 / whole.norm())
    },
  }
}

/** Any point off the unit circle that is unlikely to be a multiplier. */
const pole: Complex = [0.31, 0.43]

/**
 * The Floquet multipliers α of a cell, from [−a, 1; −c, 0] (F, G) = α [0, b; −1, d] (F, G) by shift and inversion.
 * `dataOf` gives a mode's F and G on the near face, one above the other.
 */
export function floquetModes(cell: Maps, withData: boolean): FloquetModes {
  const halves = splitAtLowRank(cell)
  if (halves) return modesAtFace(halves, floquetModes(halves.shifted, withData))
  const { a, b, c, d } = cell
  const { arena, rows: face } = a
  const unit = ComplexMatrix.identity(arena, face)
  const empty = () => new ComplexMatrix(arena, 2 * face, 2 * face)
  const left = empty().addBlock(0, 0, a, -1).addBlock(0, face, unit).addBlock(face, 0, c, -1)
  const right = empty().addBlock(0, face, b).addBlock(face, 0, unit, -1).addBlock(face, face, d)
  const { values, vectorOf } = generalEigen(left.addScaled(right, scale(pole, -1)).solve(right), withData)
  return {
    multipliers: values.map((value) => add(pole, divide([1, 0], add(value, [1e-100, 0])))),
    dataOf: vectorOf,
  }
}
