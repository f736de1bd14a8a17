import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { findChromium } from '../../scripts/chromium.js'
import { builtCommand } from './programs.js'

export async function launchBrowser() {
  const executablePath = await findChromium()
  if (!executablePath) throw new Error('Chromium is missing: run "npm test", or set FIELDFORM_CHROMIUM.')
  const args = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-background-networking']
  return chromium.launch({ executablePath, args })
}

/** A folder of projects, with a data folder of its own beside it, and `fieldform serve` on it. */
export class ServedFolder {
  constructor(command = builtCommand) {
    this.command = command
    this.base = realpathSync(mkdtempSync(join(tmpdir(), 'fieldform-')))
    this.folder = join(this.base, 'projects')
    this.home = join(this.base, 'home')
    mkdirSync(this.folder)
  }

  async start() {
    const env = { ...process.env, FIELDFORM_HOME: this.home }
    this.server = spawn(process.execPath, [this.command, 'serve', this.folder], {
      env,
      stdio: ['ignore', 'pipe', 'ignore'],
    })
    const [printed] = await once(this.server.stdout, 'data')
    this.address = String(printed).trim()
    return this
  }

  async kill() {
    if (this.server?.kill('SIGKILL')) await once(this.server, 'exit')
  }

  async dispose() {
    await this.kill()
    rmSync(this.base, { recursive: true, force: true, maxRetries: 5 })
  }
}

/** What goes wrong in the page is listed in `page.faults`. */
export function watchFaults(page) {
  page.setDefaultTimeout(60_000)
  page.faults = []
  page.on('pageerror', (error) => page.faults.push(error.stack))
  page.on('console', (message) => {
    if (message.type() === 'error' && !/Failed to load resource|Blocked script/.test(message.text()))
      page.faults.push(message.text())
  })
  return page
}

/** A page of the least size that the window is made for. `prepare` is given it while it is blank. */
export async function openPage(browser, address, options = {}, prepare = () => {}) {
  const page = watchFaults(await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options }))
  await prepare(page)
  await page.goto(address)
  return page
}

/** What a user does, by the names that the window gives its controls. A dialog that is open comes first. */
export function userOf(page) {
  const scope = () => page.locator('dialog[open], body:not(:has(dialog[open]))').last()
  const control = (role, name) => scope().getByRole(role, { name, exact: typeof name === 'string' })
  const user = {
    control,
    press: (name) => control('button', name).last().click(),
    tab: (name) => control('tab', name).click(),
    type: (name, text) => control('textbox', name).fill(String(text)),
    choose: (name, label) => control('combobox', name).selectOption({ label }),
    async menu(button, item) {
      await user.press(button)
      await page.getByRole('menuitem').filter({ hasText: item }).first().click()
    },
    async openExample(name) {
      await page.getByRole('searchbox').fill(name)
      await page.locator(`[data-example="${name}"]`).click()
    },
    resultOf: (title) =>
      page
        .getByRole('region', { name: 'Result' })
        .filter({ has: page.getByRole('heading', { name: title, exact: true }) }),
    async saveAs(name) {
      await page.keyboard.press('ControlOrMeta+s')
      await user.type('File name', name)
      await user.press('Save')
      await page.getByText(`${name}.fieldform, saved`).waitFor()
    },
    /** The bytes of the file that `press` exports. The desktop writes it under this name. */
    async exported(_name, press) {
      const [download] = await Promise.all([page.waitForEvent('download'), press()])
      return readFileSync(await download.path())
    },
    /** The pixel of a point of the drawing, found from the numbers on its rulers. */
    async pixelOf(point) {
      const surface = scope().getByRole('application', { name: 'Drawing' })
      await surface.locator('text').first().waitFor()
      return surface.evaluate((element, wanted) => {
        const { left, top } = element.getBoundingClientRect()
        const ticks = (anchor, attribute) =>
          [...element.querySelectorAll(`svg > g > text[text-anchor="${anchor}"]`)]
            .map((text) => [Number(text.textContent.replace('−', '-')), Number(text.getAttribute(attribute))])
            .filter(([value]) => Number.isFinite(value))
        const along = ([[a, atA], [b, atB]], value) => atA + ((value - a) * (atB - atA)) / (b - a)
        // A number on the side ruler stands 4 pixels below its tick.
        return [left + along(ticks('middle', 'x'), wanted[0]), top + along(ticks('end', 'y'), wanted[1]) - 4]
      }, point)
    },
    async clickAt(point) {
      await page.mouse.click(...(await user.pixelOf(point)))
    },
    /** The same in the 3D view, found from its axes. */
    async pixelInSpace(point) {
      const view = scope().getByRole('application', { name: 'Drawing in 3D' })
      const [origin, ...ends] = JSON.parse(await view.locator('[data-frame]').getAttribute('data-frame'))
      const { x, y } = await view.boundingBox()
      return [x, y].map((corner, i) =>
        ends.reduce((sum, end, axis) => sum + point[axis] * (end[i] - origin[i]), corner + origin[i]),
      )
    },
    async clickInSpace(point) {
      await page.mouse.click(...(await user.pixelInSpace(point)))
    },
    /** Turns the 3D view by a drag of so many pixels. */
    async turn([across, down]) {
      const view = scope().getByRole('application', { name: 'Drawing in 3D' })
      const before = await view.locator('[data-frame]').getAttribute('data-frame')
      const { x, y, height } = await view.boundingBox()
      await page.mouse.move(x + 120, y + height / 2)
      await page.mouse.down()
      await page.mouse.move(x + 120 + across, y + height / 2 + down)
      await page.mouse.up()
      await view.locator(`[data-frame]:not([data-frame="${before}"])`).waitFor()
    },
    async drag(from, to, whileHeld) {
      const [start, end] = [await user.pixelOf(from), await user.pixelOf(to)]
      await page.mouse.move(...start)
      await page.mouse.down()
      await page.mouse.move(...end, { steps: 6 })
      await whileHeld?.()
      await page.mouse.up()
    },
  }
  return user
}
