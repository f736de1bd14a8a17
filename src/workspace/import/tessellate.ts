import { createRequire } from 'node:module'
import { Worker } from 'node:worker_threads'
import type { CadMesh, Tessellate } from '@/formats/solids/step'
import { InputError } from '@/model/core/problem'

const mostSeconds = 120

const program = `
const { parentPort, workerData } = require('node:worker_threads')
const quiet = { print() {}, printErr() {} }
require(workerData.library)(quiet).then((reader) => {
  parentPort.postMessage(reader.ReadStepFile(workerData.bytes, workerData.deflection).meshes ?? [])
})`

/**
 * Open CASCADE runs in a thread of its own, which ends with the file: the window stays alive meanwhile, a fault in
 * it harms nothing, and its memory is given back.
 */
export const tessellate: Tessellate = async (bytes, deflection) => {
  const library = createRequire(import.meta.url).resolve('occt-import-js')
  const worker = new Worker(program, { eval: true, execArgv: [], workerData: { library, bytes, deflection } })
  let timer: NodeJS.Timeout | undefined
  try {
    return await new Promise<CadMesh[]>((resolve, reject) => {
      const refuse = (problem: string) =>
        reject(
          new InputError({ field: '', problem, remedy: 'Export the one part again, as STEP or as STL.' }),
        )
      timer = setTimeout(
        () => refuse(`The STEP file was not read within ${mostSeconds} s.`),
        1000 * mostSeconds,
      )
      worker.on('message', resolve)
      worker.on('error', () => refuse('The STEP file is damaged: its faces cannot be built.'))
    })
  } finally {
    clearTimeout(timer)
    void worker.terminate()
  }
}
