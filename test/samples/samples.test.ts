// Each zip is a project with its results, as a release saved it. They are never made again: a later release
// must open them as they are.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { kinds } from '@/model/kinds'
import { resolveProject } from '@/model/project/resolve'
import { isStale } from '@/model/project/staleness'
import { unpackProject } from '@/workspace/export/archive'
import { readProject, resultsFolderOf } from '@/workspace/files/project-file'
import { writeReport } from '@/workspace/report/report'
import { ResultStore } from '@/workspace/results/store'
import { Sweep } from '@/workspace/sweeps/sweep'
import { scratchFolder } from '../support/projects'
import { solveProject } from '../support/solve'

const samples = readdirSync(import.meta.dirname, { recursive: true }).filter((name) => name.endsWith('.zip'))

async function open(sample) {
  const path = await unpackProject(join(import.meta.dirname, sample), scratchFolder())
  const { document } = await readProject(path)
  return { document, project: resolveProject(document), store: new ResultStore(resultsFolderOf(path)) }
}

/** The dotted names of all results, with a list's entries under its first. */
function namesIn(value, path = '') {
  if (Array.isArray(value)) return value.length ? namesIn(value[0], `${path}[]`) : [path]
  if (typeof value !== 'object' || value === null) return [path]
  return Object.entries(value).flatMap(([key, inner]) => namesIn(inner, path ? `${path}.${key}` : key))
}

it('has a sample of every kind', () => {
  const sampled = samples.map((sample) => /([\w-]+)\.zip$/.exec(sample)[1])
  expect(kinds.map(({ name }) => name).filter((name) => !sampled.includes(name))).toEqual([])
})

it.each(samples)('opens %s whole, and reports it', async (sample) => {
  const { document, project, store } = await open(sample)
  const { records, damaged } = await store.list()
  expect([...damaged, ...project.generalProblems]).toEqual([])
  expect(records.map(({ study }) => study)).toEqual(project.studies.map(({ id }) => id))
  expect(records.filter((record) => isStale(record, project))).toEqual([])

  const runs = await Promise.all(records.map(({ name }) => store.read(name)))
  const items = runs.map((run) => ({ run }))
  for (const { id } of document.sweeps ?? []) {
    const sweep = await Sweep.saved(document, id, store).present()
    expect(sweep.points.filter(({ run }) => !run)).toEqual([])
    items.push({ sweep })
  }
  const report = String(await writeReport(project, items, 'html'))
  const figures = runs.flatMap((run) => run.figures).filter(({ type }) => type !== 'table')
  expect(report.match(/<figure>/g).length).toBeGreaterThanOrEqual(figures.length)
})

it.each(samples)('still gives every result, array and figure that %s holds', async (sample) => {
  const { document, store } = await open(sample)
  for (const { name, study } of (await store.list()).records) {
    const [saved, fresh] = [await store.read(name), await solveProject(document, study)]
    const namesOf = ({ results, arrays = {}, figures }) => [
      ...namesIn(JSON.parse(JSON.stringify(results))),
      ...Object.keys(arrays).map((array) => `array ${array}`),
      ...figures.map((figure) => `figure ${figure.name}`),
    ]
    expect(namesOf(fresh)).toEqual(expect.arrayContaining(namesOf(saved)))
  }
})
