import { DOMParser, type Element } from '@xmldom/xmldom'
import type { Imported, ReadOptions } from '@/model/api/imported'
import { roundToDigits } from '@/model/core/format'
import { messageOf } from '@/model/core/problem'
import { enclosingBox, longestSide, type Box } from '@/model/geometry/box-tree'
import type { Point } from '@/model/geometry/schema'
import { LayerChoice } from '../layers'
import { closePath, pathBox, transformed, type Affine, type Path } from '../outlines/path'
import { piecesOf, planeDrawing } from '../outlines/pieces'
import { fewestSides } from '../outlines/simplify'
import { PointSet } from '../point-set'
import { checkPointCount, Dropped, refuseImport } from '../reading'
import {
  lengthOf,
  millimetresPerPixel,
  product,
  transformOf,
  translation,
  unitIn,
  viewBoxOf,
  viewportMap,
} from './coordinates'
import { nonzeroBorders, pathData, subpathsOf } from './shapes'
import { cascade, childrenOf, paintOf, type Style } from './styles'

const notDrawn =
  /^(defs|symbol|title|desc|metadata|style|script|namedview|clipPath|mask|marker|pattern|filter|\w+Gradient)$/
const deepestNesting = 64
/** A browser's viewport for a drawing that gives no size. */
const defaultViewport: Point = [300, 150]

/** `isLoose` marks a stroked line that is filled only by default: it may be one side of an outline. */
type DrawnPath = Path & { isLoose?: boolean; isBareWhite?: boolean }

interface Context {
  style: Style
  viewport: Point
  depth: number
  /** The <use> that draws this element. */
  user?: Style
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

const mapped = (paths: DrawnPath[], map: Affine): DrawnPath[] => paths.map((path) => transformed(path, map))

class Reader {
  readonly dropped = new Dropped()
  readonly styleOf: ReturnType<typeof cascade>
  private readonly byId: Map<string | null, Element>
  private work = 0

  constructor(
    root: Element,
    readonly layers: LayerChoice,
  ) {
    this.styleOf = cascade(root, this.dropped)
    this.byId = new Map(
      Array.from(
        root.getElementsByTagName('*'),
        (element) => [element.getAttribute('id'), element] as const,
      ).reverse(),
    )
  }

  private drop(reason: string): DrawnPath[] {
    this.dropped.add(reason)
    return []
  }

  /** An element's paths, in the coordinates of the one that holds it. */
  read(element: Element, outer: Context): DrawnPath[] {
    checkPointCount(outer.depth > deepestNesting ? Infinity : ++this.work)
    const name = element.localName ?? ''
    if (notDrawn.test(name) && !(outer.user && name === 'symbol')) return []
    const style = this.styleOf(element, outer.style)
    const isShown = style.display !== 'none' && parseFloat(style.opacity ?? '1') !== 0
    const isLayer =
      name === 'g' && !outer.user && (style['inkscape:groupmode'] === 'layer' || outer.depth === 1)
    const layer = isLayer ? (style['inkscape:label'] ?? style['data-name'] ?? style.id) : undefined
    if (layer && !this.layers.takes(layer, isShown)) return this.drop(`layer "${layer}"`)
    if (!layer && !isShown) return this.drop('hidden element')
    if ([style['clip-path'], style.mask].some((value) => value?.startsWith('url')))
      this.dropped.add('clipping path or mask; what it would hide is kept')
    const paths = this.contents(element, { ...outer, style })
    if (!style.transform) return paths
    const box: Box = style['transform-box']?.match(/fill|content|stroke|border/)
      ? enclosingBox(paths.map(pathBox))
      : [0, 0, ...outer.viewport]
    return mapped(paths, transformOf(style, box))
  }

  children(elements: Element[], { style, viewport, depth }: Context): DrawnPath[] {
    return elements.flatMap((child) => this.read(child, { style, viewport, depth: depth + 1 }))
  }

  private contents(element: Element, context: Context): DrawnPath[] {
    const { style, viewport, depth, user } = context
    const corner = () =>
      translation(lengthOf(style.x, viewport[0], style) ?? 0, lengthOf(style.y, viewport[1], style) ?? 0)
    switch (element.localName) {
      case 'g':
      case 'a':
        return this.children(childrenOf(element), context)
      case 'switch': {
        const applies = (child: Element) =>
          !child.hasAttribute('requiredExtensions') && !notDrawn.test(child.localName ?? '')
        return this.children(childrenOf(element).filter(applies).slice(0, 1), context)
      }
      case 'use': {
        const link = style.href ?? Object.entries(style).find(([key]) => key.endsWith(':href'))?.[1]
        const target = link?.startsWith('#') ? this.byId.get(link.slice(1)) : undefined
        if (!target) return this.drop('copy of something outside the file')
        return mapped(this.read(target, { ...context, depth: depth + 1, user: style }), corner())
      }
      case 'svg':
      case 'symbol': {
        const size = ['width', 'height'].map(
          (key, axis) => lengthOf(user?.[key] ?? style[key], viewport[axis], style) ?? viewport[axis],
        ) as Point
        if (size.includes(0)) return this.drop('hidden element')
        const inner = (viewBoxOf(style)?.slice(2) as Point | undefined) ?? size
        return mapped(
          this.children(childrenOf(element), { ...context, viewport: inner }),
          product(corner(), viewportMap(style, size)),
        )
      }
      default:
        return this.shape(element.localName ?? '', context)
    }
  }

  private shape(name: string, { style, viewport }: Context): DrawnPath[] {
    const data = pathData(name, style, viewport)
    if (data === undefined) return this.drop(`<${name}>, which has no outline`)
    const { isFilled, isStroked, isWhite } = paintOf(style)
    if (/hidden|collapse/.test(style.visibility ?? '') || !(isFilled || isStroked))
      return this.drop('hidden element')
    const subpaths = subpathsOf(data)
    if (subpaths.length === 0) return this.drop(`<${name}> that is empty or cannot be read`)
    this.work += subpaths.reduce((count, { points }) => count + points.length, 0)
    if (!isFilled) return subpaths
    const encloses = ({ bulges }: Path) => bulges.length > 1 || bulges[0] !== 0
    const lines = subpaths.filter((path) => !encloses(path))
    const areas = subpaths.filter(encloses)
    if (isStroked && !style.fill) return [...lines, ...areas.map((path) => ({ ...path, isLoose: true }))]
    // A fill closes each subpath.
    const rings = areas.map(closePath)
    const borders = style['fill-rule'] === 'evenodd' || isStroked ? rings : nonzeroBorders(rings)
    this.dropped.add('subpath that is filled on both sides', rings.length - borders.length)
    const look = isWhite ? ({ paint: 'paper', isBareWhite: !isStroked } as const) : {}
    return [...lines, ...borders.map((path) => ({ ...path, ...look }))]
  }
}

/** Closes the loose paths, but for those that others continue at both ends. */
function closeLoners(paths: DrawnPath[]): void {
  const ends = new PointSet<Point>(1e-4 * longestSide(enclosingBox(paths.map(pathBox))))
  const endsOf = paths.map(({ points }) => [ends.add(points[0]), ends.add(points.at(-1)!)])
  const counts = new Uint32Array(ends.points.length)
  for (const end of endsOf.flat()) counts[end]++
  paths.forEach(
    (path, index) => path.isLoose && endsOf[index].some((end) => counts[end] < 2) && closePath(path),
  )
}

/** Drawing programs put a white rectangle under everything. It is the page, and no part. */
function withoutPage(paths: DrawnPath[], dropped: Dropped): DrawnPath[] {
  const [first, ...rest] = paths
  if (
    !first?.isBareWhite ||
    fewestSides(first).points.length !== 4 ||
    rest.every(({ paint }) => paint === 'paper')
  )
    return paths
  const [page, drawn] = [pathBox(first), enclosingBox(rest.map(pathBox))]
  const margins = [drawn[0] - page[0], drawn[1] - page[1], page[2] - drawn[2], page[3] - drawn[3]]
  if (margins.some((margin) => margin < -1e-6 * longestSide(page))) return paths
  dropped.add('white background')
  return rest
}

/** The root's viewport in its user units, the length of one of those if the file says, and y's stretch against x. */
function pageOf(style: Style): { viewport: Point; millimetres?: number; stretch: number } {
  const sides = [style.width, style.height]
  const [width, height] = sides.map((text) => lengthOf(text, NaN, style) || undefined)
  const hasUnit = sides.some((text) => text && !['', '%'].includes(unitIn(text)) && text !== 'auto')
  const view = viewBoxOf(style)?.slice(2) as Point | undefined
  const viewport: Point = view ?? [width ?? defaultViewport[0], height ?? defaultViewport[1]]
  const aspect = viewport[0] / viewport[1]
  const size: Point = [
    width ?? (height ? height * aspect : viewport[0]),
    height ?? (width ? width / aspect : viewport[1]),
  ]
  const [scaleX, , , scaleY] = viewportMap(style, size)
  const millimetres = hasUnit ? roundToDigits(scaleX * millimetresPerPixel, 12) || undefined : undefined
  return { viewport, millimetres, stretch: scaleY / scaleX }
}

export function importSvg(text: string, options: ReadOptions = {}): Imported {
  const root = parse(text)
  const reader = new Reader(root, new LayerChoice(options.layers))
  const { dropped } = reader
  const style = reader.styleOf(root, {})
  const { viewport, millimetres, stretch } = pageOf(style)
  const drawn = reader.children(childrenOf(root), { style, viewport, depth: 0 })
  const paths = mapped(drawn, product([1, 0, 0, -stretch, 0, 0], transformOf(style, [0, 0, ...viewport])))
  closeLoners(paths)
  return planeDrawing(
    piecesOf(withoutPage(paths, dropped), dropped),
    dropped,
    reader.layers.list(),
    millimetres,
  )
}
