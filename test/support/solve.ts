import { readFileSync } from 'node:fs'
import { parseProject } from '@/model/project/document'
import { resolveProject, runnableStudy } from '@/model/project/resolve'
import { finish } from '@/solver/generators'
import { checkRun } from '@/solver/solver'
import { loadSolver } from '@/solver/studies'

/** A project with one study, and its geometry if it has one. */
export function projectOf(study, geometry, rest = {}) {
  const geometries = geometry ? { g: geometry } : {}
  return { format: 'fieldform', version: 1, geometries, studies: [{ id: 's', ...study }], ...rest }
}

export function exampleProject(name) {
  return parseProject(readFileSync(`resources/examples/${name}.fieldform`, 'utf8'))
}

/** A study's resolved input and its solver. Bad input throws an `InputError`. */
export async function prepare(project, id = project.studies[0].id) {
  const { kind, input } = runnableStudy(resolveProject(project), id)
  const solver = await loadSolver(kind.name)
  checkRun(solver, input)
  return { solver, input }
}

/** Runs a study in this process, on one thread, after those that it starts from, and returns its outcome. */
export async function solveProject(project, id) {
  const { solver, input } = await prepare(project, id)
  const earlier = {}
  for (const name of Object.keys(input.earlier ?? {})) earlier[name] = await solveProject(project, name)
  return finish(solver.solve(input, { earlier }))
}

export function solveStudy(study, geometry, rest) {
  return solveProject(projectOf(study, geometry, rest))
}
