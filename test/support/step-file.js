// Writes small STEP files (AP214): a prism along z, of straight and circular sides, with round bores in its flat faces.
// `node test/support/step-file.js` writes resources/drawings/bracket.step again.
import { writeFileSync } from 'node:fs'

const shifted = (point, direction, by) => point.map((value, axis) => value + by * direction[axis])
const negated = (vector) => vector.map((value) => -value)
const squareTo = ([, , z]) => (Math.abs(z) > 0.5 ? [1, 0, 0] : [0, 0, 1])
const real = (value) => value.toExponential(14).toUpperCase()
const flag = (value) => (value ? '.T.' : '.F.')
const up = [0, 0, 1]

/** The entities of a file. `turn` rotates all points and directions. */
class Entities {
  lines = []

  constructor(turn) {
    this.turn = turn
  }

  add(text) {
    return `#${this.lines.push(`#${this.lines.length + 1}=${text};`)}`
  }

  point = (at) => this.add(`CARTESIAN_POINT('',(${this.turn(at).map(real)}))`)
  direction = (along) => this.add(`DIRECTION('',(${this.turn(along).map(real)}))`)
  vertex = (at) => ({ at, id: this.add(`VERTEX_POINT('',${this.point(at)})`) })
  plane = (at, normal) => this.add(`PLANE('',${this.frame(at, normal)})`)
  cylinder = (at, axis, radius) => this.add(`CYLINDRICAL_SURFACE('',${this.frame(at, axis)},${real(radius)})`)

  frame(at, axis) {
    return this.add(
      `AXIS2_PLACEMENT_3D('',${this.point(at)},${this.direction(axis)},${this.direction(squareTo(axis))})`,
    )
  }

  line(from, to) {
    const vector = this.add(`VECTOR('',${this.direction(shifted(to.at, from.at, -1))},1.)`)
    const curve = this.add(`LINE('',${this.point(from.at)},${vector})`)
    return this.add(`EDGE_CURVE('',${from.id},${to.id},${curve},.T.)`)
  }

  arc(from, to, center, axis, radius) {
    const curve = this.add(`CIRCLE('',${this.frame(center, axis)},${real(radius)})`)
    return this.add(`EDGE_CURVE('',${from.id},${to.id},${curve},.T.)`)
  }

  /** Each loop is a list of [edge, whether it is run forwards]. */
  face({ surface, loops, agrees = true }) {
    const bounds = loops.map((loop) => {
      const edges = loop.map(([edge, forwards]) =>
        this.add(`ORIENTED_EDGE('',*,*,${edge},${flag(forwards)})`),
      )
      return this.add(`FACE_BOUND('',${this.add(`EDGE_LOOP('',(${edges}))`)},.T.)`)
    })
    return this.add(`ADVANCED_FACE('',(${bounds}),${surface},${flag(agrees)})`)
  }
}

const forwards = (edges) => edges.map((edge) => [edge, true])
const backwards = (edges) => edges.map((edge) => [edge, false]).reverse()

/** The loops of the faces between two rings of as many edges. */
function bandLoops(file, near, far) {
  const seams = near.vertices.map((vertex, i) => file.line(vertex, far.vertices[i]))
  return near.edges.map((edge, i) => [
    ...forwards([edge, seams[(i + 1) % seams.length]]),
    ...backwards([seams[i], far.edges[i]]),
  ])
}

/** The faces by name: each side's number, `start` and `end`. The points run anticlockwise. */
function prismFaces(file, { points, bulges = [], depth }) {
  const sides = points.map(([x, y], i) => {
    const [dx, dy] = shifted(points[(i + 1) % points.length], [x, y], -1)
    const [bulge, chord] = [bulges[i], Math.hypot(dx, dy)]
    if (!bulge) return { normal: [dy / chord, -dx / chord, 0] }
    const offset = (1 - bulge ** 2) / (4 * bulge)
    const center = [x + dx / 2 - offset * dy, y + dy / 2 + offset * dx]
    return { center, radius: Math.hypot(center[0] - x, center[1] - y), axis: [0, 0, Math.sign(bulge)] }
  })
  const [low, high] = [0, depth].map((z) => {
    const vertices = points.map((point) => file.vertex([...point, z]))
    const edges = sides.map(({ center, axis, radius }, i) => {
      const ends = [vertices[i], vertices[(i + 1) % points.length]]
      return center ? file.arc(...ends, [...center, z], axis, radius) : file.line(...ends)
    })
    return { vertices, edges }
  })
  const walls = bandLoops(file, low, high).map((loop, i) => {
    const { center, radius, normal } = sides[i]
    const surface = center ? file.cylinder([...center, 0], up, radius) : file.plane([...points[i], 0], normal)
    return { surface, normal, loops: [loop], agrees: !(bulges[i] < 0) }
  })
  return {
    ...walls,
    start: {
      surface: file.plane([0, 0, 0], negated(up)),
      normal: negated(up),
      loops: [backwards(low.edges)],
    },
    end: { surface: file.plane([0, 0, depth], up), normal: up, loops: [forwards(high.edges)] },
  }
}

/** Drills from the point `at` of the face `from`, in steps of [radius, length], to the face `to` or else blind. */
function boreFaces(file, faces, { from, to, at, steps, isSplit = true }) {
  const axis = negated(faces[from].normal)
  function ring(center, radius) {
    const vertices = (isSplit ? [radius, -radius] : [radius]).map((by) =>
      file.vertex(shifted(center, squareTo(axis), by)),
    )
    const edges = vertices.map((vertex, i) =>
      file.arc(vertex, vertices[(i + 1) % vertices.length], center, axis, radius),
    )
    return { vertices, edges }
  }
  const made = []
  let [mouth, center] = [faces[from], at]
  for (const [index, [radius, length]] of steps.entries()) {
    const end = shifted(center, axis, length)
    const [near, far] = [ring(center, radius), ring(end, radius)]
    mouth.loops.push(forwards(near.edges))
    for (const loop of bandLoops(file, near, far)) {
      const reversed = loop.map(([edge, sense]) => [edge, !sense]).reverse()
      made.push({ surface: file.cylinder(center, axis, radius), loops: [reversed], agrees: false })
    }
    const breaksThrough = to !== undefined && index === steps.length - 1
    mouth = breaksThrough ? faces[to] : { surface: file.plane(end, negated(axis)), loops: [] }
    mouth.loops.push(backwards(far.edges))
    if (!breaksThrough) made.push(mouth)
    center = end
  }
  return made
}

function unitContext(file, isInches) {
  const millimetre = file.add('(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))')
  const inch = () => file.add(`LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),${millimetre})`)
  const exponents = () => file.add('DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)')
  const length = isInches
    ? file.add(`(CONVERSION_BASED_UNIT('INCH',${inch()})LENGTH_UNIT()NAMED_UNIT(${exponents()}))`)
    : millimetre
  const angle = file.add('(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))')
  return file.add(
    `(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((${length},${angle}))REPRESENTATION_CONTEXT('',''))`,
  )
}

export function stepFile(bodies, { name = 'part', turn = (vector) => vector, isInches = false } = {}) {
  const file = new Entities(turn)
  const solids = bodies.map((body) => {
    const faces = prismFaces(file, body)
    const drilled = (body.bores ?? []).flatMap((bore) => boreFaces(file, faces, bore))
    const shell = file.add(
      `CLOSED_SHELL('',(${[...Object.values(faces), ...drilled].map((face) => file.face(face))}))`,
    )
    return file.add(`MANIFOLD_SOLID_BREP('',${shell})`)
  })
  const shape = file.add(`ADVANCED_BREP_SHAPE_REPRESENTATION('',(${solids}),${unitContext(file, isInches)})`)
  const application = file.add("APPLICATION_CONTEXT('automotive design')")
  const product = file.add(
    `PRODUCT('${name}','${name}','',(${file.add(`PRODUCT_CONTEXT('',${application},'mechanical')`)}))`,
  )
  const formation = file.add(`PRODUCT_DEFINITION_FORMATION('','',${product})`)
  const context = file.add(`PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`)
  const definition = file.add(`PRODUCT_DEFINITION('design','',${formation},${context})`)
  file.add(
    `SHAPE_DEFINITION_REPRESENTATION(${file.add(`PRODUCT_DEFINITION_SHAPE('','',${definition})`)},${shape})`,
  )
  const header = [
    "FILE_DESCRIPTION((''),'2;1');",
    `FILE_NAME('${name}','',(''),(''),'','Fieldform','');`,
    "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));",
  ]
  return [
    'ISO-10303-21;',
    'HEADER;',
    ...header,
    'ENDSEC;',
    'DATA;',
    ...file.lines,
    'ENDSEC;',
    'END-ISO-10303-21;',
    '',
  ].join('\n')
}

const bolt = (from, y, z) => ({ from, to: 7, at: [16, y, z], steps: [[4.5, 16]] })

/** A wall bracket of 100 × 100 × 48 mm: a 16 mm flange with four M8 clearance holes, and a nose for a 16 mm pin. */
export const bracket = {
  points: [
    [0, 0],
    [16, 0],
    [16, 24],
    [80, 30],
    [80, 70],
    [16, 76],
    [16, 100],
    [0, 100],
  ],
  bulges: [0, 0, 0, 1, 0, 0, 0, 0],
  depth: 48,
  bores: [
    bolt(1, 12, 12),
    bolt(1, 12, 36),
    bolt(5, 88, 12),
    bolt(5, 88, 36),
    { from: 'start', to: 'end', at: [80, 50, 0], steps: [[8, 48]] },
  ],
}

if (process.argv[1] === import.meta.filename)
  writeFileSync('resources/drawings/bracket.step', stepFile([bracket], { name: 'bracket' }))
