// Writes small DXF files. An entity is a flat list of group codes and values.

export const entity = (type, ...pairs) => [0, type, ...pairs]
export const line = (x1, y1, x2, y2, ...more) => entity('LINE', 10, x1, 20, y1, 11, x2, 21, y2, ...more)
export const circle = (x, y, radius, ...more) => entity('CIRCLE', 10, x, 20, y, 40, radius, ...more)
export const arc = (x, y, radius, from, to, ...more) =>
  entity('ARC', 10, x, 20, y, 40, radius, 50, from, 51, to, ...more)
export const insert = (name, x, y, ...more) => entity('INSERT', 2, name, 10, x, 20, y, ...more)
export const block = (name, [x, y], ...entities) => [
  0,
  'BLOCK',
  2,
  name,
  10,
  x,
  20,
  y,
  ...entities.flat(),
  0,
  'ENDBLK',
]

/** Closed. Each point is x, y and perhaps a bulge. */
export function polyline(points, ...more) {
  const vertices = points.flatMap(([x, y, bulge]) => [10, x, 20, y, ...(bulge ? [42, bulge] : [])])
  return entity('LWPOLYLINE', 90, points.length, 70, 1, ...vertices, ...more)
}

export const linesRound = (points) =>
  points.map((point, i) => line(...point, ...points[(i + 1) % points.length]))

function pairsOf(entities, { blocks = [], layers = [], units = 4 }) {
  const section = (name, pairs) => [0, 'SECTION', 2, name, ...pairs, 0, 'ENDSEC']
  return [
    ...section('HEADER', [9, '$INSUNITS', 70, units]),
    ...section(
      'TABLES',
      layers.flatMap((layer) => entity('LAYER', 2, ...layer)),
    ),
    ...section('BLOCKS', blocks.flat()),
    ...section('ENTITIES', entities.flat()),
    ...[0, 'EOF'],
  ]
}

export const dxfFile = (entities, options = {}) => Buffer.from(pairsOf(entities, options).join('\r\n'))

/** With codes of one byte, as up to release 12, or of two. */
export function binaryDxfFile(entities, codeBytes) {
  const pairs = pairsOf(entities, {})
  const bytesOf = (array) => Buffer.from(array.buffer)
  const parts = pairs.map((value, i) => {
    if (i % 2 === 0) return bytesOf(Int16Array.of(value)).subarray(0, codeBytes)
    const code = pairs[i - 1]
    if (code < 10) return Buffer.from(`${value}\0`)
    return bytesOf((code < 60 ? Float64Array : code < 90 ? Int16Array : Int32Array).of(value))
  })
  return Buffer.concat([Buffer.from('AutoCAD Binary DXF\r\n\x1a\0'), ...parts])
}
