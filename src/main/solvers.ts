import { app, utilityProcess } from 'electron'
import type { FromSolver } from '@/solver/process/messages'
import { watchMemory, type StartSolver } from '@/workspace/running/solver-process'

export function utilitySolvers(entry: string): StartSolver {
  return ({ onMessage, onExit }) => {
    const child = utilityProcess.fork(entry, [], { serviceName: 'Fieldform solver' })
    function measure(): number {
      const own = app.getAppMetrics().find(({ pid }) => pid === child.pid)
      return 1024 * (own?.memory.workingSetSize ?? 0)
    }
    const exited = watchMemory(measure, () => child.kill(), onExit)
    child.on('message', (message: FromSolver) => onMessage(message))
    child.once('exit', (code) => exited(`exit code ${code}`))
    // V8's fatal errors come here first, and then as an exit.
    child.on('error', () => {})
    return {
      send: (message) => child.postMessage(message),
      kill() {
        // A process that has not yet started cannot be ended.
        if (!child.kill()) child.once('spawn', () => child.kill())
      },
    }
  }
}
