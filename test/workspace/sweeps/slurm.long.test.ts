import { existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest'
import { startCluster } from '../../support/cluster.js'
import { fieldform, savedProject, scratchFolder, smallBeam, startFieldform } from '../../support/projects'

let cluster
const patience = { timeout: 120_000, interval: 300 }
const queue = (format = '%T') =>
  cluster.slurm('squeue', '--noheader', '--array', `--format=${format}`).split('\n').filter(Boolean)
const setPartition = (state) => cluster.slurm('scontrol', 'update', 'PartitionName=main', `State=${state}`)
const sweep = (file, ...args) =>
  startFieldform(['sweep', file, '--slurm', '--json', ...args], { env: cluster.env })
const runsOf = async ({ ended }) => JSON.parse((await ended).output).runs
const quickBeam = () => smallBeam({ maxIterations: 4 })

beforeAll(async () => void (cluster = await startCluster()))
afterEach(async () => {
  cluster.slurm('scancel', '--partition=main')
  setPartition('UP')
  await expect.poll(queue, patience).toEqual([])
})
afterAll(() => cluster?.stop())

it('gives the numbers of a local sweep, over several arrays, in a folder with a hostile name', async () => {
  const folder = join(scratchFolder(), `it's $(touch hacked) "100%j" é`)
  mkdirSync(folder)
  const { file } = savedProject(quickBeam(), 'a; b.fieldform', folder)
  const vary = ['--vary', 'share=0.3:0.7:5']
  const local = fieldform('sweep', savedProject(quickBeam()).file, ...vary, '--json').json.runs
  const numbers = (runs) => runs.map(({ parameters, results }) => [parameters, results])
  expect(numbers(await runsOf(sweep(file, ...vary)))).toEqual(numbers(local))
  expect(existsSync('hacked')).toBe(false)
})

it('passes its settings on, takes the memory from the estimate, and cancels its jobs when interrupted', async () => {
  setPartition('DOWN')
  const { child, ended } = sweep(
    savedProject(quickBeam()).file,
    '--vary',
    'share=0.3,0.4',
    '--partition',
    'main',
    '--time',
    '7',
    '--account',
    'lab',
  )
  await expect
    .poll(() => queue('%P %l %a %m'), patience)
    .toEqual(Array(2).fill(expect.stringMatching(/^main 7:00 lab [3-6]\d\dM$/)))
  child.kill('SIGINT')
  expect((await ended).status).toBe(1)
  expect(queue()).toEqual([])
})

it('leaves its jobs when the connection is lost, and picks them up again', async () => {
  setPartition('DOWN')
  const { file } = savedProject(quickBeam())
  const lost = sweep(file, '--vary', 'share=0.3,0.4,0.5')
  await expect.poll(queue, patience).toHaveLength(3)
  const jobs = queue('%i')
  lost.child.kill('SIGHUP')
  await lost.ended
  const again = sweep(file)
  await expect.poll(() => again.printed.errors, patience).toMatch(/0 of 3 points/)
  await new Promise((resolve) => setTimeout(resolve, 3000))
  expect(queue('%i')).toEqual(jobs)
  cluster.slurm('scancel', jobs[1])
  setPartition('UP')
  expect(await runsOf(again)).toMatchObject([
    { status: 'capped' },
    { status: 'failed', error: expect.stringMatching(/cancelled/) },
    { status: 'capped' },
  ])
})

it('reports a point that times out, and one that is refused', async () => {
  const endless = smallBeam({
    cells: [300, 100],
    maxIterations: 100000,
    method: { name: 'density', radius: 0.4, tolerance: 1e-12 },
  })
  const runs = await runsOf(sweep(savedProject(endless).file, '--vary', 'share=0.5,2', '--time', '1'))
  expect(runs.map(({ error }) => error)).toEqual([
    expect.stringMatching(/timed out/),
    expect.stringMatching(/volume/),
  ])
})

it("shows sbatch's own refusal", async () => {
  const { ended } = sweep(savedProject(quickBeam()).file, '--vary', 'share=0.3,0.4', '--partition', 'none')
  expect(await ended).toMatchObject({
    status: 2,
    errors: expect.stringMatching(/sbatch failed: .*partition/s),
  })
})
