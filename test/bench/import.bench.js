// The time that the whole command takes to import a large drawing.
import { arc, circle, dxfFile, line, linesRound } from '../support/dxf-file.js'
import { builtCommand, runProgram, withFiles } from '../support/programs.js'
import { stepFile } from '../support/step-file.js'

const rectangle = (width, height) => [
  [0, 0],
  [width, 0],
  [width, height],
  [0, height],
]
const lattice = (count, columns) =>
  Array.from({ length: count }, (_, i) => [10 + 20 * (i % columns), 10 + 20 * Math.floor(i / columns)])

function row(name, file, contents) {
  const { seconds, output } = withFiles({ [file]: contents }, (cwd) =>
    runProgram(process.execPath, [builtCommand, 'import', file, '--json'], { cwd }),
  )
  return { name, seconds, note: `${JSON.parse(output).shapes.length} shapes; wanted: a few seconds` }
}

export default async function* rows() {
  const bores = lattice(97, 10).map((at) => ({ from: 'start', to: 'end', at: [...at, 0], steps: [[4, 15]] }))
  yield row(
    'STEP plate of 200 faces',
    'a.step',
    stepFile([{ points: rectangle(200, 200), depth: 15, bores }]),
  )
  const slots = lattice(1999, 50).flatMap(([x, y]) => [
    line(x - 3, y - 2, x + 3, y - 2),
    line(x - 3, y + 2, x + 3, y + 2),
    arc(x + 3, y, 2, 270, 90),
    arc(x - 3, y, 2, 90, 270),
    line(x - 7, y, x + 7, y),
  ])
  yield row(
    'DXF of 10,000 loose lines and arcs',
    'a.dxf',
    dxfFile([...linesRound(rectangle(1000, 800)), ...slots, line(0, 0, -5, -5)]),
  )
  const circles = lattice(9996, 100).map((at) => circle(...at, 4))
  yield row('DXF of 10,000 circles', 'a.dxf', dxfFile([...linesRound(rectangle(2000, 2000)), ...circles]))
}
