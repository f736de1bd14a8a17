import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { twinTicks } from '@/figures/charts/chart-axes'
import { frequencyAxis } from '@/solver/studies/photonics/bands/figures/diagram'
import { unpackProject } from '@/workspace/export/archive'
import { drawFigure } from '@/workspace/export/figure-svg'
import { resultsFolderOf } from '@/workspace/files/project-file'
import { ResultStore } from '@/workspace/results/store'
import { scratchFolder } from '../support/projects'
import { textBoxes, titleFaults } from '../support/text-boxes'

const folder = join(import.meta.dirname, '../samples/version-1')
const panel = (label) => ({
  type: 'curves',
  name: 'panel',
  x: { label, range: [0, 0.5] },
  y: frequencyAxis(420),
  series: [{ label, x: [0, 0.5], y: [0.05, 0.65] }],
})
const spectrum = {
  type: 'panels',
  name: 'spectrum',
  panels: ['Bloch phase per period / 2π', 'Fraction of the power'].map(panel),
}

it.each(readdirSync(folder))('keeps the axis titles of %s clear of all other text', async (sample) => {
  const store = new ResultStore(resultsFolderOf(await unpackProject(join(folder, sample), scratchFolder())))
  for (const { name } of (await store.list()).records) {
    const { figures, units } = await store.read(name)
    expect(figures.flatMap((figure) => titleFaults(figure, units))).toEqual([])
  }
})

it('makes room for long titles and long numbers', () => {
  const long = { label: 'Displacement of the output port along its own direction', unit: 'length' }
  const field = {
    type: 'field',
    name: 'field',
    bounds: { min: [0, -1.0002e-7], max: [1, -1e-7] },
    stretch: true,
    y: long,
    colour: { ...long, map: 'sequential', range: [-1.25e-9, -1.24e-9] },
    grid: { shape: [1, 2], values: Float64Array.of(-1, 1) },
  }
  const curves = { ...panel(long.label), secondY: { ...long, range: [-1.0002e-7, -1e-7] } }
  expect([field, curves, spectrum].flatMap((figure) => titleFaults(figure, 'SI'))).toEqual([])
})

it('shows an axis that panels share once, with its other scales', () => {
  const texts = textBoxes(drawFigure(spectrum, { units: 'none' }).svg).map(({ text }) => text)
  const titles = texts.filter((text) => /^(Frequency|Wavelength)/.test(text))
  expect(titles.sort()).toEqual(['Frequency (THz)', 'Frequency (a/λ)', 'Wavelength (nm)'])
})

it('puts round numbers of their own unit on other scales, each at its true place', () => {
  const [terahertz, nanometres] = frequencyAxis(420).twins.map((twin) => twinTicks(twin, [0, 0.8], 6))
  expect(terahertz.map(({ label }) => label)).toEqual(['0', '100', '200', '300', '400', '500'])
  expect(terahertz[2].at).toBeCloseTo((200 * 420) / 299_792.458, 12)
  expect(nanometres).toHaveLength(6)
  for (const { at, label } of nanometres) {
    expect(label).toMatch(/^\d\d?0+$/)
    expect(at * Number(label)).toBeCloseTo(420, 9)
  }
})
