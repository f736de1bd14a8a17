// Runs a study, and exports what it leaves.
import { finish } from '@/solver/generators'
import { exportResult } from '@/workspace/export/export'
import { prepare } from './solve'

export async function runOf(project) {
  const { solver, input } = await prepare(project)
  const outcome = finish(solver.solve(input, {}))
  return { kind: project.studies[0].kind, input, units: project.units ?? 'mm-N-MPa', ...outcome }
}

export const exported = async (run, format, options = {}) => (await exportResult(run, format, options)).data
