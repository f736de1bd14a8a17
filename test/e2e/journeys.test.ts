import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { formatNumber } from '@/model/core/format'
import { bracketJourney, crystalJourney, stepJourney } from '../support/journeys.js'
import { fieldform } from '../support/projects'
import { expectBore, readStl } from '../support/stl'
import { hosts, patience, useWindow } from './window'

const openWindow = useWindow()
const readJson = (...parts) => JSON.parse(readFileSync(join(...parts), 'utf8'))

it.each(hosts)(
  'makes a steel bracket that fits its pins, changes its load, and compares the runs, under %s',
  async (host) => {
    const { page, user, served } = await openWindow({ host })
    const part = readStl(await bracketJourney(page, user, () => {}, 2))
    const centres = [
      [10, 50],
      [10, 10],
      [80, 20],
    ]
    for (const centre of centres) expectBore(part, centre, 10)
    const comparison = await page.getByRole('region', { name: 'Comparison' }).innerText()
    await user.saveAs('bracket')
    expect(readJson(served.folder, 'bracket.fieldform')).toMatchObject({
      units: 'mm-N-MPa',
      geometries: { domain: { size: [90, 60], shapes: centres.map((center) => ({ center, role: 'void' })) } },
      studies: [
        {
          material: { E: 210000 },
          supports: ['hole 1', 'hole 2'].map((on) => ({ at: { on }, fix: 'normal' })),
          loads: [{ at: { on: 'hole 3' }, force: [3000, -2000], bearing: true }],
        },
      ],
    })
    const { results } = fieldform('run', join(served.folder, 'bracket.fieldform'), '--json').json.runs[0]
    const [first, second] = ['001', '002'].map(
      (run) => readJson(served.folder, `bracket.results/structure-${run}/run.json`).results,
    )
    expect(second.compliance).toBeCloseTo(results.compliance, 9)
    // Steel weighs 7.85e-9 t/mm³.
    expect((7.85e-9 * part.volume) / first.verified.mass).toBeCloseTo(1, 2)
    expect(comparison).toMatch(/Load 1 › Force\s+3000, -2000 N\s+0, -2000 N/)
    expect(comparison).toContain(`${formatNumber(results.verified.maxStress, 3)} MPa`)
  },
)

it.each(hosts.filter((host) => host !== 'shell'))(
  'goes from a STEP file to a verified STL whose five bores are true, under %s',
  async (host) => {
    const { page, user, served } = await openWindow({ host })
    const part = readStl(await stepJourney(page, user, () => {}, 5))
    for (const y of [12, 88]) for (const z of [12, 36]) expectBore(part, [y, z], 9, 0)
    expectBore(part, [80, 50], 16)
    await user.saveAs('step')
    const { results } = readJson(served.folder, 'step.results/structure-001/run.json')
    expect(results.verified.reactions).toHaveLength(4)
    expect(results.verified.reactions.reduce((sum, [, y]) => sum + y, 0)).toBeCloseTo(3000, 0)
    expect(part.volume / (100 * 100 * 48) / results.verified.volume).toBeCloseTo(1, 1)
  },
)

it.each(hosts)(
  'drags air holes in silicon until the gap opens, runs, and shows a mode, under %s',
  async (host) => {
    const { page, user, served } = await openWindow({ host })
    const gaps = {}
    const diagram = page.locator('[aria-label="Live picture"] [role="application"]')
    await crystalJourney(page, user, async (name) => {
      // The diagram follows while the button is still down.
      if (name === 'dragging')
        await expect.poll(() => diagram.getAttribute('aria-description'), patience).toMatch(/TE gap, [34]\d/)
      if (name === 'crystal-small' || name === 'crystal-gap')
        gaps[name] = await diagram.getAttribute('aria-description')
    })
    expect(gaps['crystal-small']).not.toMatch(/TE gap, \d\d /)
    expect(await page.locator('aside').innerText()).toMatch(/T[EM] \([EH] along z\) band \d/)
    const shown = await page.locator('[data-result="gaps.TE"]').innerText()
    await user.saveAs('holes')
    expect(readJson(served.folder, 'holes.fieldform').geometries.cell).toMatchObject({
      lattice: 'triangular',
      shapes: [{ radius: 0.4 }],
    })
    const [gap] = fieldform('run', join(served.folder, 'holes.fieldform'), '--json').json.runs[0].results.gaps
      .TE
    expect(shown).toContain(`${formatNumber(gap.from, 4)} to ${formatNumber(gap.to, 4)}`)
    expect(gaps['crystal-gap']).toContain(`TE gap, ${Math.round(100 * gap.ratio)}`)
  },
)

it('imports an outline, undoes and redoes ten edits, and recovers the work after the server is killed', async () => {
  const { page, user, served } = await openWindow()
  const outline = join(served.folder, 'window.svg')
  writeFileSync(
    outline,
    '<svg xmlns="http://www.w3.org/2000/svg" width="30mm" viewBox="0 0 60 40"><path d="M0 0H60L30 24Z"/><text>x</text></svg>',
  )
  await user.openExample('mbb-beam')
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), user.press(/^Import from/)])
  await chooser.setFiles(outline)
  await expect
    .poll(() => page.locator('dialog').innerText(), patience)
    .toMatch(/30 × 12 mm[^]*Kept\s+outline\s+30 × 12\s+Dropped\s+1 × <text>/)
  await user.choose('Its inside is', 'Void: keep out')
  await user.press('Import')
  const x = () => user.control('textbox', 'Point 1 x').inputValue()
  const seen = [await x()]
  await page.getByRole('application', { name: 'Drawing' }).focus()
  for (let edit = 0; edit < 10; edit++) {
    await page.keyboard.press('ArrowRight')
    seen.push(await x())
  }
  expect(new Set(seen).size).toBe(11)
  for (const [keys, order] of [
    ['ControlOrMeta+z', seen.toReversed()],
    ['ControlOrMeta+Shift+z', seen],
  ]) {
    for (const value of order.slice(1)) {
      await page.keyboard.press(keys)
      expect(await x()).toBe(value)
    }
  }
  await page.waitForResponse(
    (response) =>
      response.url().endsWith('/autosave') &&
      String(response.request().postDataBuffer()).includes(`[[${seen[10]},`),
  )
  await served.kill()
  await page.getByRole('alertdialog', { name: 'The server does not answer' }).waitFor()
  page.on('dialog', (dialog) => dialog.accept())
  await page.goto((await served.start()).address)
  await user.press('Recover')
  await user.type('Cell size', 2.5)
  await user.press('Run')
  const shown = await user.resultOf('Run 1').locator('[data-result="sharp.compliance"]').innerText()
  await user.saveAs('recovered')
  expect(readJson(served.folder, 'recovered.fieldform').geometries.beam.shapes[0].points[0][0]).toBe(
    Number(seen[10]),
  )
  const { results } = fieldform('run', join(served.folder, 'recovered.fieldform'), '--json').json.runs[0]
  expect(shown).toContain(formatNumber(results.sharp.compliance, 5))
})
