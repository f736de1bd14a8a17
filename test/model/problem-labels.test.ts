import { expect, it } from 'vitest'
import { describeProblem, labelledProblemText, withoutKeys } from '@/model/core/problem'
import { suggest } from '@/model/core/suggest'
import { locateProblem, resolveProject } from '@/model/project/resolve'

function bracket(study = {}, shapes = []) {
  const loads = [{ at: { x: 4 }, force: [0, -1] }]
  return resolveProject({
    format: 'fieldform',
    version: 1,
    geometries: { plate: { type: 'domain', size: [4, 2], shapes } },
    studies: [
      { id: 's', kind: 'structure', title: 'Bracket', supports: [{ at: { x: 0 } }], loads, ...study },
    ],
  })
}

it('names a field as the form does, and adds its path on the command line only', () => {
  const [problem] = bracket({ loads: [{ at: { x: 4 }, force: [0, -1, 0] }] }).problems
  expect(problem.field).toBe('studies[0].loads[0].force')
  expect(describeProblem(problem)).toMatch(
    /^Study "Bracket" › Load 1 › Force, at studies\[0\]\.loads\[0\]\.force: /,
  )
  expect(labelledProblemText(problem)).toMatch(/^Study "Bracket" › Load 1 › Force: [^[]*$/)
})

it('labels the settings of a method, unknown keys and shapes, and repeats no label', () => {
  const labels = (project) => project.problems.map(({ label }) => label)
  expect(labels(bracket({ method: { name: 'density', penalty: 'p' } }))).toEqual([
    'Study "Bracket" › Method › Penalization exponent',
  ])
  expect(labels(bracket({ material: { young: 1 } }))).toEqual(['Study "Bracket" › Material'])
  expect(bracket({}, [{ type: 'circle', center: [1, 1], radius: -1 }]).problems).toMatchObject([
    { label: 'Geometry "plate" › Shape 1', problem: 'Radius cannot be -1.' },
  ])
})

it("labels a solver's refusal, in the study or in its geometry", () => {
  const [study] = bracket({}, [{ type: 'circle', center: [1, 1], radius: 0.5 }]).studies
  const locate = (field) => locateProblem(study, { field, problem: 'No.', remedy: '' })
  expect(locate('supports[0].at').label).toBe('Study "Bracket" › Support 1 › Location')
  expect(locate('geometry.shapes[0]')).toMatchObject({
    field: 'geometries.plate.shapes[0]',
    label: 'Geometry "plate" › Shape 1',
  })
})

it('leaves keys out of a message for the window, and other brackets in', () => {
  expect(
    withoutKeys('Shorten "Time step" (method.step), move Port 2 (ports[1]) or set "Pad" (loads[0].pad).'),
  ).toBe('Shorten "Time step", move Port 2 or set "Pad".')
  const plain = 'Load 1 ("eye") lies at (1, 2), on "arm" (a polygon).'
  expect(withoutKeys(plain)).toBe(plain)
})

it.each([
  ['raduis', ['radius', 'center'], 'radius'],
  ['e', ['E', 'nu'], 'E'],
  ['mu', ['E', 'nu'], 'nu'],
  ['volumeFraction', ['volume', 'cells'], 'volume'],
])('suggests for %s the key that is close', (slip, keys, meant) => {
  expect(suggest(slip, keys, 'keys')).toBe(`Did you mean "${meant}"?`)
})

it.each(['density', 'G', 'modulus', ''])('lists the keys for "%s", which is close to none', (word) => {
  expect(suggest(word, ['E', 'nu', 'thickness'], 'keys')).toBe('The keys are E, nu, thickness.')
})
