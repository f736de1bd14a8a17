import { Ajv } from 'ajv'
import { expect, it } from 'vitest'
import { isObject, withValue } from '@/model/core/json'
import { formatProject, parseProject } from '@/model/project/document'
import { resolveProject } from '@/model/project/resolve'
import { listExamples } from '@/workspace/examples'
import { fieldform, smallBeam } from '../../support/projects'
import { exampleProject } from '../../support/solve'

const schema = JSON.parse(fieldform('schema').output)
const validate = new Ajv({ allowUnionTypes: true, strictTypes: true }).compile(schema)
const examples = listExamples().map(({ name }) => name)

function* objectPaths(value, path = []) {
  if (isObject(value)) yield path
  if (typeof value !== 'object' || value === null) return
  for (const [key, entry] of Object.entries(value))
    yield* objectPaths(entry, [...path, Array.isArray(value) ? Number(key) : key])
}

it('takes every example', () => {
  for (const name of examples)
    expect([name, validate(exampleProject(name)) || validate.errors]).toEqual([name, true])
})

it('refuses a misspelt key in any object of any example, unless the user names its keys', () => {
  const taken = examples.flatMap((name) => {
    const project = exampleProject(name)
    const paths = [...objectPaths(project)].filter((path) =>
      validate(withValue(project, [...path, 'misspelt'], 1)),
    )
    return paths.map((path) => path.join('.'))
  })
  expect(new Set(taken)).toEqual(new Set(['parameters']))
})

it.each([
  [{ volume: '1/3' }, true],
  [{ method: 'density' }, true],
  [{ volume: 2 }, false],
  [{ method: 'dense' }, false],
  [{ method: { name: 'density', filter: 'none of them' } }, false],
  [{ bands: 8 }, false],
  [{ kind: 'structures' }, false],
])('judges %j as Fieldform does', (study, isValid) => {
  const project = smallBeam(study)
  expect([validate(project), resolveProject(project).problems.length === 0]).toEqual([isValid, isValid])
})

it('gives labels, help, defaults and choices', () => {
  expect(schema.properties.units).toMatchObject({
    title: 'Units',
    description: expect.stringContaining('plain numbers'),
    default: 'none',
    enum: expect.arrayContaining(['SI', 'mm-N-MPa']),
  })
})

it('lets a project name its schema, and keeps that first', () => {
  const project = parseProject(JSON.stringify(smallBeam({}, { $schema: './fieldform.schema.json' })))
  expect([validate(project), resolveProject(project).problems]).toEqual([true, []])
  expect(formatProject(project)).toMatch(/^{\n {2}"\$schema": ".\/fieldform.schema.json",\n {2}"format"/)
})
