import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'vitest'
import { listExamples } from '@/workspace/examples'
import { ResultStore } from '@/workspace/results/store'
import statuses from './example-statuses.json'
import { builtCommand, runProgram } from './support/programs.js'
import { scratchFolder } from './support/projects'
import { titleFaults } from './support/text-boxes'

it.for(listExamples())('runs the example $name, and reports it', async ({ name }, { expect }) => {
  const folder = scratchFolder()
  const call = (command, ...args) =>
    runProgram(process.execPath, [builtCommand, command, `resources/examples/${name}.fieldform`, ...args])
  const { studies } = JSON.parse(call('check', '--json').output)
  const { runs } = JSON.parse(call('run', '--out', folder, '--json').output)
  for (const { study, status, warnings, peakBytes } of runs) {
    expect.soft(status, study).toBe(statuses[name][study] ?? statuses[name])
    if (status === 'capped') expect(warnings).not.toEqual([])
    const { bytes } = studies.find((checked) => checked.study === study)
    const factor = Math.max(bytes / peakBytes, peakBytes / bytes)
    expect.soft(factor, `${study}: estimated ${bytes} bytes, took ${peakBytes}`).toBeLessThan(2)
  }
  call('report', '--out', folder, '--to', join(folder, 'report.html'))
  const report = readFileSync(join(folder, 'report.html'), 'utf8').replace(/base64,[^"]*/g, '')
  expect(report).toContain('<figure>')
  expect(report.match(/.{0,60}(NaN|undefined|Infinity).{0,20}/g)).toBeNull()
  const store = new ResultStore(folder)
  for (const record of (await store.list()).records) {
    const { figures, units } = await store.read(record.name)
    expect(figures.flatMap((figure) => titleFaults(figure, units))).toEqual([])
  }
})
