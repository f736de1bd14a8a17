// The manual's tutorials, by mouse and keys. The browser tests check them, and a script takes their pictures.
// `pause` is called with a name wherever the manual has a picture.
import { fileURLToPath } from 'node:url'

const bracketDrawing = fileURLToPath(new URL('../../resources/drawings/bracket.step', import.meta.url))
/** A run in 3D, on a busy machine. */
const longRun = { timeout: 240_000 }

async function exportedStl(user) {
  await user.press('Export…')
  await user.control('radio', /^STL/).check()
  return user.exported('part.stl', () => user.press('Export'))
}

/** Gives the bytes of the exported part. */
export async function bracketJourney(page, user, pause, cellSize = 1) {
  await user.press('New study')
  await pause('kinds')
  await user.press('Structural topology optimization')
  await user.press('Blank')
  await user.type('Size width', 90)
  for (const [x, y] of [
    [10, 50],
    [10, 10],
    [80, 20],
  ]) {
    await user.press('Draw a circle')
    await user.drag([x, y], [x + 5, y])
  }
  await pause('bracket-hole')
  await user.press('Next')
  await user.choose('Material, preset', 'Steel, S355 (EN 10025-2)')
  await user.press('Next')
  await user.press('+ Pin or slide')
  await user.clickAt([10, 50])
  await user.clickAt([10, 10])
  await user.press('+ Force')
  await user.clickAt([80, 20])
  await user.type('Force y', -2000)
  await pause('bracket-loads')
  await user.press('Next')
  await user.type('Cell size', cellSize)
  await user.press(/Review/)
  await user.press('Add and run')
  await user.resultOf('Run 1').waitFor()
  await pause('bracket-result')
  const part = await exportedStl(user)
  await user.press('Load 1')
  await user.type('Force x', 3000)
  await user.press('Run')
  await user.resultOf('Run 2').waitFor()
  await user.choose('Compare with', 'Run 1')
  await page.getByRole('region', { name: 'Comparison' }).locator('figure').nth(1).waitFor()
  await pause('bracket-comparison')
  return part
}

/** Gives the bytes of the exported part. */
export async function stepJourney(page, user, pause, cellSize = 3) {
  await user.press('New study')
  await user.press('Structural topology optimization')
  await user.press('Blank')
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), user.press(/^Import from/)])
  await chooser.setFiles(bracketDrawing)
  await page.getByText('That makes it 100 × 100 × 48 mm').waitFor()
  await pause('step-import')
  await user.press('Import')
  await user.press(/Supports and loads/)
  await user.turn([-70, -30])
  await user.press('+ Clamp')
  for (const y of [88, 12]) for (const z of [36, 12]) await user.clickInSpace([16, y, z])
  await user.turn([70, 30])
  await user.press('+ Force')
  await user.clickInSpace([80, 50, 48])
  await user.type('Force y', -3000)
  await page
    .locator('dialog')
    .getByText(/unknowns/)
    .waitFor()
  await pause('step-loads')
  await user.press('Next')
  await user.type('Cell size', cellSize)
  await user.press(/Review/)
  await user.press('Add and run')
  await user.resultOf('Run 1').waitFor(longRun)
  await pause('step-result')
  return exportedStl(user)
}

export async function crystalJourney(page, user, pause) {
  const live = page.locator('[aria-label="Live picture"][aria-busy="false"]')
  await user.press('New study')
  await user.press('Band diagram')
  await user.press('Air holes in silicon')
  await user.press('Next')
  await user.type('Radius', 0.15)
  await page.waitForTimeout(300)
  await live.waitFor()
  await pause('crystal-small')
  await user.drag([0.15, 0], [0.4, 0], () => pause('dragging'))
  await page.waitForTimeout(300)
  await live.waitFor()
  await pause('crystal-gap')
  await user.press(/Review/)
  await user.press('Add and run')
  await user.resultOf('Run 1').waitFor()
  const diagram = page.getByRole('application', { name: 'Band diagram' })
  await diagram.locator('canvas').waitFor()
  const { width, height } = await diagram.boundingBox()
  await diagram.click({ position: { x: 0.45 * width, y: 0.65 * height } })
  await page.locator('aside canvas').waitFor()
  await pause('crystal-mode')
}
