import fc from 'fast-check'
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { decodeNpy, encodeNpy } from '@/formats/npy'
import { withValue } from '@/model/core/json'
import { resolveProject } from '@/model/project/resolve'
import { isStale } from '@/model/project/staleness'
import { CheckpointFile } from '@/workspace/results/checkpoints'
import { ResultStore } from '@/workspace/results/store'
import { recordOf } from '@/workspace/running/run'
import { scratchFolder, smallBeam } from '../../support/projects'

const project = resolveProject(smallBeam())
const values = Float32Array.from({ length: 2000 }, (_, i) => (i % 7 ? i : NaN))
const run = {
  ...recordOf(project, project.studies[0], new Date()),
  status: 'converged',
  arrays: { density: { shape: [2, 3], data: Float64Array.of(1, 2, 3, 4, 5, 6) } },
  figures: [
    {
      type: 'field',
      name: 'f',
      title: 'F',
      grid: { shape: [40, 50], values },
      strokes: [{ points: [0, NaN] }],
    },
  ],
}

it('gives back what was saved, blanks included', async () => {
  const store = new ResultStore(scratchFolder())
  expect(await store.read(await store.save(run))).toEqual(run)
})

it('gives runs that are saved at once different names', async () => {
  const folder = scratchFolder()
  const names = await Promise.all([1, 2, 3, 4].map(() => new ResultStore(folder).save(run)))
  expect(names.sort()).toEqual(['beam-001', 'beam-002', 'beam-003', 'beam-004'])
  expect(readdirSync(folder)).toHaveLength(4)
})

it('names a cut file, and still lists the other runs', async () => {
  const store = new ResultStore(scratchFolder())
  const [first, second] = [await store.save(run), await store.save(run)]
  truncateSync(join(store.pathOf(first), 'run.json'), 50)
  truncateSync(join(store.pathOf(second), 'density.npy'), 140)
  expect(await store.list()).toMatchObject({
    records: [{ name: second }],
    damaged: [expect.stringMatching(/beam-001 is damaged/)],
  })
  await expect(store.read(second)).rejects.toThrow(/density.npy .*cut short/)
})

it('leaves a result of a newer version untouched', async () => {
  const store = new ResultStore(scratchFolder())
  const name = await store.save(run)
  const file = join(store.pathOf(name), 'run.json')
  const newer = readFileSync(file, 'utf8').replace('"version": 1', '"version": 2')
  writeFileSync(file, newer)
  await expect(store.label(name, 'x')).rejects.toThrow(/newer Fieldform/)
  expect(readFileSync(file, 'utf8')).toBe(newer)
})

it('is stale only when what is solved has changed', () => {
  const staleAfter = (path, value) => isStale(run, resolveProject(withValue(smallBeam(), path, value)))
  expect(staleAfter(['parameters', 'load'], 101)).toBe(true)
  expect(staleAfter(['geometries', 'beam', 'size', 1], 13)).toBe(true)
  expect(staleAfter(['parameters', 'idle'], 5)).toBe(false)
  expect(staleAfter(['studies', 0, 'volume'], '1/2')).toBe(false)
  expect(staleAfter(['studies', 0, 'title'], 'Other')).toBe(false)
})

it('never uses a checkpoint of other input, or a damaged one', async () => {
  const folder = scratchFolder()
  const checkpoint = new CheckpointFile(new ResultStore(folder), project.studies[0])
  checkpoint.write({ step: 3, values }, (error) => expect.fail(String(error)))
  await checkpoint.settled()
  expect(await checkpoint.read()).toEqual({ step: 3, values })
  for (const other of [smallBeam({ volume: 0.4 }), smallBeam({ id: 'copy' })]) {
    const [study] = resolveProject(other).studies
    expect(await new CheckpointFile(new ResultStore(folder), study).read()).toBeUndefined()
  }
  truncateSync(join(folder, '.checkpoints', readdirSync(join(folder, '.checkpoints'))[0]), 4000)
  expect(await checkpoint.read()).toBeUndefined()
})

it('reads a damaged .npy to the length of its shape, or says why not', () => {
  const bytes = encodeNpy(run.arrays.density)
  const property = fc.property(fc.nat(127), fc.nat(255), fc.nat(bytes.length * 4), (at, value, length) => {
    const damaged = Uint8Array.from(bytes).with(at, value).subarray(0, length)
    try {
      const { shape, data } = decodeNpy(damaged)
      return shape.reduce((a, b) => a * b, 1) === data.length
    } catch (error) {
      return /^its? /.test(error.message)
    }
  })
  fc.assert(property, { seed: 6, numRuns: 3000 })
})
