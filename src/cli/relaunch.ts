// Under `ulimit -v`, exports and imports cannot start their WebAssembly unless Node itself was given a flag.
import { fork } from 'node:child_process'
import { addressSpaceFlags } from '@/solver/process/memory'

/** Runs the command in a second process with the flags that this one lacks, and says whether it does. */
export function relaunchIfLimited(commandPath: string): boolean {
  const missing = addressSpaceFlags().filter((flag) => !process.execArgv.includes(flag))
  if (missing.length === 0) {
    if (process.env.FIELDFORM_RELAUNCHED) process.on('disconnect', () => process.exit(1)).channel?.unref()
    return false
  }
  const child = fork(commandPath, process.argv.slice(2), {
    execArgv: [...process.execArgv, ...missing],
    env: { ...process.env, FIELDFORM_RELAUNCHED: '1' },
  })
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal))
  child.on('exit', (code) => process.exit(code ?? 1))
  return true
}
