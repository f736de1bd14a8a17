// Loaded before the solver's entry, this gives a Node child the port of an Electron utility process.
import { isMainThread } from 'node:worker_threads'

if (isMainThread) {
  const send = process.send.bind(process)
  process.send = undefined
  process.parentPort = {
    postMessage: (message) => send(message),
    on: (_event, listener) => process.on('message', (data) => listener({ data })),
  }
}
