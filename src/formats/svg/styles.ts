// The cascade of CSS, as far as drawings use it: presentation attributes, style sheets and `style`.
import type { Element } from '@xmldom/xmldom'
import type { Dropped } from '../reading'

export type Style = Record<string, string | undefined>

interface Declaration {
  name: string
  value: string
  weight: number
}

type Test = (element: Element) => boolean

/** A rule's weight is its specificity, to which these add. */
const [inlineWeight, importantWeight] = [1e6, 1e7]
const inherited = [
  'fill',
  'fill-rule',
  'fill-opacity',
  'stroke',
  'stroke-opacity',
  'stroke-width',
  'visibility',
  'color',
  'font-size',
]

export const childrenOf = (element: Element): Element[] =>
  Array.from(element.childNodes).filter((node) => node.nodeType === 1) as Element[]

const parentOf = ({ parentNode }: Element) =>
  parentNode?.nodeType === 1 ? (parentNode as Element) : undefined

function declarationsIn(text: string, weight: number): Declaration[] {
  return text.split(';').flatMap((part) => {
    const colon = part.indexOf(':')
    const [value, importance] = part.slice(colon + 1).split('!')
    const name = part.slice(0, colon).trim().toLowerCase()
    return colon < 0
      ? []
      : [{ name, value: value.trim(), weight: weight + (importance ? importantWeight : 0) }]
  })
}

function simpleSelector(text: string): { test: Test; weight: number } | undefined {
  const name = text.slice(1)
  if (text === '*') return { test: () => true, weight: 0 }
  if (text === ':root') return { test: (element) => !parentOf(element), weight: 100 }
  if (/^#./.test(text)) return { test: (element) => element.getAttribute('id') === name, weight: 1e4 }
  if (/^\../.test(text))
    return {
      test: (element) => (element.getAttribute('class') ?? '').split(/\s+/).includes(name),
      weight: 100,
    }
  if (/^[\w-]+$/.test(text)) return { test: (element) => element.localName === text, weight: 1 }
  const [, attribute, value] = /^\[([\w:-]+)(?:=["']?([^"']*)["']?)?\]$/.exec(text) ?? []
  if (!attribute) return undefined
  return {
    test: (element) => (value ? element.getAttribute(attribute) === value : element.hasAttribute(attribute)),
    weight: 100,
  }
}

/** Types, classes, ids and attributes, as descendants and children of each other. */
function parseSelector(text: string): { test: Test; weight: number } | undefined {
  let [weight, isChild] = [0, false]
  let test: Test | undefined
  for (const compound of text.match(/>|(?:\[[^\]]*\]|[^\s>])+/g) ?? []) {
    if (compound === '>') {
      isChild = true
      continue
    }
    const parts = compound.match(/\[[^\]]*\]|[#.:]?[^#.:[]+|./g)!.map(simpleSelector)
    if (!parts.every((part) => part !== undefined)) return undefined
    const [outer, onlyParent] = [test, isChild]
    const known = new Map<Element, boolean>()
    const liesWithin: Test = (element) => {
      const parent = parentOf(element)
      if (!known.has(element))
        known.set(element, Boolean(parent && (outer!(parent) || (!onlyParent && liesWithin(parent)))))
      return known.get(element)!
    }
    test = (element) => parts.every((part) => part.test(element)) && (!outer || liesWithin(element))
    weight += parts.reduce((sum, part) => sum + part.weight, 0)
    isChild = false
  }
  return test && { test, weight }
}

/** The selectors and declarations of the rules at the top level, and of those for any screen. */
function rulesIn(sheet: string): { selectors: string; body: string }[] {
  const rules = []
  const heads: string[] = []
  let text = ''
  for (const token of sheet.replace(/\/\*[^]*?(\*\/|$)/g, '').split(/([{}])/)) {
    if (token === '{') heads.push(text.split(';').at(-1)!.trim())
    const selectors = token === '}' ? heads.pop() : undefined
    const applies = heads.every((head) => /^@media\s+(only\s+)?(screen|all)$/i.test(head))
    if (selectors && !selectors.startsWith('@') && applies) rules.push({ selectors, body: text })
    text = token
  }
  return rules
}

/** Gives the style of an element, from that of the one that holds or uses it. Its attributes are part of it. */
export function cascade(root: Element, dropped: Dropped): (element: Element, outer: Style) => Style {
  const sheets = Array.from(root.getElementsByTagName('*')).filter(({ localName }) => localName === 'style')
  const rules = sheets
    .flatMap(({ textContent }) => rulesIn(textContent ?? ''))
    .flatMap(({ selectors, body }) =>
      selectors.split(',').flatMap((text) => {
        const selector = parseSelector(text)
        if (!selector) dropped.add('style rule whose selector is not understood')
        return selector ? [{ test: selector.test, declarations: declarationsIn(body, selector.weight) }] : []
      }),
    )
  return (element, outer) => {
    const style: Style = Object.create(null)
    for (const { name, value } of Array.from(element.attributes)) style[name] = value.trim()
    const matching = rules.filter(({ test }) => test(element)).flatMap(({ declarations }) => declarations)
    const all = [...matching, ...declarationsIn(style.style ?? '', inlineWeight)]
    for (const { name, value } of all.sort((a, b) => a.weight - b.weight)) style[name] = value
    for (const name of inherited) if (!style[name] || style[name] === 'inherit') style[name] = outer[name]
    return style
  }
}

/** How an element is painted. Without `fill`, it is filled black. */
export function paintOf(style: Style) {
  const colourOf = (name: string, otherwise: string) => {
    const colour = (style[name] ?? otherwise).toLowerCase().replace(/\s/g, '')
    return colour === 'currentcolor' ? (style.color ?? 'black').toLowerCase() : colour
  }
  const shows = (name: string, colour: string) =>
    !/^(none|transparent|rgba\(.*,0\)|#.{6}00)$/.test(colour) &&
    parseFloat(style[`${name}-opacity`] ?? '1') !== 0
  const [fill, stroke] = [colourOf('fill', 'black'), colourOf('stroke', 'none')]
  const isFilled = shows('fill', fill)
  const isWhite = isFilled && /^(white|#f{3,8}|rgba?\((255|100%),(255|100%),(255|100%)(,1)?\))$/.test(fill)
  return { isFilled, isWhite, isStroked: shows('stroke', stroke) }
}
