import { expect, it } from 'vitest'
import { ReusedSolver } from '@/workspace/running/reused-solver'

const done = { type: 'done', outcome: {}, seconds: 0.2, peakBytes: 1e8 }

/** Two runs in turn. `during` plays the first; the second ends well. Returns the number of processes. */
function twoRuns(during, threads = 1) {
  const processes = []
  const solver = new ReusedSolver((listener) => {
    const process = { ...listener, isKilled: false, send() {}, kill: () => (process.isKilled = true) }
    return processes[processes.push(process) - 1]
  })
  const heard = [during, (process) => process.onMessage(done)].map((play) => {
    const events = []
    const run = solver.start({
      onMessage: ({ type }) => events.push(type),
      onExit: (how) => events.push(how),
    })
    run.send({ type: 'run', threads })
    // The end of a killed process is reported late, when the next run has begun.
    for (const process of processes) if (process.isKilled) process.onExit('signal SIGKILL')
    play(processes.at(-1), run)
    run.kill()
    return events
  })
  solver.dispose()
  expect(heard[1]).toEqual(['done'])
  expect(processes.at(-1).isKilled).toBe(true)
  return processes.length
}

it('gives short runs one process', () => {
  expect(twoRuns((process) => process.onMessage(done))).toBe(1)
})

it.for([
  ['failure', (process) => process.onMessage({ type: 'failed', error: 'No.' })],
  ['crash', (process) => process.onExit('exit code 1')],
  ['cancel', (process, run) => (run.send({ type: 'cancel' }), process.onMessage(done))],
  ['large run', (process) => process.onMessage({ ...done, peakBytes: 2e9 })],
  ['run with threads', (process) => process.onMessage(done), 2],
])('starts a new process after a %s', ([, during, threads]) => {
  expect(twoRuns(during, threads)).toBe(2)
})
