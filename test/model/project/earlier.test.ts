import { expect, it } from 'vitest'
import { resolveProject, runnableStudy } from '@/model/project/resolve'
import { inputDifferences, methodOf, projectOfRun } from '@/model/project/run-input'
import { hasSameInput } from '@/model/project/staleness'
import { studyUses } from '@/model/project/usage'
import { solveProject } from '../../support/solve'

const startFrom = (study) => ({ kind: 'crystal-phase', start: { type: 'result', study } })
const chain = (cooling) => ({
  format: 'fieldform',
  version: 1,
  parameters: { cooling },
  studies: [
    { id: 'first', kind: 'crystal-phase', model: { tau: 'cooling' } },
    { id: 'second', ...startFrom('first'), grid: 48 },
    { id: 'third', ...startFrom('second'), maxIterations: 0 },
  ],
})
const studyIn = (project) => runnableStudy(resolveProject(project), 'third')
const runOf = (project) => ({
  study: 'third',
  kind: 'crystal-phase',
  units: 'none',
  input: studyIn(project).input,
})

it('makes a run stale when a study that it started from changes', () => {
  const [before, after] = [chain(-0.3), chain(-0.4)]
  expect(hasSameInput(runOf(before), studyIn(before))).toBe(true)
  expect(hasSameInput(runOf(before), studyIn(after))).toBe(false)
  expect(inputDifferences(runOf(before), runOf(after))).toEqual([
    { label: 'Study second › Study first › Model › Reduced temperature τ', texts: ['-0.3', '-0.4'] },
  ])
  expect(studyUses(before, studyIn(before), 'cooling')).toBe(true)
})

it('keeps a run current when an earlier study has gained a key with a default', () => {
  const run = structuredClone(runOf(chain(-0.3)))
  delete run.input.earlier.second.input.strength
  expect(hasSameInput(run, studyIn(chain(-0.3)))).toBe(true)
})

it('writes a project that repeats the run', () => {
  const run = runOf(chain(-0.3))
  expect(studyIn(projectOfRun(run)).input).toEqual(run.input)
  expect(methodOf(run).summary).toMatch(/relaxed/)
})

it('starts from the state that the earlier study reached', async () => {
  const [second, third] = await Promise.all(['second', 'third'].map((id) => solveProject(chain(-0.3), id)))
  expect(third.results.energy).toBeCloseTo(second.results.energy, 12)
})

it('stops a study whose start has faults', () => {
  const project = chain(-0.3)
  project.studies[0].grid = 0
  expect(() => studyIn(project)).toThrow(/studies\[2\].start.study: The study "second" has faults/)
})
