import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { builtCommand, runProgram, withFiles } from '../support/programs.js'

/** An example's first study on two threads, with or without its verification. */
function run(name, verify) {
  const project = JSON.parse(readFileSync(`resources/examples/${name}.fieldform`, 'utf8'))
  const text = JSON.stringify({ ...project, studies: [{ ...project.studies[0], verify }] })
  return withFiles({ 'part.fieldform': text }, (folder) => {
    const args = [builtCommand, 'run', join(folder, 'part.fieldform'), '--threads', '2', '--json']
    return JSON.parse(runProgram(process.execPath, args).output).runs[0]
  })
}

export default async function* rows() {
  for (const name of ['bell-crank', 'mbb-beam', 'cantilever-with-hole', 'bracket-3d', 'cantilever-3d']) {
    const [plain, verified] = [run(name, false), run(name, true)]
    yield {
      name: `Verification of ${name}`,
      seconds: verified.seconds - plain.seconds,
      peer: 'Its optimization',
      peerSeconds: plain.seconds,
      target: 1,
      note: `${verified.results.verified.unknowns} unknowns; ${Math.round(verified.peakBytes / 2 ** 20)} MB`,
    }
  }
}
