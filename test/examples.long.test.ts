import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'vitest'
import { listExamples } from '@/workspace/examples'
import { builtCommand, runProgram } from './support/programs.js'
import { scratchFolder } from './support/projects'

it.for(listExamples())('runs the example $name, and reports it', ({ name }, { expect }) => {
  const folder = scratchFolder()
  const call = (command, ...args) =>
    runProgram(process.execPath, [
      builtCommand,
      command,
      `resources/examples/${name}.fieldform`,
      '--out',
      folder,
      ...args,
    ])
  for (const { status, warnings } of JSON.parse(call('run', '--json').output).runs) {
    expect(['converged', 'finished', 'capped']).toContain(status)
    if (status === 'capped') expect(warnings).not.toEqual([])
  }
  call('report', '--to', join(folder, 'report.html'))
  const report = readFileSync(join(folder, 'report.html'), 'utf8').replace(/base64,[^"]*/g, '')
  expect(report).toContain('<figure>')
  expect(report.match(/.{0,60}(NaN|undefined|Infinity).{0,20}/g)).toBeNull()
})
