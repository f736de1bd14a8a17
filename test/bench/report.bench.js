// The time that reports take.
import { readFileSync } from 'node:fs'
import { builtCommand, runProgram, withFiles } from '../support/programs.js'

function reportSeconds(example, study) {
  return withFiles({ 'a.fieldform': readFileSync(`resources/examples/${example}.fieldform`) }, (cwd) => {
    const call = (...args) => runProgram(process.execPath, [builtCommand, ...args, '--study', study], { cwd })
    call('run', 'a.fieldform')
    return call('report', 'a.fieldform', '--to', 'a.pdf').seconds
  })
}

export default async function* rows() {
  yield {
    name: 'PDF report of the MBB beam',
    seconds: reportSeconds('mbb-beam', 'stiffest'),
    note: 'wanted: under 5 s',
  }
  yield {
    name: 'PDF report of the square rods',
    seconds: reportSeconds('square-rods', 'bands'),
    note: 'wanted: under 5 s',
  }
}
