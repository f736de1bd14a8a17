// `npm run screenshots` walks through the tutorials in Chromium, and takes the manual's pictures.
// Names after it, such as `bracket`, choose the tutorials.
import { launchBrowser, openPage, ServedFolder, userOf } from '../test/support/browser.js'
import { bracketJourney, crystalJourney, stepJourney } from '../test/support/journeys.js'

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

const visits = {
  beam: () => visit(beam),
  bracket: () => visit(bracketJourney),
  step: () => visit(stepJourney),
  crystal: () => visit(crystalJourney, { colorScheme: 'dark' }),
}
const asked = process.argv.slice(2)

try {
  for (const name of asked.length ? asked : Object.keys(visits)) await visits[name]()
} finally {
  await browser.close()
}
