// Problems and helpers for the tests of structures and mechanisms.
import { finish } from '@/solver/generators'
import { cellMeans } from '@/solver/mesh/cell-material'
import { mean } from '@/solver/numerics/arrays'
import { prepare, projectOf } from './solve'

export const box = (size, shapes = []) => ({ type: 'domain', size, shapes })
export const rectangle = (role, center, size) => ({ type: 'rectangle', center, size, role })

export function mbbBeam(method, { cells = [60, 20], ...rest } = {}) {
  const supports = [
    { at: { x: 0 }, fix: 'x' },
    { at: { x: cells[0], y: 0 }, fix: 'y' },
  ]
  const loads = [{ at: { x: 0, y: cells[1] }, force: [0, -1] }]
  return projectOf({ kind: 'structure', cells, supports, loads, method, ...rest }, box(cells))
}

/** Clamped on the left, and loaded at the middle of the right side. */
export function cantilever(size, study, shapes = []) {
  const loads = [{ at: { x: size[0], y: size[1] / 2 }, force: size.map((_, axis) => (axis === 1 ? -1 : 0)) }]
  return projectOf({ kind: 'structure', supports: [{ at: { x: 0 } }], loads, ...study }, box(size, shapes))
}

/** An example's study, with some keys changed. */
export function changed(project, id, changes) {
  return { ...project, studies: [{ ...project.studies.find((study) => study.id === id), ...changes }] }
}

/** The objective, the volume and the constraints, as functions of a design's variables. */
export function responsesOf(design, analyser, stage = 0) {
  return (variables) => {
    const material = design.realize(variables, stage)
    const { objective, constraints } = analyser.analyse(material.density, material.interpolation, stage)
    const volume = { value: mean(cellMeans(material.density, analyser)), gradient: material.volumeGradient() }
    const pulled = ({ value, gradient }) => ({ value, gradient: material.pullBack(gradient) })
    return [pulled(objective), volume, ...constraints.map(pulled)]
  }
}

/** The outcomes of an unbroken run, and of one resumed from its checkpoint after some steps. */
export async function wholeAndResumed(project, steps) {
  const { solver, input } = await prepare(project)
  const running = solver.solve(input, {})
  for (let step = 1; step < steps; step++) running.next()
  const progress = running.next().value
  const resume = structuredClone(progress.checkpoint())
  progress.snapshot()
  return [finish(running), finish(solver.solve(input, { resume }))]
}

export const largestGap = (a, b) => a.reduce((gap, value, i) => Math.max(gap, Math.abs(value - b[i])), 0)

/** How far a density is from its mirror image in y. */
export function asymmetry({ shape: [ny, nx], data }) {
  return largestGap(
    data,
    data.map((_, cell) => data[(cell % nx) + nx * (ny - 1 - Math.floor(cell / nx))]),
  )
}

export const relativeError = (value, expected) => Math.abs(value / expected - 1)

export const circle = (role, center, radius, name) => ({ type: 'circle', center, radius, role, name })

/** A domain that is void outside its shapes. */
export const cutOut = (size, shapes) => ({ ...box(size, shapes), background: 'void' })

/** A study of the drawing itself, with nothing optimized. */
export const asDrawn = { kind: 'structure', start: '1', volume: 1, maxIterations: 0 }
