import type { Solver } from '../solver'

const loaders = import.meta.glob<Solver>('./*/*/solver.ts', { import: 'default' })

export async function loadSolver(kind: string): Promise<Solver> {
  const path = Object.keys(loaders).find((candidate) => candidate.endsWith(`/${kind}/solver.ts`))
  if (!path) throw new Error(`The study kind "${kind}" has no solver.`)
  return loaders[path]()
}
