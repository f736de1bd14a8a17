// `npm run screenshots` walks through the tutorials in Chromium, and takes the manual's pictures.
import { launchBrowser, openPage, ServedFolder, userOf } from '../test/support/browser.js'
import { bracketJourney, crystalJourney } from '../test/support/journeys.js'

const browser = await launchBrowser()

async function visit(journey, options) {
  const served = await new ServedFolder().start()
  try {
    const page = await openPage(browser, served.address, options)
    await journey(page, userOf(page), async (name) => {
      if (name === 'dragging') return
      await page.waitForTimeout(1200)
      await page.screenshot({ path: `docs/images/${name}.png` })
    })
    await page.close()
  } finally {
    await served.dispose()
  }
}

async function beam(page, user, pause) {
  await page.locator('[data-example]').first().waitFor()
  await pause('gallery')
  await user.openExample('mbb-beam')
  await user.press('Run')
  await user.resultOf('Run 1').waitFor()
  await user.control('combobox', 'Figure').selectOption('stress')
  await pause('beam')
}

try {
  await visit(beam)
  await visit(bracketJourney)
  await visit(crystalJourney, { colorScheme: 'dark' })
} finally {
  await browser.close()
}
