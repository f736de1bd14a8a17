import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { join, resolve } from 'node:path'
import { getConfig, validateConfiguration } from 'app-builder-lib/out/util/config/config.js'
import { expect, it } from 'vitest'
import { assetFiles } from '@/workspace/export/assets'

const manifest = JSON.parse(readFileSync('package.json', 'utf8'))
const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0]

it('imports only what an installation has, and Electron only in the shell', () => {
  const bundles = readdirSync('out/main', { recursive: true }).filter((name) => name.endsWith('.js'))
  const imports = bundles.flatMap((name) =>
    [...readFileSync(join('out/main', name), 'utf8').matchAll(/^import (?:.* from )?"([^.].*)"/gm)].map(
      ([, specifier]) => ({ name, specifier }),
    ),
  )
  const foreign = imports.filter(
    ({ specifier }) => !isBuiltin(specifier) && !(packageOf(specifier) in manifest.dependencies),
  )
  expect(foreign).toEqual([{ name: 'shell.js', specifier: 'electron' }])
  for (const asset of Object.values(assetFiles))
    expect(manifest.dependencies).toHaveProperty([packageOf(asset)])
})

it('declares just what the library exports', async () => {
  const { types, default: entry } = manifest.exports['.']
  const declared = [...readFileSync(types, 'utf8').matchAll(/^export (?:function|class) (\w+)/gm)]
  const library = await import(resolve(entry))
  expect(new Set(Object.keys(library))).toEqual(new Set(declared.map(([, name]) => name)))
  expect([resolve(manifest.types), manifest.main]).toEqual([resolve(types), 'out/main/shell.js'])
})

it('configures installers that hold every entry point, with an icon and the file type', async () => {
  const configuration = await getConfig(process.cwd(), null, null)
  await validateConfiguration(configuration, { isEnabled: false })
  const patterns = configuration.files.flatMap((entry) => entry.filter ?? entry)
  for (const path of [
    manifest.main,
    'out/main/solver.js',
    'out/preload/preload.cjs',
    'out/renderer/index.html',
  ]) {
    expect(existsSync(path)).toBe(true)
    expect(patterns.some((pattern) => path.startsWith(pattern.replace('**', '')))).toBe(true)
  }
  expect(
    readFileSync(join(configuration.directories.buildResources, 'icon.png')).readUInt32BE(16),
  ).toBeGreaterThanOrEqual(512)
  expect(configuration).toMatchObject({
    fileAssociations: [{ ext: 'fieldform' }],
    electronFuses: { runAsNode: false },
  })
  expect(manifest.devDependencies).toHaveProperty('electron')
})
