import fc from 'fast-check'
import { readdirSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { withValue } from '@/model/core/json'
import { InputError } from '@/model/core/problem'
import { decodeText } from '@/model/core/text-encoding'
import { formatProject, parseProject, toDocument } from '@/model/project/document'
import { resolveProject } from '@/model/project/resolve'
import { smallBeam, smallCrystal } from '../../support/projects'
import { exampleProject } from '../../support/solve'

const problemsOf = (project) => resolveProject(project).problems
const inputOf = (project) => resolveProject(project).studies[0].input

describe('messages', () => {
  it('suggests the nearest key', () => {
    expect(problemsOf(smallBeam({ volum: 0.4 }))).toMatchObject([
      { field: 'studies[0].volum', remedy: expect.stringContaining('"volume"') },
    ])
  })

  it('gives the path, the cause and the remedy', () => {
    expect(problemsOf(smallCrystal({}, { parameters: { r: -1 } }))).toMatchObject([
      {
        field: 'geometries.rods.shapes[0].radius',
        problem: 'Radius cannot be -1.',
        remedy: 'Enter a number above 0.',
      },
    ])
  })

  it('names circular parameters', () => {
    expect(problemsOf(smallCrystal({}, { parameters: { r: 'a', a: '2*r' } }))[0].problem).toContain(
      'r → a → r',
    )
  })

  it('gives the line of a syntax error', () => {
    expect(() => parseProject('{\n "format": "fieldform",\n "version": 1,\n}')).toThrow(/line [34]/i)
  })

  it('refuses a newer format', () => {
    expect(() => toDocument({ format: 'fieldform', version: 2 })).toThrow(/newer Fieldform/)
  })

  it('refuses deep nesting before it parses', () => {
    expect(() => parseProject(`{"format":"fieldform","notes":${'['.repeat(1e5)}${']'.repeat(1e5)}}`)).toThrow(
      InputError,
    )
  })

  it('takes __proto__ for an unknown key, and pollutes nothing', () => {
    const text = JSON.stringify(
      smallCrystal({ KEY: { polluted: 1 } }, { parameters: { r: 0.2, KEY: 1 } }),
    ).replaceAll('KEY', '__proto__')
    expect(problemsOf(parseProject(text)).map(({ field }) => field)).toEqual([
      'parameters.__proto__',
      'studies[0].__proto__',
    ])
    expect({}.polluted).toBeUndefined()
  })
})

describe('files as people save them', () => {
  const clean = smallCrystal({ polarizations: ['TE'], path: { points: ['Γ', 'X'] } }, { title: 'Crème' })
  const text = formatProject(clean).replaceAll('\n', '\r\n')
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le')

  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16, little-endian', utf16],
    ['UTF-16, big-endian', Buffer.from(utf16).swap16()],
    ['UTF-16 without a mark', utf16.subarray(2)],
  ])('reads %s', (_, bytes) => {
    expect(parseProject(decodeText(bytes))).toEqual(clean)
  })

  it('takes choices in any letter case, and numbers as they are typed', () => {
    const typed = withValue(
      smallCrystal({ polarizations: ['te'], kind: 'Bands' }, { parameters: { r: '0,2' } }),
      ['geometries', 'rods', 'lattice'],
      'Square',
    )
    expect(inputOf(typed)).toEqual(inputOf(smallCrystal({ polarizations: ['TE'] })))
  })
})

describe('any damage to any example', () => {
  const examples = readdirSync('resources/examples')
    .filter((name) => name.endsWith('.fieldform'))
    .map((name) => exampleProject(name.slice(0, -10)))
  const pathsIn = (value, path = []) =>
    typeof value === 'object' && value
      ? Object.entries(value)
          .slice(0, 20)
          .flatMap(([key, entry]) => {
            const own = [...path, Array.isArray(value) ? Number(key) : key]
            return [own, ...pathsIn(entry, own)]
          })
      : []
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(undefined, 0, -1, 1e300, 1e9, '', 'x', '1/0', [], {}, [[]], 'constructor'),
  )

  it('ends in messages, never in a crash', () => {
    const property = fc.property(fc.constantFrom(...examples), fc.nat(), junk, (project, pick, value) => {
      const paths = pathsIn(project)
      try {
        const { problems } = resolveProject(toDocument(withValue(project, paths[pick % paths.length], value)))
        return problems.every(
          ({ problem, remedy }) => problem && remedy && !/undefined|\[object/.test(problem + remedy),
        )
      } catch (error) {
        if (error instanceof InputError) return true
        throw error
      }
    })
    fc.assert(property, { seed: 2, numRuns: 6000, endOnFailure: true })
  })

  it('is absent from the examples themselves, which are written back as they were read', () => {
    for (const project of examples) {
      expect(problemsOf(project)).toEqual([])
      expect(parseProject(formatProject(project))).toEqual(project)
    }
  })
})
