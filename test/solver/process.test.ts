import { fork } from 'node:child_process'
import { on } from 'node:events'
import { dirname, join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { builtCommand } from '../support/programs.js'
import { smallBeam } from '../support/projects'
import { prepare, solveProject } from '../support/solve'

it('gives the same result on an engine that is started without flags, where products may not be fused', async () => {
  const project = smallBeam({ maxIterations: 5 })
  const { input } = await prepare(project)
  const solver = fork(join(dirname(builtCommand), 'solver.js'), { serialization: 'advanced', execArgv: [] })
  onTestFinished(() => void solver.kill())
  solver.send({ type: 'run', kind: 'structure', input, threads: 1, previews: false })
  for await (const [message] of on(solver, 'message')) {
    if (message.type === 'progress') continue
    const { compliance } = (await solveProject(project)).results
    expect(message.outcome.results.compliance / compliance).toBeCloseTo(1, 9)
    break
  }
})
