// Solves a deck with CalculiX, and reads its results file.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { runProgram, withFiles } from './programs.js'

/** The blocks of one name in a .frd file, one for each step, as maps from a node to its numbers. */
function blocksOf(results, name) {
  return results
    .split(/^ -4 {2}/m)
    .filter((block) => block.startsWith(name))
    .map((block) => {
      const lines = block.split(/^ -3/m)[0].match(/^ -1.*/gm)
      return new Map(
        lines.map((line) => [Number(line.slice(3, 13)), line.slice(13).match(/.{12}/g).map(Number)]),
      )
    })
}

/** For each step: the work of its forces, and the displacements and stresses at the nodes. */
export function solveDeck(deck) {
  const results = withFiles({ 'part.inp': deck }, (folder) => {
    const { output } = runProgram('ccx', ['part'], { cwd: folder })
    if (output.includes('*ERROR')) throw new Error(output.slice(output.indexOf('*ERROR')))
    return readFileSync(join(folder, 'part.frd'), 'utf8')
  })
  const [displacements, stresses] = ['DISP', 'STRESS'].map((name) => blocksOf(results, name))
  return [...deck.matchAll(/^\*CLOAD.*\n([^*]*)/gm)].map(([, lines], step) => {
    const forces = lines
      .trim()
      .split('\n')
      .map((line) => line.split(',').map(Number))
    const work = forces.reduce(
      (sum, [node, axis, force]) => sum + force * displacements[step].get(node)[axis - 1],
      0,
    )
    return { work, displacements: displacements[step], stresses: stresses[step] }
  })
}
