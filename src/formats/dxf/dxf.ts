import type { Imported, ReadOptions } from '@/model/api/imported'
import { LayerChoice } from '../layers'
import type { Path } from '../outlines/path'
import { piecesOf, planeDrawing } from '../outlines/pieces'
import { checkPointCount, Dropped } from '../reading'
import { entityPaths } from './entities'
import { insertFrame, within, type Frame } from './frames'
import { readSections, type DxfRecord } from './records'

/** By the codes of $INSUNITS, from 1: inches, feet, miles, millimetres… */
const millimetresIn = [
  25.4, 304.8, 1_609_344, 1, 10, 1e3, 1e6, 25.4e-6, 25.4e-3, 914.4, 1e-7, 1e-6, 1e-3, 100, 1e4, 1e5,
]

/** A drawing is looked for in the xy plane, and then in the other two. */
const views = [
  {
    plane: 'xy',
    axes: [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
  },
  {
    plane: 'xz',
    axes: [
      [1, 0, 0],
      [0, 0, -1],
      [0, 1, 0],
    ],
  },
  {
    plane: 'yz',
    axes: [
      [0, 0, 1],
      [1, 0, 0],
      [0, 1, 0],
    ],
  },
]

/** Line types that mark centres, hidden edges and other positions, and never the edge of a part. */
const annotation = /cent(er|re)|hidden|phantom|dash_?dot|ISO(04|08|09|10)W/i
const paperSpace = 'Paper space'
const deepestNesting = 64

interface Drawing {
  entities: DxfRecord[]
  blocks: Map<string, { head: DxfRecord; entities: DxfRecord[] }>
  layers: Map<string, DxfRecord>
}

function drawingOf(sections: Map<string, DxfRecord[]>): Drawing {
  const nameOf = (record: DxfRecord) => record.text(2).toUpperCase()
  const blocks: Drawing['blocks'] = new Map()
  let entities: DxfRecord[] = []
  for (const record of sections.get('BLOCKS') ?? []) {
    if (record.type === 'BLOCK') blocks.set(nameOf(record), { head: record, entities: (entities = []) })
    else if (record.type !== 'ENDBLK') entities.push(record)
  }
  const layers = (sections.get('TABLES') ?? []).filter(({ type }) => type === 'LAYER')
  return {
    entities: sections.get('ENTITIES')!.slice(1),
    blocks,
    layers: new Map(layers.map((layer) => [nameOf(layer), layer])),
  }
}

/** A layer is frozen by its first flag, and off if its colour is negative. */
function isShown(name: string, { layers }: Drawing): boolean {
  const layer = layers.get(name.toUpperCase())
  if (name.toUpperCase() === 'DEFPOINTS') return false
  return !layer || !(layer.number(70) & 1 || layer.number(62) < 0 || annotation.test(layer.text(6)))
}

function pathsOf(drawing: Drawing, view: Frame, wanted: string[] | undefined) {
  const [dropped, layers] = [new Dropped(), new LayerChoice(wanted)]
  const paths: Path[] = []
  let work = 0

  /** In a block, layer 0 stands for the layer of the INSERT. `isFrozen` says that an INSERT round it is frozen. */
  function visit(
    entity: DxfRecord,
    frame: Frame,
    outer: { layer: string; depth: number; isFrozen: boolean },
  ): void {
    checkPointCount(++work)
    const own = entity.text(8, '0')
    const isOnPaper = outer.layer === paperSpace || (outer.depth === 0 && entity.number(67) === 1)
    const layer = isOnPaper ? paperSpace : own === '0' ? outer.layer : own
    if (entity.number(60) === 1) return dropped.add('invisible entity')
    if (annotation.test(entity.text(6))) return dropped.add('centre line or hidden edge')
    if (entity.type === 'INSERT') {
      const isFrozen =
        Boolean((drawing.layers.get(layer.toUpperCase())?.number(70) ?? 0) & 1) && !layers.takes(layer, false)
      return visitBlock(entity, frame, {
        layer,
        depth: outer.depth + 1,
        isFrozen: outer.isFrozen || isFrozen,
      })
    }
    if (!layers.takes(layer, !isOnPaper && isShown(layer, drawing)))
      return dropped.add(isOnPaper ? 'entity in paper space' : `entity on the layer "${layer}"`)
    const found = outer.isFrozen ? 'entity of a block on a frozen layer' : entityPaths(entity, frame)
    if (typeof found === 'string') return dropped.add(found)
    for (const path of found) {
      work += path.points.length
      paths.push(path)
    }
  }

  function visitBlock(insert: DxfRecord, frame: Frame, state: Parameters<typeof visit>[2]): void {
    const block = drawing.blocks.get(insert.text(2).toUpperCase())
    if (!block?.entities.length) return dropped.add('INSERT of a block that the file does not hold')
    // Only a block that holds itself goes this deep, and that has no end.
    if (state.depth > deepestNesting) checkPointCount(Infinity)
    const [columns, rows] = [70, 71].map((code) => Math.max(1, insert.number(code, 1)))
    checkPointCount(columns * rows * block.entities.length || 0)
    for (let copy = 0; copy < columns * rows; copy++) {
      const own = within(
        frame,
        insertFrame(insert, block.head.vector(10), copy % columns, Math.floor(copy / columns)),
      )
      for (const entity of block.entities) visit(entity, own, state)
    }
  }

  for (const entity of drawing.entities) visit(entity, view, { layer: '0', depth: 0, isFrozen: false })
  return { paths, dropped, layers: layers.list() }
}

export function importDxf(bytes: Uint8Array, options: ReadOptions = {}): Imported {
  const sections = readSections(bytes)
  const drawing = drawingOf(sections)
  const units = sections
    .get('HEADER')?.[0]
    .split(9)
    .find((variable) => variable.text(9) === '$INSUNITS')
  const attempts = []
  for (const { plane, axes } of views) {
    const { paths, dropped, layers } = pathsOf(drawing, { axes, origin: [0, 0, 0] }, options.layers)
    if (plane !== 'xy') dropped.add(`third coordinate: the drawing lies in the ${plane} plane`)
    attempts.push({ pieces: piecesOf(paths, dropped), dropped, layers })
    if (attempts.at(-1)!.pieces.length) break
  }
  const { pieces, dropped, layers } = attempts.find((attempt) => attempt.pieces.length) ?? attempts[0]
  return planeDrawing(pieces, dropped, layers, millimetresIn[(units?.number(70) ?? 0) - 1])
}
