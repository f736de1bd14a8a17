import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { decodeNpy } from '@/formats/npy'
import { fieldform, savedProject, scratchFolder, smallBeam } from '../support/projects'

describe('run', () => {
  it('prints one object, and saves the run beside a project with spaces and accents in its name', () => {
    const { file, results } = savedProject(smallBeam(), 'poutre été.fieldform')
    const { status, json } = fieldform('run', file, '--json')
    expect(status).toBe(0)
    expect(json.runs).toMatchObject([
      { study: 'beam', kind: 'structure', status: 'converged', folder: join(results, 'beam-001') },
    ])
    const { shape, data } = decodeNpy(readFileSync(join(json.runs[0].folder, 'density.npy')))
    expect(shape).toEqual([12, 36])
    expect(data.reduce((a, b) => a + b) / data.length).toBeCloseTo(0.5, 3)
  })

  it('takes --set: compliance goes with the square of the load', () => {
    const { file } = savedProject(smallBeam({ maxIterations: 0 }))
    const [single, double] = ['100', '2*100'].map(
      (load) => fieldform('run', file, '--set', `load=${load}`, '--json').json.runs[0].results.compliance,
    )
    expect(double / single).toBeCloseTo(4, 9)
  })

  it('says so when a run has not converged', () => {
    const { status, output } = fieldform('run', savedProject(smallBeam({ maxIterations: 2 })).file)
    expect(status).toBe(0)
    expect(output).toMatch(/not converged[^]*Compliance .* N·mm[^]*Warning/)
  })

  it.each([
    [['--set', 'lod=1'], /no parameter "lod".*"load"/],
    [['--set', 'share=7'], /studies\[0\]\.volume: /],
    [['--study', 'bean'], /no study "bean".*"beam"/],
    [['--threads', '0'], /whole number/],
  ])('ends with status 2 and saves nothing for %j', (args, message) => {
    const { file, results } = savedProject(smallBeam())
    const { status, errors } = fieldform('run', file, ...args)
    expect([status, existsSync(results)]).toEqual([2, false])
    expect(errors).toMatch(message)
  })

  it('explains a folder of results that cannot be made, before it runs', () => {
    const { file, results } = savedProject(smallBeam())
    writeFileSync(results, 'in the way')
    expect(fieldform('run', file)).toMatchObject({
      status: 2,
      errors: expect.stringMatching(/cannot be written: a file stands/),
    })
  })

  it('finds its results after the project is moved with them', () => {
    const { file, results } = savedProject(smallBeam({ maxIterations: 2 }))
    fieldform('run', file)
    const moved = join(scratchFolder(), 'other')
    renameSync(file, `${moved}.fieldform`)
    expect(fieldform('export', `${moved}.fieldform`, '--to', `${moved}.npy`).errors).toMatch(
      /no result yet.*other\.results/,
    )
    renameSync(results, `${moved}.results`)
    expect(fieldform('export', `${moved}.fieldform`, '--to', `${moved}.npy`).status).toBe(0)
  })
})

it('checks a project and estimates its size', () => {
  const { json } = fieldform('check', savedProject(smallBeam()).file, '--json')
  expect(json.studies).toMatchObject([{ study: 'beam', unknowns: 2 * 37 * 13 }])
  const loose = smallBeam({ supports: [{ at: { x: 0 }, fix: 'x' }] })
  expect(fieldform('check', savedProject(loose).file)).toMatchObject({
    status: 2,
    errors: expect.stringMatching(/slide along y/),
  })
})

it('lists and copies examples, and replaces no file', () => {
  const file = join(scratchFolder(), 'copy.fieldform')
  expect(fieldform('examples').output).toMatch(/^square-rods +bands/m)
  expect(fieldform('examples', 'square-rods', '--out', file).status).toBe(0)
  expect(fieldform('examples', 'mbb-beam', '--out', file).status).toBe(2)
  expect(readFileSync(file, 'utf8')).toBe(readFileSync('resources/examples/square-rods.fieldform', 'utf8'))
})
