import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, it } from 'vitest'
import { fieldform, savedProject, smallBeam } from '../support/projects'

const folder = mkdtempSync(join(tmpdir(), 'fieldform-'))
afterAll(() => rmSync(folder, { recursive: true }))
const table = join(folder, 'fin.csv')
writeFileSync(table, 'x,y\n100,0\n"1,300",0\n100,500\n')

it("adds a STEP file to a project in metres, and reports it in the file's millimetres", () => {
  const { file } = savedProject(smallBeam({}, { units: 'SI' }), 'beam.fieldform', folder)
  const before = JSON.parse(readFileSync(file, 'utf8'))
  const { json } = fieldform(
    'import',
    'resources/drawings/bracket.step',
    '--into',
    file,
    '--geometry',
    'bracket',
    '--json',
  )
  const profile = 16 * 100 + (64 * (52 + 40)) / 2 + 200 * Math.PI
  expect(json.volume / (48 * (profile - 64 * Math.PI) - 64 * 4.5 ** 2 * Math.PI)).toBeCloseTo(1, 4)
  expect(json.bounds).toEqual({ min: [0, 0, 0], max: [100, 100, 48] })
  const { geometries, studies } = JSON.parse(readFileSync(file, 'utf8'))
  expect({ geometries, studies }).toMatchObject({ geometries: before.geometries, studies: before.studies })
  expect(geometries.bracket).toMatchObject({ size: [0.1, 0.1, 0.048], background: 'void' })
  expect(geometries.bracket.shapes[1]).toEqual({
    type: 'cylinder',
    name: 'bore 1',
    role: 'void',
    center: [0.008, 0.012, 0.012],
    radius: 0.0045,
    length: 0.016,
    axis: 'x',
  })
}, 60_000)

it('refuses an ambiguous table with status 2, and takes it with the flag that it names', () => {
  const refused = fieldform('import', table, '--json')
  expect([refused.status, refused.json.problems[0].remedy]).toEqual([
    2,
    expect.stringContaining('--decimal point'),
  ])
  expect(fieldform('import', table, '--decimal', 'point', '--scale', '0.1', '--json').json.area).toBeCloseTo(
    3000,
    9,
  )
})

it('makes a project that does not exist', () => {
  const file = join(folder, 'new.fieldform')
  expect(fieldform('import', table, '--decimal', 'point', '--extrude', '20', '--into', file).status).toBe(0)
  expect(JSON.parse(readFileSync(file, 'utf8')).geometries.fin.size).toEqual([1200, 500, 20])
})
