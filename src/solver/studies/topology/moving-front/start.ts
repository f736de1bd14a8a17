import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { compileReal } from '@/model/formula/evaluate'
import { topShapeSearch, type Contains } from '@/model/geometry/containment'
import { spaceAndTime, type FrontInput } from '@/model/kinds/moving-front/schema'
import { sampleCells, type RegularGrid } from '@/solver/mesh/grid'
import { notFinite } from './coefficient'
import { signedDistance } from './distance'
import type { Plan } from './plan'

function wrapped(contains: Contains, [width, height, depth = 1]: number[]): Contains {
  const wrap = (value: number, period: number) => value - period * Math.floor(value / period)
  return (x, y, z) => contains(wrap(x, width), wrap(y, height), wrap(z, depth))
}

/** The region where a formula is positive at this time. */
export function formulaRegion(input: FrontInput, text: string, time: number): Contains {
  const formula = compileReal(text, spaceAndTime)
  const contains: Contains = (x, y, z) => formula([x, y, z, time]) > 0
  return input.sides === 'periodic' ? wrapped(contains, input.geometry.size) : contains
}

/** The solid shapes. With periodic sides, what is drawn past one side comes in at the other. */
function drawnRegion({ geometry: { shapes, size }, sides }: FrontInput): Contains {
  const topShapeAt = topShapeSearch(shapes)
  const drawn: Contains = (x, y, z) => shapes[topShapeAt(x, y, z)]?.role === 'solid'
  if (sides === 'mirrored') return drawn
  const [xs, ys, zs = [0]] = size.map((length) => [0, -length, length])
  const shifts = xs.flatMap((dx) => ys.flatMap((dy) => zs.map((dz) => [dx, dy, dz])))
  return wrapped((x, y, z) => shifts.some((shift) => drawn(x + shift[0], y + shift[1], z + shift[2])), size)
}

export function startRegion(input: FrontInput): Contains {
  return input.start === undefined ? drawnRegion(input) : formulaRegion(input, input.start, 0)
}

export function checkStart(input: FrontInput, grid: RegularGrid): void {
  const formula = compileReal(input.start ?? '0', spaceAndTime)
  const contains = startRegion(input)
  const inside = sampleCells(grid, (point) => {
    if (Number.isNaN(formula(point))) throw notFinite('start', point.slice(0, grid.dimension))
    return Number(contains(point[0], point[1], point[2]))
  })
  if (inside.includes(0) && inside.includes(1)) return
  throw new InputError({
    field: input.start === undefined ? 'geometry.shapes' : 'start',
    problem: `There is no front: ${inside[0] ? 'every' : 'no'} cell starts inside.`,
    remedy: 'Make the outline pass through the domain, or use more cells.',
  })
}

export function startDistance(input: FrontInput, { grid, periodic }: Plan): Float32Array {
  const distance = signedDistance(grid, startRegion(input), periodic)
  if (!distance) throw new Error('The initial condition has no front.')
  return distance
}

export function startUnknown(input: FrontInput, plan: Plan, distance: Float32Array): Float32Array {
  if (plan.method.unknown === 'distance') return distance.map((value) => value / plan.cellSize)
  if (input.startProfile === 'step') return distance.map((value) => -Math.sign(value))
  return distance.map((value) => -Math.tanh(value / (Math.SQRT2 * plan.width)))
}

/** The least radius or half-gap: the least distance on a ridge between boundaries that face each other. */
function thinnestFeature(
  { cells, spacing, count }: RegularGrid,
  distance: Float32Array,
  limit: number,
): number {
  const strides = [1, cells[0], cells[0] * cells[1]]
  let thinnest = limit
  for (let cell = 0; cell < count; cell++) {
    if (Math.abs(distance[cell]) >= thinnest) continue
    let slope = 0
    for (let axis = 0; axis < cells.length; axis++) {
      const index = Math.floor(cell / strides[axis]) % cells[axis]
      const reach = 2 * strides[axis]
      if (index < 2 || index >= cells[axis] - 2) slope = Infinity
      else slope += ((distance[cell + reach] - distance[cell - reach]) / (4 * spacing[axis])) ** 2
    }
    // This passes the middle of a disc or a strip, but not the ridge that runs into a corner.
    if (slope < 0.15 && Math.abs(distance[cell]) > spacing[0] / 4) thinnest = Math.abs(distance[cell])
  }
  return thinnest
}

/**
 * Two fronts a distance d apart attract: the restoring term gives ḋ = −24√2 (B/W) exp(−√2 d/W), on any grid.
 * This is the time in which they meet.
 */
function closingTime({ width, diffusion }: Plan, gap: number): number {
  return (width ** 2 / (48 * diffusion)) * Math.exp((Math.SQRT2 * gap) / width)
}

export function settingWarnings(plan: Plan, distance: Float32Array, endTime: number): string[] {
  const { grid, method, width, normalSpeed, diffusion, speed } = plan
  const warnings: string[] = []
  const thinnest = thinnestFeature(grid, distance, 4.2 * width)
  if (thinnest < 4.2 * width) {
    const lifetime = closingTime(plan, 2 * thinnest)
    const fate =
      lifetime < endTime
        ? `Fronts so close attract: a gap or strip that thin closes from about t = ${formatNumber(lifetime, 1)}, even at rest, which changes the mass`
        : 'It may be blurred'
    warnings.push(
      `The initial condition has a radius or half-gap of about ${formatNumber(thinnest, 2)}, below 4.2 interface widths (${formatNumber(4.2 * width, 2)}). ${fate}. Use more cells or a narrower interface.`,
    )
  }
  if (method.unknown === 'phase' && method.width < 1)
    warnings.push(
      'A phase field narrower than one cell is pinned to the grid. Widen it, or solve for the distance.',
    )
  if (normalSpeed && method.speedForm === 'substituted' && diffusion < Math.SQRT1_2 * width * speed) {
    warnings.push(
      'With the speed term taken from the profile and "Profile relaxation b′" (method.restoring) below 0.71, the bulk ahead of the front is unstable. Raise it to 0.8, or use central differences.',
    )
  }
  return warnings
}
