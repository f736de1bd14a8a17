import { expect, it } from 'vitest'
import { savedProject, smallCrystal } from '../support/projects'
import { overlaps, textBoxes } from '../support/text-boxes'
import { useWindow } from './window'

const openWindow = useWindow()

/** Runs in the page, and keeps the boxes of the texts in the last drawing of a chart. */
function recordCanvasText() {
  const { prototype } = CanvasRenderingContext2D
  const { fillText, clearRect } = prototype
  window.drawnText = []
  prototype.clearRect = function (...args) {
    window.drawnText = []
    clearRect.apply(this, args)
  }
  prototype.fillText = function (text, x, y) {
    const size = this.measureText(text)
    const ends = [
      { x: x - size.actualBoundingBoxLeft, y: y - size.actualBoundingBoxAscent },
      { x: x + size.actualBoundingBoxRight, y: y + size.actualBoundingBoxDescent },
    ].map((corner) => this.getTransform().transformPoint(corner))
    const [min, max] = [Math.min, Math.max].map((pick) =>
      ['x', 'y'].map((key) => pick(ends[0][key], ends[1][key])),
    )
    window.drawnText.push({ text, min, max })
    fillText.call(this, text, x, y)
  }
}

it('exports a diagram as it is zoomed, and a clicked mode alone and in the report', async () => {
  const { page, user, served } = await openWindow()
  const project = smallCrystal()
  project.geometries.rods.latticeConstant = 420
  savedProject(project, 'rods.fieldform', served.folder)
  await user.press('Open…')
  await user.press('rods.fieldform')
  await user.press('Run')
  await user.resultOf('Run 1').waitFor()
  const downloaded = async (button) => String(await user.exported('file', () => user.press(button)))
  async function exportedTexts(button) {
    await user.press(button)
    await user.control('radio', 'SVG image').check()
    return textBoxes(await downloaded('Export')).map(({ text }) => text)
  }

  const diagram = user.resultOf('Run 1').getByRole('application', { name: 'Band diagram' })
  await user.press('Fill the window')
  await expect.poll(async () => (await diagram.boundingBox()).width).toBe(1280)
  expect(await exportedTexts('Export…')).toEqual(expect.arrayContaining(['Γ', '0']))
  await diagram.press('+')
  await diagram.press('+')
  const zoomed = await exportedTexts('Export…')
  expect(zoomed).toContain('X')
  expect(zoomed).not.toContain('Γ')

  await diagram.press('0')
  const { width, height } = await diagram.boundingBox()
  await diagram.click({ position: { x: 0.07 * width, y: 0.87 * height } })
  await page.locator('aside canvas').waitFor()
  await user.press('Back to the panes')
  await page.evaluate(recordCanvasText)
  await diagram.press('-')
  await page.waitForFunction(() => window.drawnText.some(({ text }) => text === 'Frequency (THz)'))
  const boxes = await page.evaluate(() => window.drawnText)
  const titles = boxes.filter(({ text }) => /^(Frequency|Wave)/.test(text))
  expect(titles.filter((title) => boxes.some((other) => overlaps(title, other)))).toEqual([])
  await user.press('Fill the window')
  expect(await exportedTexts('Export this answer…')).toContainEqual(expect.stringMatching(/^Re E/))
  await user.press('Add to the report')
  await page.keyboard.press('Escape')
  await user.press('Report')
  expect(await downloaded('Save as HTML')).toMatch(/TM[^<]* band 1 at/)
})
