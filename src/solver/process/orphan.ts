import { Worker } from 'node:worker_threads'
import { isAddressSpaceLimited } from './memory'

/** The parent when this process started. An orphan is given another; on Windows, it ends with its parent anyway. */
const parent = process.ppid
const watchMilliseconds = 200

const program = `
const { workerData } = require('node:worker_threads')
setInterval(() => process.ppid === workerData || process.kill(process.pid, 'SIGKILL'), ${watchMilliseconds})`

let isWatching = false

/** A solver hears that its parent is gone only between steps. From now on, a thread ends it within one too. */
export function endWithParent(): void {
  if (isWatching || isAddressSpaceLimited) return
  isWatching = true
  new Worker(program, { eval: true, execArgv: [], workerData: parent }).on('error', () => {}).unref()
}
