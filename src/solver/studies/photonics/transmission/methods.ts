// Ways through the crystal of a strip.
import { scale } from '@/model/core/complex'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { Condenser, pickRows } from '@/solver/physics/scattering/condenser'
import { incomingData, join, mirrored, repeat, type Maps } from '@/solver/physics/scattering/maps'
import type { Slab, Strip } from './slab'

export interface Passage {
  /** The amplitudes of the reported orders. */
  reflected: ComplexMatrix
  transmitted: ComplexMatrix
  unknowns: number
  /** The field at the nodes of `count` periods from `first`, which counts from 0. */
  fields(first: number, count: number): ComplexMatrix[]
}

export function byDoubling({ input: { periods }, crystal }: Slab, { cell, ends }: Strip): Passage {
  const whole = join(join(ends[0], repeat(cell, periods)), ends[1])
  function fields(first: number, count: number): ComplexMatrix[] {
    const [before, after] = [
      join(ends[0], repeat(cell, first)),
      join(repeat(cell, periods - first - count), ends[1]),
    ]
    return incomingData([before, ...Array<Maps>(count).fill(cell), after]).map((data) =>
      cell.expand(cell.response.times(data)),
    )
  }
  return { reflected: whole.a, transmitted: whole.c, unknowns: crystal.cell.space.count, fields }
}

/** What lies beyond each face of the crystal, as a ∂ₙu + operator · u = load. */
export function surfaceConditions({ ends, eta }: Strip) {
  const [lower, upper] = [ends[0], mirrored(ends[1])].map((end) => {
    const inverse = end.d.copy().shift([1, 0]).inverse()
    const operator = inverse.times(end.d).scaled(scale(eta, -2)).shift(eta)
    const load = end.c.columns ? inverse.times(end.c) : new ComplexMatrix(inverse.arena, inverse.rows, 1)
    /** The amplitudes of the orders that leave, from the field on the face. */
    function leaving(trace: ComplexMatrix): ComplexMatrix {
      const outgoing = operator.copy().shift(eta).times(trace).addScaled(load, -1)
      return end.a.columns ? end.b.times(outgoing).addScaled(end.a) : end.b.times(outgoing)
    }
    return { operator, load, leaving }
  })
  return { lower, upper }
}

/** All periods in one system, each condensed to its border, with the two surface conditions. */
export function byResolving({ input: { periods }, crystal }: Slab, strip: Strip): Passage {
  const { cell } = strip
  const { arena } = cell.matrix
  const face = crystal.cell.face.size
  const stride = cell.matrix.rows - face
  const run = (first: number, length: number) => Array.from({ length }, (_, i) => first + i)
  const periodNodes = (period: number) => [
    ...run(period * stride, face),
    ...run((period + 1) * stride, face),
    ...run(period * stride + face, stride - face),
  ]
  const elements = run(0, periods).map((period) => ({ nodes: periodNodes(period), centre: [period] }))
  const { lower, upper } = surfaceConditions(strip)
  elements.push({ nodes: run(periods * stride, face), centre: [periods] })
  const condenser = new Condenser(elements, periods * stride + face, run(0, face))
  const { matrix, expand } = condenser.condense(arena, (_, element) =>
    element < periods ? cell.matrix : upper.operator,
  )
  const load = new ComplexMatrix(arena, matrix.rows, 1).addBlock(0, 0, lower.load)
  const all = expand(matrix.addBlock(0, 0, lower.operator).solve(load))
  return {
    reflected: lower.leaving(all.rowsFrom(0, face)),
    transmitted: upper.leaving(all.rowsFrom(periods * stride, face)),
    unknowns: periods * (crystal.cell.space.count - crystal.cell.border + stride) + face,
    fields: (first, count) =>
      run(first, count).map((period) => cell.expand(pickRows(all, periodNodes(period)))),
  }
}

/** The power that arrives, and that leaves in each reported order. */
export function orderPowers({ halves, incident }: Strip, { reflected, transmitted }: Passage) {
  const flux = (side: number, index: number, [re, im]: number[]) =>
    halves[side].admittances[index][0] * (re * re + im * im)
  return {
    arriving: incident.reduce((sum, amplitude, index) => sum + flux(0, index, amplitude), 0),
    reflected: halves[0].orders.map((_, index) => flux(0, index, reflected.at(index))),
    transmitted: halves[1].orders.map((_, index) => flux(1, index, transmitted.at(index))),
  }
}
