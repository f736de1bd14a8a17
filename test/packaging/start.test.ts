import { join } from 'node:path'
import { expect, it } from 'vitest'
import { sandboxRemedy } from '../../scripts/electron-binary.js'
import { scratchFolder } from '../support/projects'

it("gives the remedy where Electron's sandbox cannot start, and only there", () => {
  const electron = join(scratchFolder(), "o'clock", 'electron')
  const remedy = (platform, hasNamespaces) =>
    sandboxRemedy(electron, { platform, hasNamespaces: () => hasNamespaces })
  expect(remedy('linux', false)).toMatch(/sudo chmod 4755 '.*o'\\''clock.chrome-sandbox'$/)
  expect([remedy('linux', true), remedy('darwin', false)]).toEqual([undefined, undefined])
})
