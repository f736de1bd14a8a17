import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { launchBrowser, openPage, ServedFolder, userOf } from '../support/browser.js'
import { runProgram } from '../support/programs.js'
import { scratchFolder } from '../support/projects'

/** A built copy of the program, with the files that the manual's page spells out and no other change. */
function buildWithNewKind() {
  const folder = scratchFolder()
  const needed = ['src', 'resources', 'scripts', 'package.json', 'tsconfig.json', 'electron.vite.config.ts']
  for (const name of needed) cpSync(name, join(folder, name), { recursive: true })
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction')
  const page = readFileSync('docs/adding-a-study-kind.md', 'utf8')
  const files = [...page.matchAll(/^`([\w/.-]+)`\n\n```\w+\n([^]*?)^```/gm)]
  expect(files).toHaveLength(3)
  for (const [, path, text] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), text)
  }
  for (const script of ['build', 'types']) runProgram('npm', ['run', script], { cwd: folder })
  return folder
}

it("gives the manual's new kind its commands, report, wizard and viewer", async () => {
  const folder = buildWithNewKind()
  const command = join(folder, 'out/main/cli.js')
  const call = (...args) => runProgram(process.execPath, [command, ...args], { cwd: folder }).output
  call('examples', 'cooling', '--out', 'tea.fieldform')
  const [{ results }] = JSON.parse(call('run', 'tea.fieldform', '--json')).runs
  expect(results.remaining).toBeCloseTo(Math.exp(-3), 5)
  call('report', 'tea.fieldform', '--to', 'tea.html')
  expect(readFileSync(join(folder, 'tea.html'), 'utf8')).toMatch(/heat that remains[^]*<figure>/)

  const [served, browser] = [await new ServedFolder(command).start(), await launchBrowser()]
  onTestFinished(() => browser.close().then(() => served.dispose()))
  const page = await openPage(browser, served.address)
  const user = userOf(page)
  await user.press('New study')
  await user.press('Cooling')
  await user.press('A cup of tea')
  await user.type('Rate', '1/3')
  await user.press(/Review/)
  await user.press('Add and run')
  await user.resultOf('Run 1').getByText('0.3678').first().waitFor()
  expect(page.faults).toEqual([])
})
