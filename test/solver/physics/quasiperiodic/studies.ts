// What the tests of the quasiperiodic studies share.
import { expect } from 'vitest'
import { finish } from '@/solver/generators'
import { exampleProject, prepare, solveProject } from '../../../support/solve'

/** A study of an example, alone in its project, with other keys and parameters. */
export function variantOf(name, id, keys = {}, parameters = {}) {
  const { studies, sweeps, ...project } = exampleProject(name)
  const study = { ...studies.find((candidate) => candidate.id === id), ...keys }
  return { ...project, parameters: { ...project.parameters, ...parameters }, studies: [study] }
}

export async function resultsOf(...variant) {
  return (await solveProject(variantOf(...variant))).results
}

export function expectNear(value, expected, tolerance) {
  expect(Math.abs(value - expected), `${value} against ${expected}`).toBeLessThanOrEqual(tolerance)
}

export function expectWithin(value, expected, share) {
  expectNear(value, expected, share * Math.abs(expected))
}

/** The outcomes of an unbroken run, and of one that is stopped after some steps and resumed. */
export async function brokenAndUnbroken(project, steps) {
  const { solver, input } = await prepare(project)
  const running = solver.solve(input, {})
  let progress
  for (let step = 0; step < steps; step++) progress = running.next().value
  expect(progress.preview().length).toBeGreaterThan(0)
  expect(progress.snapshot().figures.length).toBeGreaterThan(0)
  const resume = structuredClone(progress.checkpoint())
  running.return()
  return [finish(solver.solve(input, { resume })), finish(solver.solve(input, {}))]
}
