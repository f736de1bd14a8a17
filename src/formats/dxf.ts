import { denormalise, parseString, toPolylines, type Entity, type Parsed } from 'dxf'
import { InputError, messageOf } from '@/model/problem'
import { checkPointCount, Dropped, importedFromLines, refuseImport, type Imported } from './drawing'

/** By the codes of $INSUNITS. */
const millimetresIn: Record<number, number | undefined> = {
  1: 25.4,
  2: 304.8,
  4: 1,
  5: 10,
  6: 1000,
  12: 1e-6,
  13: 1e-3,
}
const remedy = 'Save it again as ASCII DXF.'

/** Counts the entities that blocks would expand to, before they do. A block that holds itself is endless. */
function expandedCount({ blocks, entities }: Parsed): number {
  const counts = new Map<string, number>()
  const byName = new Map(blocks.map((block) => [block.name, block.entities]))
  function countOf(list: Entity[]): number {
    return list.reduce((sum, { type, block = '', rowCount = 1, columnCount = 1 }) => {
      if (type !== 'INSERT') return sum + 1
      if (!counts.has(block)) counts.set(block, Infinity).set(block, 1 + countOf(byName.get(block) ?? []))
      return sum + Math.max(1, rowCount) * Math.max(1, columnCount) * counts.get(block)!
    }, 0)
  }
  return countOf(entities)
}

export function importDxf(text: string): Imported {
  if (text.startsWith('AutoCAD Binary DXF')) refuseImport('This is a binary DXF.', remedy)
  try {
    const parsed = parseString(text)
    checkPointCount(10 * expandedCount(parsed))
    const dropped = new Dropped()
    const names = new Set(parsed.blocks.map(({ name }) => name))
    for (const holder of [parsed, ...parsed.blocks]) {
      holder.entities = holder.entities.filter(({ type, block = '' }) => {
        const isMissing = type === 'INSERT' && !names.has(block)
        if (isMissing) dropped.add('INSERT of a block that the file does not hold')
        return !isMissing
      })
    }
    const entities = denormalise(parsed)
    const lines = toPolylines(parsed).polylines.map(({ vertices }) => vertices)
    lines.forEach(
      ({ length }, index) => length < 2 && dropped.add(`${entities[index].type}, which has no outline`),
    )
    return importedFromLines(lines, dropped, millimetresIn[parsed.header.insUnits ?? 0])
  } catch (error) {
    if (error instanceof InputError) throw error
    refuseImport(`The DXF cannot be read: ${messageOf(error)}.`, remedy)
  }
}
