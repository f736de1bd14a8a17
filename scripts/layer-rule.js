import { isBuiltin } from 'node:module'
import { dirname, relative, resolve, sep } from 'node:path'

const source = resolve(import.meta.dirname, '../src')

/** The layers that each layer may import, beside itself. */
const below = {
  model: [],
  formats: ['model'],
  solver: ['formats', 'model'],
  workspace: ['solver', 'formats', 'model'],
  main: ['workspace', 'solver', 'formats', 'model'],
  cli: ['workspace', 'solver', 'formats', 'model'],
  renderer: ['formats', 'model'],
}

const foldersOf = (path) => relative(source, path).split(sep)

function faultOf(file, specifier) {
  const [layer, folder] = foldersOf(file)
  if (specifier === 'electron') return layer === 'main' ? undefined : 'Only main imports electron.'
  if (isBuiltin(specifier)) {
    const pure =
      ['model', 'formats', 'renderer'].includes(layer) || (layer === 'solver' && folder !== 'process')
    return pure ? `This part of ${layer} imports nothing from Node.` : undefined
  }
  if (/^(vue|pinia|naive-ui|three)(\/|$)/.test(specifier)) {
    return layer === 'renderer' ? undefined : `Only the renderer imports ${specifier}.`
  }
  if (!/^(\.|@\/)/.test(specifier)) return undefined
  const path = specifier.startsWith('@/')
    ? resolve(source, specifier.slice(2))
    : resolve(dirname(file), specifier)
  const [target] = foldersOf(path)
  const allowed = target === layer || !(target in below) || below[layer]?.includes(target)
  return allowed ? undefined : `Imports go one way: ${layer} may not import ${target}.`
}

/** An ESLint rule: main, cli → workspace → solver → formats, model ← renderer. */
export const layerRule = {
  create(context) {
    function check({ source: node }) {
      const message = typeof node?.value === 'string' && faultOf(context.filename, node.value)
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
