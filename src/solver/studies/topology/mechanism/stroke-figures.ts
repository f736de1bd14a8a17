import { runsOf } from '@/figures/field/strokes'
import type { CurvesFigure, FieldFigure, Stroke } from '@/model/api/figure'
import { contourRings } from '@/solver/mesh/contours'
import type { RegularGrid } from '@/solver/mesh/grid'
import { nodeCount } from '@/solver/mesh/nodes'
import type { Body } from '@/solver/physics/elasticity/body'
import { wholeOf } from '@/solver/physics/elasticity/part/mirror'
import type { SmoothPart } from '@/solver/physics/elasticity/part/smooth-part'
import { largest, type Assessment } from '../layout/assess'
import { magnificationFor, planeAxes } from '../layout/figures'
import { outlinePoints } from '../layout/part-figures'
import type { Pose } from './linkage'

/** Bilinear between the grid's nodes. */
function displacementAt(
  { cells, spacing }: RegularGrid,
  displacement: Float64Array,
  point: number[],
): number[] {
  const [i, j] = cells.map((count, axis) =>
    Math.max(0, Math.min(count - 1, Math.floor(point[axis] / spacing[axis]))),
  )
  const [s, t] = [point[0] / spacing[0] - i, point[1] / spacing[1] - j]
  return [0, nodeCount(cells)].map((start) => {
    const below = start + i + (cells[0] + 1) * j
    const along = (node: number) => (1 - s) * displacement[node] + s * displacement[node + 1]
    return (1 - t) * along(below) + t * along(below + cells[0] + 1)
  })
}

/** The outline of the whole part, moving as the force rises and falls again. */
export function strokeFigure(
  body: Body,
  { density, results }: Assessment,
  poses: Pose[],
  isTrueToScale: boolean,
  part?: SmoothPart,
): FieldFigure {
  const { grid } = body
  const whole = wholeOf(body)
  const rings =
    part && 'outlines' in part.whole
      ? runsOf(outlinePoints(part.whole.outlines, Math.min(...grid.spacing)))
      : contourRings(whole.gridOf(density), whole.bounds, Math.min(0.4, largest(density) / 2))
  const factor = Math.max(isTrueToScale ? 1 : 0, magnificationFor(grid, results.maxDisplacement))
  function outlineAt({ displacement }: Pose): Float32Array {
    const moved = rings.flatMap((ring) => [
      ...ring.flatMap((place) => {
        const { point, signs } = whole.sourceOf(place)
        return displacementAt(grid, displacement, point).map(
          (shift, axis) => place[axis] + factor * signs[axis] * shift,
        )
      }),
      NaN,
      NaN,
    ])
    return Float32Array.from(moved.slice(0, -2))
  }
  const cycle = [...poses.slice(0, -1), ...poses.slice(1).reverse()]
  // The film ends at full stroke, which is the frame that a still picture shows.
  const frames = [...cycle.slice(poses.length), ...cycle.slice(0, poses.length)]
  const moving = frames.map((pose, frame): Stroke => ({
    points: outlineAt(pose),
    closed: true,
    fill: 'accent',
    opacity: 0.85,
    frame,
  }))
  const margin = 1.1 * factor * results.maxDisplacement
  return {
    type: 'field',
    name: 'stroke',
    title: 'Stroke',
    caption: `The movement is ${factor === 1 ? 'true to scale' : `drawn at ${factor} times its size`}. The line is the part at rest.`,
    ...planeAxes,
    bounds: {
      min: whole.bounds.min.map((value) => value - margin),
      max: whole.bounds.max.map((value) => value + margin),
    },
    frames: { label: 'Input force', unit: 'force', values: frames.map(({ force }) => force) },
    strokes: [...moving, { points: outlineAt(poses[0]), closed: true, line: 'ink', width: 0.6 }],
  }
}

export function loadStrokeFigure(poses: Pose[], maxStroke?: number): CurvesFigure {
  const x = poses.map(({ force }) => force)
  const [rest, first] = poses
  const slope = first ? (first.outputStroke - rest.outputStroke) / first.force : 0
  return {
    type: 'curves',
    name: 'load-stroke',
    title: 'Load and stroke',
    caption: 'The dashed line continues the first step of the output, as a linear mechanism would.',
    x: { label: 'Input force', unit: 'force' },
    y: { label: 'Stroke', unit: 'length' },
    series: [
      { label: 'Input', x, y: poses.map(({ inputStroke }) => inputStroke), style: 'line-points' },
      { label: 'Output', x, y: poses.map(({ outputStroke }) => outputStroke), style: 'line-points' },
      { label: 'Output, if linear', x, y: x.map((force) => slope * force), style: 'dashed' },
    ],
    rules:
      maxStroke && poses.at(-1)!.inputStroke > maxStroke / 2
        ? [{ axis: 'y', at: maxStroke, label: 'Stroke limit' }]
        : [],
  }
}
