// How well Bloch modes times polynomials describe the field that doubling finds.
import { add, exp, scale } from '@/model/core/complex'
import { metricLength } from '@/solver/mesh/elements/space'
import { ComplexMatrix, orthonormalize } from '@/solver/numerics/dense/complex-matrix'
import { withArena } from '@/solver/numerics/heap'
import { legendre } from '@/solver/numerics/polynomials'
import type { HelmholtzCell } from '@/solver/physics/scattering/helmholtz-cell'
import { logConditionNumber } from './conditioning'
import { byDoubling, type Passage } from './methods'
import { blochFunctions, sampleHeights, periodBasis } from './micro-functions'
import type { Slab, Strip } from './slab'

const mostPeriods = 100

/** ∫ |∇u|² + |u|² over the cell. */
function squaredSobolevNorm({ space }: HelmholtzCell, field: ComplexMatrix): number {
  const { nodes, degree, derivative, metrics } = space
  const width = degree + 1
  const { data } = field
  let sum = 0
  for (let slot = 0; slot < nodes.length; slot++) {
    const i = slot % width
    const j = Math.floor(slot / width) % width
    const metric = metricLength * slot
    for (let part = 0; part < 2; part++) {
      let byXi = 0
      let byEta = 0
      for (let m = 0; m < width; m++) {
        byXi += derivative[i * width + m] * data[2 * nodes[slot + m - i] + part]
        byEta += derivative[j * width + m] * data[2 * nodes[slot + (m - j) * width] + part]
      }
      const byX = byXi * metrics[metric] + byEta * metrics[metric + 2]
      const byY = byXi * metrics[metric + 1] + byEta * metrics[metric + 3]
      sum += metrics[metric + 4] * (byX ** 2 + byY ** 2 + data[2 * nodes[slot] + part] ** 2)
    }
  }
  return sum
}

/** The relative H¹ error over the crystal. In a thick slab, over 6 periods at each surface and in the middle. */
export function fieldError(slab: Slab, strip: Strip, passage: Passage): number {
  const { periods } = slab.input
  const runs =
    periods <= mostPeriods ? [[0, periods]] : [0, (periods >> 1) - 3, periods - 6].map((first) => [first, 6])
  const reference = byDoubling(slab, strip)
  let [error, size] = [0, 0]
  for (const [first, count] of runs) {
    const found = passage.fields(first, count)
    reference.fields(first, count).forEach((exact, i) => {
      size += squaredSobolevNorm(slab.crystal.cell, exact)
      error += squaredSobolevNorm(slab.crystal.cell, found[i].addScaled(exact, -1))
    })
  }
  return Math.sqrt(error / size)
}

export const regionLabels = {
  whole: 'Whole crystal',
  inner: 'All but the outer periods',
  first: 'First period',
  middle: 'Middle period',
}

export type Approximation = Partial<Record<keyof typeof regionLabels, number[]>>

/** By degree, for the whole crystal: with each Bloch mode of size 1 in the first period, and with every function of norm 1. */
export type Conditioning = Record<'plain' | 'scaled', (number | null)[]>

/** The part of some rows that lies outside the span of orthonormal ones, and their coefficients in it. */
function split(rows: ComplexMatrix, basis: ComplexMatrix): { inside: ComplexMatrix; outside: ComplexMatrix } {
  const inside = basis.times(rows.adjoint()).adjoint()
  return { inside, outside: rows.copy().addProduct(inside, basis, -1) }
}

/**
 * The relative L² error of the best fit by Bloch modes times polynomials of degree 0 … 4, in each region of a
 * slab of at most 100 periods, and log₁₀ of the condition numbers of the fit.
 */
export function* bestApproximation(
  whole: Slab,
  strip: Strip,
): Generator<void, { approximation: Approximation; logConditionNumbers: Conditioning }, void> {
  const periods = Math.min(whole.input.periods, mostPeriods)
  const slab = { ...whole, input: { ...whole.input, periods } }
  const { space } = slab.crystal.cell
  const { arena } = strip.cell.a
  const weights = new Float64Array(space.count)
  space.nodes.forEach((node, slot) => (weights[node] += space.metrics[metricLength * slot + 4]))
  const fields = byDoubling(slab, strip).fields(0, periods)
  const reference = ComplexMatrix.of(arena, periods, space.count, (period, node) =>
    scale(fields[period].at(node), Math.sqrt(weights[node])),
  )
  const { method } = slab.input
  const modes = blochFunctions(slab, strip, method.name === 'multiscale' ? method : { rule: 'D3' })
  const micros = modes.map(({ values, rate }) => ({
    rate,
    values: values.map((value, node) => scale(value, Math.sqrt(weights[node]))),
  }))
  const regions = Object.entries({
    whole: [0, periods],
    inner: [1, periods - 2],
    first: [0, 1],
    middle: [periods >> 1, 1],
  }).filter(([, [, count]]) => count > 0)
  const errors: Record<string, number[]> = Object.fromEntries(regions.map(([name]) => [name, []]))
  const conditioning: Conditioning = { plain: [], scaled: [] }
  for (let degree = 0; degree <= 4; degree++) {
    const width = degree + 1
    const heights = sampleHeights(degree)
    const { basis, coefficients } = orthonormalize(
      periodBasis(
        slab,
        strip,
        micros,
        degree,
        width,
        (index, s) => legendre(index, 2 * s - 1)[0],
      ).transposed(),
      1e-12,
    )
    const { inside, outside } = split(reference, basis)
    for (const [name, [first, count]] of regions) {
      withArena((scratch) => {
        const trials = new ComplexMatrix(scratch, coefficients.rows, count * basis.rows)
        for (let period = 0; period < count; period++) {
          micros.forEach(({ rate }, micro) => {
            const factor = exp(add([-Math.max(0, rate[0]) * count, 0], scale(rate, period)))
            for (let pair = 0; pair < width ** 2; pair++) {
              const [order, height] = [Math.floor(pair / width), pair % width]
              const envelope = legendre(order, (2 * (period + heights[height])) / count - 1)[0]
              trials.addBlock(
                (micro * width + order) * width,
                period * basis.rows,
                coefficients.rowsFrom((micro * width + height) * width, width),
                scale(factor, envelope),
              )
            }
          })
        }
        const target = new ComplexMatrix(scratch, 1, count * basis.rows, inside.rowsFrom(first, count).data)
        const fit = orthonormalize(trials, 1e-12)
        const missed = Math.hypot(
          split(target, fit.basis).outside.norm(),
          outside.rowsFrom(first, count).norm(),
        )
        errors[name].push(missed / (reference.rowsFrom(first, count).norm() || 1))
        if (name !== 'whole') return
        const growths = micros.flatMap(({ rate }) =>
          Array<number>(width ** 2).fill(Math.exp(Math.max(0, rate[0]) * count)),
        )
        const inverseNorms = growths.map((_, row) => 1 / trials.rowsFrom(row).norm())
        conditioning.plain.push(logConditionNumber(fit.coefficients, growths))
        conditioning.scaled.push(logConditionNumber(fit.coefficients, inverseNorms))
      })
      yield
    }
  }
  return { approximation: errors, logConditionNumbers: conditioning }
}
