import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { fieldform, savedProject, smallBeam, smallCrystal } from '../support/projects'

const quickBeam = () => smallBeam({ maxIterations: 4 })
const savedAt = ({ folder }) => statSync(join(folder, 'run.json')).mtimeMs

it('gives the same numbers with one job and with two, and as a single run does', () => {
  const sweep = (jobs) =>
    fieldform(
      'sweep',
      savedProject(quickBeam()).file,
      '--vary',
      'share=0.3:0.5:2',
      '--vary',
      'load=10,20',
      '--jobs',
      jobs,
      '--json',
    ).json.runs
  const [one, two] = [sweep('1'), sweep('2')]
  expect(one.map(({ parameters }) => Object.values(parameters))).toEqual([
    [0.3, 10],
    [0.3, 20],
    [0.5, 10],
    [0.5, 20],
  ])
  expect(two.map(({ results }) => results)).toEqual(one.map(({ results }) => results))
  expect(
    fieldform('run', savedProject(quickBeam()).file, '--set', 'load=20', '--threads', '1', '--json').json
      .runs[0].results,
  ).toEqual(one[3].results)
})

it('is saved in the project, and computes only what is missing or stale', () => {
  const { file } = savedProject(quickBeam())
  const first = fieldform('sweep', file, '--vary', 'share=0.3,0.5', '--json').json.runs.map(savedAt)
  const wider = fieldform('sweep', file, '--vary', 'share=0.3:0.5:3', '--json').json.runs.map(savedAt)
  expect([wider[0], wider[2]]).toEqual(first)
  const project = JSON.parse(readFileSync(file, 'utf8'))
  expect(project.sweeps).toEqual([
    { id: 'beam-by-share', study: 'beam', vary: { share: { from: 0.3, to: 0.5, count: 3 } } },
  ])
  writeFileSync(file, JSON.stringify({ ...project, parameters: { ...project.parameters, load: 7 } }))
  fieldform('sweep', file, '--json').json.runs.forEach((run, index) =>
    expect(savedAt(run)).toBeGreaterThan(wider[index]),
  )
})

it('marks a failed point, goes on, and exports a gap map and a report', () => {
  const { file, folder } = savedProject(smallCrystal())
  const { status, json } = fieldform('sweep', file, '--vary', 'r=0:0.3:4', '--json')
  expect([status, ...json.runs.map((run) => run.status)]).toEqual([
    1,
    'failed',
    'converged',
    'converged',
    'converged',
  ])
  expect(json.runs[0].error).toMatch(/radius/)
  fieldform('export', file, '--sweep', 'bands-by-r', '--to', join(folder, 'a.csv'))
  const rows = readFileSync(join(folder, 'a.csv'), 'utf8')
    .split('\r\n')
    .map((row) => row.split(','))
  expect(Number(rows[3][rows[0].indexOf('TM gap above band 1 (%)')])).toBeCloseTo(
    100 * json.runs[2].results.gaps.TM[0].ratio,
    9,
  )
  const edges = ['Lower', 'Upper'].map((side) => `${side} edge of the TM gap above band 1 (a/λ)`)
  const { from, to } = json.runs[2].results.gaps.TM[0]
  expect(edges.map((edge) => Number(rows[3][rows[0].indexOf(edge)]))).toEqual([from, to])
  expect(fieldform('report', file, '--to', join(folder, 'a.html'))).toMatchObject({
    status: 0,
    errors: expect.stringMatching(/^Warning/),
  })
  expect(readFileSync(join(folder, 'a.html'), 'utf8')).toMatch(
    /3 of 4 points[^]*1 failed[^]*Gap map[^]*point by point/,
  )
})

it('fits the order of convergence: 2 for the energy of bilinear elements in pure bending', () => {
  const loads = [
    { at: { x: 36, y: [0, 6] }, force: [1, 0] },
    { at: { x: 36, y: [6, 12] }, force: [-1, 0] },
  ]
  const supports = [
    { at: { x: 0 }, fix: 'x' },
    { at: { x: 0, y: 6 }, fix: 'y' },
  ]
  const study = {
    cells: ['3*n', 'n'],
    supports,
    loads,
    volume: 0.5,
    maxIterations: 0,
    method: { name: 'density', radius: 4 },
  }
  const { output } = fieldform(
    'sweep',
    savedProject(smallBeam(study, { parameters: { n: 8 } })).file,
    '--vary',
    'n=8:64:4:log',
    '--convergence',
  )
  expect(Number(/Convergence of Compliance.*order ([\d.]+)\./.exec(output)[1])).toBeCloseTo(2, 0)
})

it.each([
  ['shear=0:1:3', /no parameter "shear"/],
  ['idle=0:1:3', /does not use the parameter "idle"/],
  ['share=0.3:0.5:0', /range is empty/],
  ['share=0.3:0.5:99999', /limit is 10000/],
  ['share=0.3:0.5', /NAME=FROM:TO:COUNT/],
])('refuses %s before anything runs', (vary, message) => {
  const { file, results } = savedProject(quickBeam())
  expect(fieldform('sweep', file, '--vary', vary)).toMatchObject({
    status: 2,
    errors: expect.stringMatching(message),
  })
  expect([existsSync(results), JSON.parse(readFileSync(file, 'utf8'))]).toEqual([false, quickBeam()])
})
