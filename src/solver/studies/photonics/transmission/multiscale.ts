// The method of Brandsmeier, Schmidt and Schwab, "A multiscale hp-FEM for 2D photonic crystal bands". The cell's
// matrix is projected once on micro functions times polynomials; any period is a change of basis of that.
import { add, conjugate, exp, polar, scale, type Complex } from '@/model/core/complex'
import type { MultiscaleSettings } from '@/model/kinds/transmission/schema'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { withArena } from '@/solver/numerics/heap'
import { gaussLobatto } from '@/solver/numerics/polynomials'
import { pickRows } from '@/solver/physics/scattering/condenser'
import { surfaceConditions, type Passage } from './methods'
import {
  blochFunctions,
  sampleHeights,
  lateralFunction,
  periodBasis,
  shapeFunction,
  surfaceFunction,
  type MicroFunction,
} from './micro-functions'
import { directRule, fastRule } from './period-sums'
import type { Slab, Strip } from './slab'

/** Macro cells, and the numbering of their functions. The surface function comes first among the micro ones. */
class MacroSpace {
  /** The first period of each macro cell, and the end of the last. */
  readonly breaks: number[]
  readonly size: number
  private readonly levels: number

  constructor(
    periods: number,
    outer: number,
    readonly degree: number,
    readonly micros: MicroFunction[],
  ) {
    this.breaks =
      periods > 2 * outer ? [0, outer, periods - outer, periods] : [...new Set([0, periods >> 1, periods])]
    this.levels = (this.breaks.length - 1) * degree + 1
    this.size = degree * (this.levels + (micros.length - 1) * (this.levels - 2))
  }

  /** The first of the unknowns along the surface, or −1 for a Bloch mode on a surface, where it is dropped. */
  firstUnknown(micro: number, level: number): number {
    if (micro === 0) return level * this.degree
    if (level === 0 || level === this.levels - 1) return -1
    return (this.levels + (micro - 1) * (this.levels - 2) + level - 1) * this.degree
  }

  /** The logarithm of a function's micro factor in a period: it is 1 where it is largest on its support. */
  exponent(micro: number, level: number, period: number): Complex {
    const { rate } = this.micros[micro]
    const first = this.breaks[Math.max(0, Math.ceil(level / this.degree) - 1)]
    const last = this.breaks[Math.min(this.breaks.length - 1, Math.floor(level / this.degree) + 1)] - 1
    return scale(rate, period - (rate[0] > 0 ? last : first))
  }

  /** The period of a macro cell in which a micro function is largest. */
  peak(micro: number, cell: number): number {
    return this.micros[micro].rate[0] > 0 ? this.breaks[cell + 1] - 1 : this.breaks[cell]
  }

  /** Each shape function of a macro cell at the sampled heights of the period that starts at `offset` in it. */
  shapes(cell: number, offset: number, heights: Float64Array): number[][] {
    const length = this.breaks[cell + 1] - this.breaks[cell]
    return Array.from(heights, (_, index) =>
      Array.from(heights, (height) => shapeFunction(this.degree, index, (offset + height) / length)),
    )
  }
}

/** B† (K − λ M) B, element by element. */
function projectedMatrix(
  { crystal: { cell } }: Slab,
  { lambda }: Strip,
  basis: ComplexMatrix,
): ComplexMatrix {
  const { nodes, degree, mesh } = cell.space
  const size = (degree + 1) ** 2
  const matrix = new ComplexMatrix(basis.arena, basis.columns, basis.columns)
  for (let element = 0; element < mesh.quads.length; element++) {
    withArena((scratch) => {
      const own = pickRows(basis.within(scratch), nodes.subarray(element * size, (element + 1) * size))
      matrix.addProduct(own.adjoint(), cell.elementMatrix(scratch, element, lambda).times(own))
    })
  }
  // Rounding must not make a lossless period absorb, as a million of them would show it.
  return matrix.adjoint().addScaled(matrix).scaled(0.5)
}

/** Adds one macro cell's terms between the test functions of one micro function and the trial functions of another. */
function addPair(
  matrix: ComplexMatrix,
  space: MacroSpace,
  projected: ComplexMatrix,
  cell: number,
  [test, trial]: number[],
  isFast: boolean,
): void {
  const { degree, breaks, micros } = space
  const { arena } = projected
  const width = degree + 1
  const heights = sampleHeights(degree)
  const [testRate, trialRate] = [conjugate(micros[test].rate), micros[trial].rate]
  const start = add(
    scale(testRate, breaks[cell] - space.peak(test, cell)),
    scale(trialRate, breaks[cell] - space.peak(trial, cell)),
  )
  const { offsets, weights } = (isFast ? fastRule : directRule)(
    start,
    add(testRate, trialRate),
    breaks[cell + 1] - breaks[cell],
    2 * degree,
  )
  const shapes = offsets.map((offset) => space.shapes(cell, offset, heights).flat())
  const weighted = ComplexMatrix.of(arena, width ** 2, offsets.length, (entry, point) =>
    scale(weights[point], shapes[point][entry]),
  )
  const sums = weighted.times(
    ComplexMatrix.of(arena, offsets.length, width ** 2, (point, entry) => shapes[point][entry]),
  )
  const blocks = new ComplexMatrix(arena, width ** 2, degree ** 2)
  for (let pair = 0; pair < width ** 2; pair++) {
    const block = projected.block(
      (test * width + Math.floor(pair / width)) * degree,
      (trial * width + (pair % width)) * degree,
      degree,
      degree,
    )
    blocks.rowsFrom(pair).data.set(block.data)
  }
  for (let pair = 0; pair < width ** 2; pair++) {
    const own = [Math.floor(pair / width), pair % width]
    const [testLevel, trialLevel] = own.map((index) => cell * degree + index)
    const [row, column] = [space.firstUnknown(test, testLevel), space.firstUnknown(trial, trialLevel)]
    if (row < 0 || column < 0) continue
    const mixture = new ComplexMatrix(
      arena,
      1,
      width ** 2,
      sums.block(own[0] * width, own[1] * width, width, width).data,
    )
    const factor = exp(
      add(
        conjugate(space.exponent(test, testLevel, space.peak(test, cell))),
        space.exponent(trial, trialLevel, space.peak(trial, cell)),
      ),
    )
    matrix.addBlock(row, column, new ComplexMatrix(arena, degree, degree, mixture.times(blocks).data), factor)
  }
}

/** The crystal's part of the multiscale system. */
export function multiscaleMatrix(slab: Slab, strip: Strip, settings: MultiscaleSettings) {
  const { macroDegree: degree, outerPeriods, quadrature } = settings
  const micros = [surfaceFunction(slab, strip), ...blochFunctions(slab, strip, settings)]
  const space = new MacroSpace(slab.input.periods, outerPeriods, degree, micros)
  const basis = periodBasis(slab, strip, micros, degree, degree, (index, s) =>
    lateralFunction(degree, index, s),
  )
  const projected = projectedMatrix(slab, strip, basis)
  const matrix = new ComplexMatrix(basis.arena, space.size, space.size)
  for (let cell = 0; cell + 1 < space.breaks.length; cell++) {
    for (let pair = 0; pair < micros.length ** 2; pair++) {
      const which = [Math.floor(pair / micros.length), pair % micros.length]
      withArena((scratch) =>
        addPair(matrix, space, projected.within(scratch), cell, which, quadrature === 'fast'),
      )
    }
  }
  return { space, basis, matrix }
}

/** The scaled face values of the surface function times each lateral function. */
function surfaceTraces({ crystal }: Slab, { cell, phase }: Strip, degree: number): ComplexMatrix {
  const { face } = crystal.cell
  const { nodes } = gaussLobatto(face.degree)
  return ComplexMatrix.of(cell.a.arena, face.size, degree, (node, index) => {
    const element = Math.floor(node / face.degree)
    const s =
      face.breaks[element] +
      ((face.breaks[element + 1] - face.breaks[element]) * (1 + nodes[node % face.degree])) / 2
    return polar(face.roots[node] * lateralFunction(degree, index, s), phase * s)
  })
}

/** Solves with rows and columns scaled alike. The basis is nearly dependent, which pivoting bears. */
function solveScaled(matrix: ComplexMatrix, load: ComplexMatrix): ComplexMatrix {
  const { rows: size, data } = matrix
  const scales = Array.from({ length: size }, (_, row) => 1 / Math.sqrt(matrix.rowsFrom(row).largest() || 1))
  for (let row = 0; row < size; row++) {
    for (let entry = 0; entry < 2 * size; entry++)
      data[2 * size * row + entry] *= scales[row] * scales[entry >> 1]
  }
  const rescaled = (vector: ComplexMatrix) =>
    ComplexMatrix.of(matrix.arena, size, 1, (row) => scale(vector.at(row), scales[row]))
  // In an empty cell a mode is a product of the surface function; this keeps such a system regular.
  return rescaled(matrix.shift([1e-15, 0]).solve(rescaled(load)))
}

export function byMultiscale(slab: Slab, strip: Strip, settings: MultiscaleSettings): Passage {
  const { space, basis, matrix } = multiscaleMatrix(slab, strip, settings)
  const { degree, breaks, micros } = space
  const { arena } = matrix
  const { lower, upper } = surfaceConditions(strip)
  const topLevel = (breaks.length - 1) * degree
  const top = space.firstUnknown(0, topLevel)
  const bottomTraces = surfaceTraces(slab, strip, degree)
  const topTraces = bottomTraces.scaled(exp(space.exponent(0, topLevel, breaks.at(-1)!)))
  matrix.addBlock(0, 0, bottomTraces.adjoint().times(lower.operator).times(bottomTraces))
  matrix.addBlock(top, top, topTraces.adjoint().times(upper.operator).times(topTraces))
  const solution = solveScaled(
    matrix,
    new ComplexMatrix(arena, space.size, 1).addBlock(0, 0, bottomTraces.adjoint().times(lower.load)),
  )

  function periodField(period: number): ComplexMatrix {
    const cell = breaks.findLastIndex((first) => first <= period)
    const shapes = space.shapes(cell, period - breaks[cell], sampleHeights(degree))
    const local = new ComplexMatrix(arena, basis.columns, 1)
    for (const micro of micros.keys()) {
      shapes.forEach((values, index) => {
        const first = space.firstUnknown(micro, cell * degree + index)
        if (first < 0) return
        const factor = exp(space.exponent(micro, cell * degree + index, period))
        values.forEach((value, height) =>
          local.addBlock(
            (micro * (degree + 1) + height) * degree,
            0,
            solution.rowsFrom(first, degree),
            scale(factor, value),
          ),
        )
      })
    }
    return basis.times(local)
  }
  return {
    reflected: lower.leaving(bottomTraces.times(solution.rowsFrom(0, degree))),
    transmitted: upper.leaving(topTraces.times(solution.rowsFrom(top, degree))),
    unknowns: space.size,
    fields: (first, count) => Array.from({ length: count }, (_, i) => periodField(first + i)),
  }
}
