import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { examineSolid } from '@/model/geometry/solid'
import { decodeStl } from '@/formats/stl'
import { fieldform, savedProject, smallBeam, smallCrystal } from '../support/projects'

const title = 'Poutre α <script>alert(1)</script>'
const folder = mkdtempSync(join(tmpdir(), 'fieldform-'))
const { file } = savedProject(smallBeam({}, { title }), 'beam.fieldform', folder)
let results
beforeAll(() => void ({ results } = fieldform('run', file, '--json').json.runs[0]))
afterAll(() => rmSync(folder, { recursive: true }))

function written(command, name, ...args) {
  expect(fieldform(command, file, '--to', join(folder, name), ...args).status).toBe(0)
  return readFileSync(join(folder, name))
}

describe('export', () => {
  it('writes a PNG of the chosen size', () => {
    const png = written('export', 'a.png', '--width', '900', '--height', '500')
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
      'PNG',
      900,
      500,
    ])
  })

  it('labels an SVG with units and a colour bar', () => {
    expect(String(written('export', 'a.svg', '--figure', 'stress'))).toMatch(/x \(mm\)[^]*\(MPa\)/)
  })

  it("writes a closed STL of the design's volume, mirrored on request", () => {
    const { volume, fault } = examineSolid(decodeStl(written('export', 'a.stl', '--mirror', 'left')))
    expect(fault).toBeUndefined()
    expect(volume / (2 * 36 * 12 * 2 * results.volume)).toBeCloseTo(1, 2)
  })

  it('takes the history for a CSV', () => {
    const rows = String(written('export', 'a.csv')).trim().split('\r\n')
    expect(rows[0]).toMatch(/^Iteration,Compliance \(N·mm\)/)
    expect(Number(rows.at(-1).split(',')[1])).toBeCloseTo(results.compliance, 9)
  })

  it('packs a zip whose copy has the same result', () => {
    written('export', 'a.zip')
    expect(fieldform('unpack', join(folder, 'a.zip'), join(folder, 'copy')).status).toBe(0)
    fieldform('export', join(folder, 'copy/beam.fieldform'), '--to', join(folder, 'copy.npy'))
    expect(readFileSync(join(folder, 'copy.npy'))).toEqual(written('export', 'a.npy'))
  })

  it.each([
    ['b.bmp', [], /not known.*\.png, \.svg, \.gif.*\.stl/],
    ['b.png', ['--figure', 'stres'], /no figure "stres".*"stress"/],
    ['b.gif', ['--figure', 'history'], /cannot be written as \.gif.*\.png, \.svg, \.csv/],
    ['b.png', ['--set', 'load=5'], /stale.*fieldform run/],
    ['missing/b.png', [], /folder does not exist/],
  ])('refuses %s with %j, and leaves no file', (name, args, message) => {
    expect(fieldform('export', file, '--to', join(folder, name), ...args)).toMatchObject({
      status: 2,
      errors: expect.stringMatching(message),
    })
    expect(existsSync(join(folder, name))).toBe(false)
  })
})

describe('report', () => {
  it('holds all that a colleague needs, keeps the title as text, and loads nothing', () => {
    const html = String(written('report', 'a.html'))
    for (const part of [
      'Poutre α &lt;script&gt;',
      'N·mm',
      'Figure 1. Geometry',
      'Converged',
      'Sigmund',
      'Conventions',
      'Load 1 › Force',
    ])
      expect(html).toContain(part)
    expect(html).not.toMatch(/<script|(src|href)="(?!data:)|Stale/)
  })

  it('gives a project that repeats the run', () => {
    const listing = /<pre>([^]*?)<\/pre>/
      .exec(String(written('report', 'a.html')))[1]
      .replaceAll('&quot;', '"')
    expect(fieldform('run', savedProject(JSON.parse(listing)).file, '--json').json.runs[0].results).toEqual(
      results,
    )
  })

  it('marks a stale result, and shows only the chosen figures', () => {
    const html = String(written('report', 'b.html', '--set', 'load=5', '--figure', 'design'))
    expect(html).toContain('Stale: ')
    expect(html.match(/<figure>/g)).toHaveLength(1)
  })

  it('writes a PDF with embedded fonts', () => {
    expect(written('report', 'a.pdf').toString('latin1')).toMatch(/^%PDF[^]*FontFile2/)
  })
})

describe('a band study', () => {
  const rods = savedProject(smallCrystal(), 'rods.fieldform', folder).file
  const path = join(folder, 'rods.csv')
  const exported = (...args) => fieldform('export', rods, '--to', path, ...args)
  const rows = () =>
    readFileSync(path, 'utf8')
      .trimEnd()
      .split('\r\n')
      .map((row) => row.split(','))
  beforeAll(() => void fieldform('run', rods))

  it('writes its bands with k and the names of the points, marked as UTF-8', () => {
    exported('--figure', 'bands')
    expect(rows()[0][0]).toBe('\ufeffWave vector (2π/a)')
    expect(
      rows()
        .find((row) => row.at(-1) === 'M')
        .slice(-3),
    ).toEqual(['0.5', '0.5', 'M'])
  })

  it('writes the mode that is named: the first at X lies in the rods, with opposite signs in neighbours', () => {
    expect(exported('--polarization', 'TM', '--band', '1', '--k', 'X').status).toBe(0)
    const samples = rows()
      .slice(1)
      .map((row) => row.map(Number))
    const near = (x, y) => samples.find((row) => Math.hypot(row[0] - x, row[1] - y) < 0.01)[2]
    expect(near(0, 0) * near(1, 0)).toBeCloseTo(-1, 2)
    expect(near(0, 0) * near(0, 1)).toBeCloseTo(1, 2)
  })

  it('writes the same mode for a click on the diagram', () => {
    exported('--band', '2', '--k', 'X', '--figure', 'mode-energy')
    const named = rows()
    exported('--click', 'bands=0.5,0.44', '--figure', 'mode-energy')
    expect(rows()).toEqual(named)
  })

  it.each([
    [['--click', 'gaps=0,0'], /No figure "gaps" answers.*bands/],
    [['--band', '4', '--k', 'X'], /has 3 bands.*1 to 3/],
    [['--band', '1', '--k', 'K'], /no point "K".*Γ, X, M/],
    [['--band', '1', '--k', 'X', '--polarization', 'TE'], /no TE bands.*Give TM/],
  ])('refuses the mode %j', (args, message) => {
    expect(exported(...args)).toMatchObject({ status: 2, errors: expect.stringMatching(message) })
  })
})
