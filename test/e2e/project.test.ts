import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { examineSolid } from '@/model/geometry/solid'
import { decodeStl } from '@/formats/stl'
import { childrenOf, savedProject, smallBeam, smallCrystal } from '../support/projects'
import { patience, useWindow } from './window'

const openWindow = useWindow()

async function openProject(project, options) {
  const window = await openWindow(options)
  const { file } = savedProject(project, 'mine.fieldform', window.served.folder)
  await window.user.press('Open…')
  await window.user.press('mine.fieldform')
  await window.page.getByText('mine.fieldform, saved').waitFor()
  async function saved() {
    await window.user.press('Save')
    await window.page.getByText('mine.fieldform, saved').waitFor()
    return JSON.parse(readFileSync(file, 'utf8'))
  }
  return { ...window, file, saved }
}

it('opens an example, shows a fault at its field, runs, cancels, resumes, saves and reopens', async () => {
  const { page, user } = await openWindow()
  await user.openExample('mbb-beam')
  await user.type("Poisson's ratio", '0,7')
  expect(await page.locator('[data-path$="material.nu"] [role="alert"]').innerText()).toMatch(
    /cannot be 0.7\. Enter a number/,
  )
  await user.type("Poisson's ratio", '0,3')
  await user.press('Run')
  await page.getByRole('region', { name: 'Running study' }).locator('figure').nth(1).waitFor()
  await user.press('Cancel')
  expect(await user.resultOf('Run 1').innerText()).toContain('Cancelled')
  await user.press('Resume')
  expect(await user.resultOf('Run 2').innerText()).toContain('Converged')
  await user.saveAs('poutre é')
  await user.menu('File', 'Close project')
  await user.press('poutre é.fieldform')
  expect(await user.resultOf('Run 2').innerText()).not.toContain('Stale')
  await user.type("Poisson's ratio", 0.25)
  await user.resultOf('Run 2').getByText('Stale').waitFor()
  await page.reload()
  expect(await user.control('textbox', "Poisson's ratio").inputValue()).toBe('0.25')
})

it('shows a crashed solver as a failed run, and goes on', async () => {
  const { page, user, served } = await openProject(smallBeam({ cells: [180, 60] }))
  await page.getByText(/unknowns ·/).waitFor()
  const warm = childrenOf(served.server.pid)
  await user.press('Run')
  await page.getByText(/^Iteration/).waitFor()
  process.kill(
    childrenOf(served.server.pid).find(
      (id) => !warm.includes(id) && readFileSync(`/proc/${id}/cmdline`, 'utf8').includes('solver'),
    ),
    'SIGKILL',
  )
  expect(await user.resultOf('Run 1').innerText()).toMatch(/Failed[^]*stopped without a result/)
  await user.type('Cells x', 36)
  await user.type('Cells y', 12)
  await user.press('Run')
  expect(await user.resultOf('Run 2').innerText()).toContain('Converged')
})

it('draws, reshapes and removes shapes, and shows a free motion', async () => {
  const project = smallBeam({ supports: [{ at: { x: 0 }, fix: 'x' }] }, { $schema: './schema.json' })
  const { page, user, saved } = await openProject(project, { colorScheme: 'dark' })
  await page.getByText('can still slide along y').waitFor()
  await user.press('Draw a rectangle')
  await user.drag([4, 2], [10, 6])
  await user.drag([10, 6], [12, 8])
  await user.drag([8, 4], [10, 5])
  await page.keyboard.press('Control+d')
  await user.press('Mirror left to right')
  await user.press('Draw a polygon')
  for (const point of [
    [16, 2],
    [20, 2],
    [18, 10],
    [16, 2],
  ])
    await user.clickAt(point)
  await user.drag([18, 10], [19, 9])
  await page.keyboard.press('[')
  await user.press('Paint pixels')
  await user.drag([1, 11], [5, 11])
  await page.keyboard.press('Delete')
  const { $schema, geometries } = await saved()
  expect($schema).toBe('./schema.json')
  expect(geometries.beam.shapes).toEqual([
    { type: 'rectangle', center: [10, 6], size: [8, 6], role: 'void' },
    {
      type: 'polygon',
      points: [
        [16, 2],
        [20, 2],
        [19, 9],
      ],
      role: 'void',
    },
    { type: 'rectangle', center: [26, 6], size: [8, 6], role: 'void' },
  ])
})

it('keeps formulas under a drag, picks a path, refines the mesh, and names the users of a parameter', async () => {
  const project = smallCrystal()
  project.geometries.rods.shapes[0].radius = '2*r/2'
  const { page, user, saved } = await openProject(project)
  await user.clickAt([-0.05, -0.05])
  await user.drag([0.2, 0], [0.35, 0])
  await page.getByText('The formula "2*r/2" was kept').waitFor()
  await user.press('Dismiss')
  await user.tab('Zone and path')
  for (const name of ['M', 'Γ']) {
    const { x, y, height } = await page
      .locator('svg text', { hasText: new RegExp(`^${name}$`) })
      .boundingBox()
    await page.mouse.click(x - 6, y + height + 3)
  }
  await user.tab('Mesh')
  await page.locator('[data-figure="mesh"] [role="application"]').click()
  await user.press('Check convergence')
  await expect
    .poll(() => page.getByRole('region', { name: 'Convergence check' }).innerText(), patience)
    .toMatch(/When finer[^]*\de-\d/)
  await user.press('Project')
  await user.press('Delete r')
  expect(await page.locator('dialog').innerText()).toContain('geometry rods › Shape 1 › Radius')
  await user.press('Cancel')
  expect(await saved()).toMatchObject({
    geometries: project.geometries,
    studies: [{ path: { points: ['M', 'Γ'] }, mesh: { refine: [{ size: 0.05 }] } }],
  })
})

it('exports a part, a picture and a report, and does not save over another program', async () => {
  const { page, user, file } = await openProject(smallBeam(), {
    permissions: ['clipboard-read', 'clipboard-write'],
  })
  const downloaded = async (button) =>
    readFileSync(await (await Promise.all([page.waitForEvent('download'), user.press(button)]))[0].path())
  await user.press('Run')
  await user.press('Export…')
  await user.control('radio', /^STL/).check()
  expect(examineSolid(decodeStl(await downloaded('Export'))).volume).toBeCloseTo(432, -1)
  await user.press('Copy the figure')
  await page.getByText('on the clipboard').waitFor()
  expect(await page.evaluate(async () => (await navigator.clipboard.read())[0].types)).toEqual(['image/png'])
  await user.press('Report')
  await page.frameLocator('iframe').getByRole('heading', { name: 'Small beam' }).waitFor()
  await user.control('checkbox', 'Geometry').uncheck()
  expect(String(await downloaded('Save as HTML'))).toContain('Figure 1. Design')
  await user.press('Close')
  writeFileSync(file, JSON.stringify(smallBeam({}, { title: 'Theirs' })))
  await user.press('Save')
  await page.getByText('Another program has changed mine.fieldform').waitFor()
})

it('turns a number into a parameter, sweeps it, and opens a point', async () => {
  const { page, user, served, saved } = await openProject(smallBeam({ maxIterations: 5 }))
  await user.control('textbox', 'Thickness').focus()
  await user.press('Make Thickness a parameter')
  await user.menu('New sweep', 'beam')
  await user.type('Points', 3)
  await user.press('Run')
  await page.getByText('3 of 3 points have a current result').waitFor()
  const plot = page.getByRole('application', { name: /^Compliance.* against thickness/ })
  const { width, height } = await plot.boundingBox()
  for (let y = 0.8; !(await page.getByText('Back to the sweep').count()) && y > 0; y -= 0.1)
    await plot.click({ position: { x: width / 2 + 20, y: y * height } })
  await user.resultOf('thickness = 2').waitFor()
  expect((await saved()).sweeps).toEqual([
    { id: 'beam-sweep', study: 'beam', vary: { thickness: { from: 1, to: 3, count: 3 } } },
  ])
  const compliance = (value) =>
    JSON.parse(
      readFileSync(join(served.folder, `mine.results/sweeps/beam-sweep/thickness=${value}/run.json`), 'utf8'),
    ).results.compliance
  expect(compliance(1) / compliance(3)).toBeCloseTo(3, 6)
})
