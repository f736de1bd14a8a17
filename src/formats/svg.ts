import { DOMParser, type Element } from '@xmldom/xmldom'
import svgPath from 'svgpath'
import type { Point } from '@/model/geometry/schema'
import { messageOf } from '@/model/problem'
import { checkPointCount, Dropped, importedFromLines, refuseImport, type Imported } from './drawing'

const millimetresIn: Record<string, number | undefined> = {
  mm: 1,
  cm: 10,
  in: 25.4,
  pt: 25.4 / 72,
  pc: 25.4 / 6,
  px: 25.4 / 96,
}
const containers = ['svg', 'g', 'a', 'switch']
const notDrawn = [
  'defs',
  'symbol',
  'title',
  'desc',
  'metadata',
  'style',
  'namedview',
  'clipPath',
  'mask',
  'marker',
  'pattern',
  'linearGradient',
  'radialGradient',
]
const [chordsPerCurve, deepestNesting] = [16, 64]

const unitIn = (text: string | null) => /[a-z]+$/.exec(text?.trim().toLowerCase() ?? '')?.[0]

/** A length in user units, of which a pixel is one. */
function lengthOf(element: Element, name: string): number {
  const text = element.getAttribute(name)
  return (parseFloat(text ?? '') || 0) * ((millimetresIn[unitIn(text) ?? 'px'] ?? NaN) / millimetresIn.px!)
}

function rectanglePath(length: (name: string) => number): string {
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map(length)
  const rx = Math.min(width / 2, length('rx') || length('ry'))
  const ry = Math.min(height / 2, length('ry') || length('rx'))
  const arc = (dx: number, dy: number) => (rx && ry ? `a${rx} ${ry} 0 0 1 ${dx * rx} ${dy * ry}` : '')
  const [across, down] = [width - 2 * rx, height - 2 * ry]
  return `M${x + rx} ${y}h${across}${arc(1, 1)}v${down}${arc(-1, 1)}h${-across}${arc(-1, -1)}v${-down}${arc(1, -1)}Z`
}

/** The path data of a drawn element, or undefined if it has no outline. */
function pathOf(element: Element): string | undefined {
  const length = (name: string) => lengthOf(element, name)
  switch (element.localName) {
    case 'path':
      return element.getAttribute('d') ?? ''
    case 'rect':
      return rectanglePath(length)
    case 'circle':
    case 'ellipse': {
      const [rx, ry] = [length('r') || length('rx'), length('r') || length('ry')]
      return `M${length('cx') + rx} ${length('cy')}a${rx} ${ry} 0 0 1 ${-2 * rx} 0a${rx} ${ry} 0 0 1 ${2 * rx} 0Z`
    }
    case 'polygon':
    case 'polyline':
      return `M${element.getAttribute('points') ?? ''}${element.localName === 'polygon' ? 'Z' : ''}`
    case 'line':
      return `M${length('x1')} ${length('y1')}L${length('x2')} ${length('y2')}`
    default:
      return undefined
  }
}

/** De Casteljau's construction. */
function bezierAt(controls: Point[], t: number): Point {
  if (controls.length === 1) return controls[0]
  return bezierAt(
    controls
      .slice(1)
      .map(([x, y], i): Point => [controls[i][0] * (1 - t) + x * t, controls[i][1] * (1 - t) + y * t]),
    t,
  )
}

function linesOf(data: string, transform: string): Point[][] {
  const lines: Point[][] = []
  const path = svgPath(data).abs().unshort().unarc().transform(`scale(1 -1) ${transform}`)
  path.iterate((segment, _index, x, y) => {
    const [command, ...values] = segment as [string, ...number[]]
    const points = values.flatMap((value, i): Point[] => (i % 2 ? [] : [[value, values[i + 1]]]))
    if (command === 'M') lines.push([])
    const line = lines.at(-1)!
    if (command === 'H' || command === 'V') line.push(command === 'H' ? [values[0], y] : [x, values[0]])
    else if (command.toUpperCase() === 'Z') {
      line.push(line[0])
      lines.push([line[0]])
    } else if (points.length === 1) line.push(points[0])
    else
      for (let i = 1; i <= chordsPerCurve; i++) line.push(bezierAt([[x, y], ...points], i / chordsPerCurve))
  })
  return lines.filter((line) => line.length > 1)
}

function parse(text: string): Element {
  try {
    const root = new DOMParser({ onError: () => {} }).parseFromString(
      text.trim(),
      'image/svg+xml',
    ).documentElement
    if (root?.localName === 'svg') return root
    throw new Error('it has no <svg> element')
  } catch (error) {
    const line = (error as { locator?: { lineNumber?: number } }).locator?.lineNumber
    refuseImport(
      `The SVG cannot be read${line ? ` at line ${line}` : ''}: ${messageOf(error).split('\n')[0]}.`,
      'Save it again as plain SVG.',
    )
  }
}

export function importSvg(text: string): Imported {
  const root = parse(text)
  const byId = new Map(
    Array.from(root.getElementsByTagName('*'), (element) => [element.getAttribute('id'), element]),
  )
  const dropped = new Dropped()
  const lines: Point[][] = []
  let work = 0

  function visit(element: Element, outer: string, depth: number, isUsed = false): void {
    checkPointCount(++work)
    const name = element.localName ?? ''
    const transform = `${outer} ${element.getAttribute('transform') ?? ''}`
    if (notDrawn.includes(name) && !(isUsed && name === 'symbol')) return
    if (depth > deepestNesting) return dropped.add('group that is nested too deeply')
    if (
      element.getAttribute('display') === 'none' ||
      /display\s*:\s*none/.test(element.getAttribute('style') ?? '')
    ) {
      return dropped.add('hidden element')
    }
    if (name === 'use') {
      const target = byId.get(
        (element.getAttribute('href') ?? element.getAttribute('xlink:href') ?? '').slice(1),
      )
      const shifted = `${transform} translate(${lengthOf(element, 'x')} ${lengthOf(element, 'y')})`
      return target
        ? visit(target, shifted, depth + 1, true)
        : dropped.add('copy of something outside the file')
    }
    if (containers.includes(name) || name === 'symbol') {
      for (const child of Array.from(element.childNodes))
        if (child.nodeType === 1) visit(child as Element, transform, depth + 1)
      return
    }
    const data = pathOf(element)
    if (data === undefined) return dropped.add(`<${name}>, which has no outline`)
    checkPointCount(work + data.length / 20)
    const found = linesOf(data, transform)
    if (found.length === 0) dropped.add(`<${name}> that is empty or cannot be read`)
    for (const line of found) {
      work += line.length
      lines.push(line)
    }
  }

  visit(root, '', 0)
  const width = root.getAttribute('width')
  const unit = millimetresIn[unitIn(width) ?? '']
  const viewWidth = Number(
    root
      .getAttribute('viewBox')
      ?.trim()
      .split(/[\s,]+/)[2],
  )
  const millimetres = unit && (viewWidth > 0 ? (unit * parseFloat(width!)) / viewWidth : millimetresIn.px)
  return importedFromLines(lines, dropped, millimetres || undefined)
}
