// The meshes of a chain's cells.
import { InputError } from '@/model/core/problem'
import { topShapeSearch } from '@/model/geometry/containment'
import type { Point } from '@/model/geometry/schema'
import { valuesOf } from '@/model/kinds/shared/scattering/fields'
import type { WaveguideInput } from '@/model/kinds/waveguide/schema'
import { drawDomain, hole, type Drawing } from '@/solver/mesh/quads/drawing'
import { meshDrawing } from '@/solver/mesh/quads/generate'
import { gradeCorners } from '@/solver/mesh/quads/grading'
import type { QuadMesh } from '@/solver/mesh/quads/mesh'
import { boundaryEdges } from '@/solver/mesh/quads/nodes'
import { isThin, meshThinFrame } from '@/solver/mesh/quads/thin-frame'
import { HelmholtzCell } from '@/solver/physics/scattering/helmholtz-cell'
import { checkedFormula, straightJumps } from '@/solver/physics/scattering/jumps'
import { keepingLast } from '@/solver/physics/scattering/sweep'

export interface DrawnCell {
  drawing: Drawing
  index(x: number, y: number): number
  /** The straight jumps of the index, as shares of the width and of the height. */
  jumps: number[][]
}

export const largestKSquared = ({ kSquared, field }: WaveguideInput): number =>
  valuesOf(kSquared).reduce((a, b) => Math.max(a, b), field.kSquared ?? 0)

/** A block's cell, with a region for each shape and each strip between the straight jumps of its index. */
export function drawBlock({ blocks, walls }: WaveguideInput, block: number): DrawnCell {
  const { geometry } = blocks[block]
  const [width, height] = geometry.size
  const index = checkedFormula(`blocks[${block}].index`, blocks[block].index, ['x', 'y'], true)
  const plain = drawDomain(geometry, [true, walls === 'quasi-periodic'])
  const [across, up] = straightJumps(index, [0, 0], geometry.size)
  const lines = [
    ...across.map((x) => ({ from: [x, 0] as Point, to: [x, height] as Point })),
    ...up.map((y) => ({ from: [0, y] as Point, to: [width, y] as Point })),
  ]
  const topShapeAt = topShapeSearch(geometry.shapes)
  function regionAt(point: Point): number {
    if (plain.regionAt(point) === hole) return hole
    const shape = topShapeAt(...point, 0)
    const strip =
      across.filter((x) => x < point[0]).length * (up.length + 1) + up.filter((y) => y < point[1]).length
    return strip * (geometry.shapes.length + 1) + shape + 1
  }
  const jumps = [across.map((x) => x / width), up.map((y) => y / height)]
  return { drawing: { frame: plain.frame, curves: [...plain.curves, ...lines], regionAt }, index, jumps }
}

/** Refuses a cell whose holes reach a side through which it joins another. */
function checkOpenSides({ blocks, walls }: WaveguideInput, block: number, mesh: QuadMesh): void {
  const { size } = blocks[block].geometry
  const edges = boundaryEdges(mesh).map(({ from, to }) => [mesh.points[from], mesh.points[to]])
  for (const axis of walls === 'quasi-periodic' ? [0, 1] : [0]) {
    const onSides = edges.filter((ends) =>
      [0, size[axis]].some((side) => ends.every((end) => Math.abs(end[axis] - side) < 1e-7 * size[axis])),
    )
    const open = onSides.reduce((sum, [from, to]) => sum + Math.abs(to[1 - axis] - from[1 - axis]), 0)
    if (open > (2 - 1e-6) * size[1 - axis]) continue
    throw new InputError({
      field: `blocks[${block}].geometry.shapes`,
      problem: `A hole reaches the cell's ${axis ? 'quasi-periodic wall' : 'left or right side'}.`,
      remedy: 'Move or widen the cell so that its holes lie inside it.',
    })
  }
}

function meshBlock(input: WaveguideInput, block: number): DrawnCell & { mesh: QuadMesh } {
  const drawn = drawBlock(input, block)
  const [width, height] = input.blocks[block].geometry.size
  const indices = Array.from({ length: 400 }, (_, i) =>
    drawn.index(((0.7548776662 * (i + 1)) % 1) * width, ((0.569840291 * (i + 1)) % 1) * height),
  )
  const wavelength = (2 * Math.PI) / (Math.sqrt(largestKSquared(input)) * Math.max(1, ...indices))
  const size = input.mesh.size ?? Math.min(0.5 * height, 0.7 * wavelength)
  const isFilm = input.blocks[block].geometry.shapes.length === 0 && isThin(drawn.drawing.frame)
  const mesh = isFilm
    ? meshThinFrame(drawn.drawing, size, drawn.jumps)
    : meshDrawing(drawn.drawing, { size: () => size })
  checkOpenSides(input, block, mesh)
  // A jump of the index leaves the field smooth enough; only the corners of holes are singular.
  const isInside = ([x, y]: Point) => Math.min(x / width, 1 - x / width, y / height, 1 - y / height) > 1e-7
  const onHoles = boundaryEdges(mesh).flatMap(({ from, to }) =>
    [from, to].some((end) => isInside(mesh.points[end])) ? [from, to] : [],
  )
  return {
    ...drawn,
    mesh: { ...mesh, corners: new Set(onHoles.filter((vertex) => mesh.corners.has(vertex))) },
  }
}

/** For each block, the first block that has the same cell. */
export function firstOccurrences({ blocks }: WaveguideInput): number[] {
  const keys = blocks.map(({ geometry, index }) => JSON.stringify([geometry, index]))
  return keys.map((key) => keys.indexOf(key))
}

function forEachCell<Made>(input: WaveguideInput, make: (block: number) => Made): Made[] {
  const made: Made[] = []
  for (const original of firstOccurrences(input)) made.push(made[original] ?? make(original))
  return made
}

export const meshBlocks = keepingLast((_, input: WaveguideInput) =>
  forEachCell(input, (block) => meshBlock(input, block)),
)

export function gradedMesh(input: WaveguideInput, block: number, degree: number): QuadMesh {
  return gradeCorners(meshBlocks(input)[block].mesh, input.mesh.grading ?? Math.min(8, degree - 2))
}

/** One for each block. Blocks with the same cell share it. */
export const buildCells = keepingLast((arena, { input, degree }: { input: WaveguideInput; degree: number }) =>
  forEachCell(input, (block) => {
    const { index } = meshBlocks(input)[block]
    return new HelmholtzCell(arena, gradedMesh(input, block, degree), degree, 0, input.walls, {
      stiffness: () => [1, 0],
      mass: (_, [x, y]) => [index(x, y) ** 2, 0],
    })
  }),
)
