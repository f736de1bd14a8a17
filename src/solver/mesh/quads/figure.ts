import type { Bounds, FieldFigure, Stroke } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import type { Quantity } from '@/model/core/units'
import { boundsOf } from '@/model/geometry/bounds'
import { combine, plus } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { corners } from '@/model/geometry/shapes'
import { arrange, frameOutline, interfaceLines } from './arrangement'
import type { CellDrawing, Drawing } from './drawing'
import { qualityOf, type QuadMesh } from './mesh'
import { quadOutline } from './nodes'

const joined = (lines: Point[][]) => Float64Array.from(lines.flatMap((line) => [...line.flat(), NaN, NaN]))

/** More regions than this are told apart by colour alone. */
const mostNamedRegions = 8

function regionName(drawing: Drawing | CellDrawing, region: number): string {
  if (!('materials' in drawing)) return `Region ${region + 1}`
  const [real, imaginary] = [drawing.materials[region]].flat()
  const loss = imaginary ? ` ${imaginary < 0 ? '−' : '+'} ${formatNumber(Math.abs(imaginary), 4)}i` : ''
  return `ε = ${formatNumber(real, 4)}${loss}`
}

/** The periodic images of an element's outline that reach into the bounds. */
function imagesWithin(outline: Point[], { frame }: QuadMesh, { min, max }: Bounds): Point[][] {
  const steps = [-2, -1, 0, 1, 2]
  return steps
    .flatMap((u) => steps.map((v) => outline.map((point) => plus(point, combine(frame.sides, [u, v])))))
    .filter((image) => {
      const own = boundsOf(image)
      return [0, 1].every((axis) => own.min[axis] < max[axis] && own.max[axis] > min[axis])
    })
}

/**
 * A mesh with its elements coloured by material, under the drawing's interfaces. It is shown in the drawing's frame,
 * also if a periodic mesh was cut elsewhere, so the picture stays in place when the mesh changes.
 */
export function meshFigure(drawing: Drawing | CellDrawing, mesh: QuadMesh, unit: Quantity): FieldFigure {
  const outline = frameOutline(drawing.frame)
  const bounds = boundsOf(outline)
  const isCutElsewhere =
    mesh.frame.periodic.every(Boolean) && String(frameOutline(mesh.frame)) !== String(outline)
  function outlinesOf(element: number): Point[][] {
    const own = quadOutline(mesh, element)
    return isCutElsewhere ? imagesWithin(own, mesh, bounds) : [own]
  }
  const regions = [...new Set(mesh.quads.map(({ region }) => region))].sort((a, b) => a - b)
  const fills = regions.map((region, index): Stroke => ({
    points: joined(
      mesh.quads.flatMap((quad, element) => (quad.region === region ? outlinesOf(element) : [])),
    ),
    closed: true,
    fill: index === 0 ? 'design' : index,
    opacity: index === 0 ? 1 : 0.55,
    label: regions.length <= mostNamedRegions ? regionName(drawing, region) : undefined,
  }))
  const qualities = mesh.quads.map((quad) => qualityOf(mesh.points, quad))
  const lowest = qualities.reduce((a, b) => Math.min(a, b))
  const { origin, sides } = drawing.frame
  const surroundings = corners(-9, -9, 10, 10).map((corner) => plus(origin, combine(sides, corner)))
  return {
    type: 'field',
    name: 'mesh',
    title: 'Mesh',
    caption: `${mesh.quads.length} curved elements. Quality is the sine of an element's worst angle; the lowest is ${formatNumber(lowest, 2)}.`,
    bounds,
    x: { label: 'x', unit },
    y: { label: 'y', unit },
    strokes: [
      ...fills,
      { points: joined([...mesh.quads.keys()].flatMap(outlinesOf)), closed: true, line: 'ink', width: 0.5 },
      ...(isCutElsewhere
        ? [{ points: joined([surroundings, outline]), closed: true, fill: 'paper' } as const]
        : []),
      { points: joined([outline]), closed: true, line: 'ink', width: 1 },
      { points: joined(interfaceLines(arrange(drawing))), line: 'ink', width: 2 },
    ],
  }
}
