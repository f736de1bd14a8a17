// ESLint rules for the direction of imports. See "Layers" in docs/architecture.md.
import { readFileSync, statSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { dirname, relative, resolve, sep } from 'node:path'

const source = resolve(import.meta.dirname, '../src')
const pure = ['figures', 'formats', 'model']

/** The layers that each layer may import, beside itself. */
const below = {
  model: [],
  figures: ['model'],
  formats: ['model'],
  solver: pure,
  workspace: ['solver', ...pure],
  library: ['workspace', 'solver', ...pure],
  main: ['workspace', 'solver', ...pure],
  cli: ['library', 'workspace', 'solver', ...pure],
  renderer: pure,
}

/** The same for the folders of `solver`. Its loose files say what a solver is, and all may use them. */
const belowInSolver = {
  numerics: [],
  mesh: ['numerics'],
  optimize: ['mesh', 'numerics'],
  physics: ['mesh', 'numerics'],
  studies: ['physics', 'optimize', 'mesh', 'numerics'],
  process: ['studies', 'numerics'],
}

const foldersOf = (path) => relative(source, path).split(sep)
const isFile = (path) => statSync(path, { throwIfNoEntry: false })?.isFile()

/** The source file that an import means. A kernel's wrapper stands for the kernel. */
function resolveImport(file, specifier) {
  if (!/^(\.|@\/)/.test(specifier)) return undefined
  const bare = specifier.replace(/\?.*/, '').replace(/\.wasm$/, '.as')
  const path = bare.startsWith('@/') ? resolve(source, bare.slice(2)) : resolve(dirname(file), bare)
  return [`${path}.ts`, path, resolve(path, 'index.ts')].find(isFile)
}

function packageFault(file, specifier) {
  const [layer, folder] = foldersOf(file)
  if (specifier === 'electron' && layer !== 'main') return 'Only main imports electron.'
  const isPure = [...pure, 'renderer'].includes(layer) || (layer === 'solver' && folder !== 'process')
  if (isBuiltin(specifier) && isPure) return `This part of ${layer} imports nothing from Node.`
  if (/^(vue|pinia|naive-ui|three)(\/|$)/.test(specifier) && layer !== 'renderer')
    return `Only the renderer imports ${specifier}.`
  return undefined
}

function layerFault(file, target) {
  const [layer, folder] = foldersOf(file)
  const [toLayer, toFolder, ...rest] = foldersOf(target)
  if (!(toLayer in below)) return undefined
  if (toLayer !== layer && !below[layer].includes(toLayer))
    return `Imports go one way: ${layer} may not import ${toLayer}.`
  if (toLayer === 'solver' && toFolder === 'studies' && rest.length > 1 && folder !== 'studies')
    return 'Shared code imports no study. Move what it needs to solver/physics.'
  if (layer === 'renderer' && toFolder === 'kinds' && rest.length > 1 && rest[0] !== 'shared')
    return 'The renderer names no kind. Let the kind declare what it needs.'
  const crossesSolver = layer === 'solver' && toLayer === 'solver' && toFolder !== folder
  if (crossesSolver && toFolder in belowInSolver && !belowInSolver[folder]?.includes(toFolder))
    return `Imports go one way: ${folder} may not import ${toFolder}.`
  return undefined
}

const importsByFile = new Map()

function importsOf(file) {
  const { mtimeMs } = statSync(file)
  if (importsByFile.get(file)?.mtimeMs !== mtimeMs) {
    const found = [...readFileSync(file, 'utf8').matchAll(/(?:from |import |import\()'([^']+)'/g)]
    const targets = found.flatMap(([, specifier]) => resolveImport(file, specifier) ?? [])
    importsByFile.set(file, { mtimeMs, targets })
  }
  return importsByFile.get(file).targets
}

/** The imports that lead from one file to another, if any do. No way leads there from a file in `seen`. */
function wayBetween(from, to, seen) {
  if (from === to) return [to]
  if (seen.has(from)) return undefined
  seen.add(from)
  for (const next of importsOf(from)) {
    const way = wayBetween(next, to, seen)
    if (way) return [from, ...way]
  }
  return undefined
}

export const layerRule = {
  create(context) {
    const file = context.filename
    const seen = new Set()
    function faultOf(specifier) {
      const target = resolveImport(file, specifier)
      if (!target) return packageFault(file, specifier)
      const cycle = wayBetween(target, file, seen)?.map((step) => relative(source, step))
      return layerFault(file, target) ?? (cycle && `This import is part of a cycle: ${cycle.join(' → ')}.`)
    }
    function check({ source: node }) {
      const message = typeof node?.value === 'string' && faultOf(node.value)
      if (message) context.report({ node, message })
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    }
  },
}
