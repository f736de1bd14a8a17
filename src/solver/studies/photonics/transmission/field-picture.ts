// The field in some periods, with the layers and a little of each half-space where they adjoin those.
import type { Figure } from '@/model/api/figure'
import { add, exp, multiply, polar, type Complex } from '@/model/core/complex'
import { formatNumber } from '@/model/core/format'
import type { Point } from '@/model/geometry/schema'
import { arrange, interfaceLines } from '@/solver/mesh/quads/arrangement'
import { frameCoordinates } from '@/solver/mesh/quads/drawing'
import { generateWithArena, withArena } from '@/solver/numerics/heap'
import { cellPicture, joinedLines, waveFigures } from '@/solver/physics/scattering/cell-picture'
import { incomingData, repeat } from '@/solver/physics/scattering/maps'
import type { Passage } from './methods'
import { passageBy } from './samples'
import { incidentWaves, stripsAt, type Slab, type Strip, type Tier } from './slab'

/** Heights are measured from the middle of the first period. */
interface Band {
  from: number
  tier: Tier
}

/** The field at a place s along the slanted strip, from 0 to 1, and at a height. */
type StripField = (height: number) => (s: number) => Complex

function pictureBands({ input, crystal, layers }: Slab, first: number, count: number): Band[] {
  const below = first === 0 ? layers[0].toReversed() : []
  const tiers = [
    ...below,
    ...Array<Tier>(count).fill(crystal),
    ...(first + count === input.periods ? layers[1] : []),
  ]
  let top = below.reduce((height, layer) => height - layer.height, (first - 0.5) * crystal.height)
  return tiers.map((tier) => ({ tier, from: (top += tier.height) - tier.height }))
}

/** The orders of a half-space at a distance from its face, which is negative below. */
function halfSpaceField(
  { width, slope }: Slab,
  strip: Strip,
  passage: Passage,
  distance: number,
): (s: number) => Complex {
  const side = distance > 0 ? 1 : 0
  const { orders, normals } = strip.halves[side]
  const terms = orders.map((order, j) => {
    const turn = strip.phase + 2 * Math.PI * order
    const leaving = multiply(
      (side ? passage.transmitted : passage.reflected).at(j),
      exp(multiply([0, Math.abs(distance)], normals[j])),
    )
    const arriving = multiply(strip.incident[j], polar(1 - side, normals[j][0] * distance))
    return {
      turn,
      amplitude: multiply(
        add(leaving, arriving),
        polar(1 / Math.sqrt(width), (turn * slope * distance) / width),
      ),
    }
  })
  const shown = terms.filter(({ amplitude }) => Math.hypot(...amplitude) > 1e-5)
  return (s) =>
    shown.reduce(
      (sum: Complex, { turn, amplitude }) => add(sum, multiply(amplitude, polar(1, turn * s))),
      [0, 0],
    )
}

function stripField(
  slab: Slab,
  strip: Strip,
  bands: Band[],
  first: number,
  count: number,
  density: number,
): StripField {
  const passage = passageBy(slab.input.method, slab, strip)
  const links = [
    ...strip.links[0],
    { maps: repeat(strip.cell, slab.input.periods), layer: undefined },
    ...strip.links[1],
  ]
  const data = links.length > 3 ? incomingData(links.map(({ maps }) => maps)) : []
  const periods = passage.fields(first, count)
  const pictures = bands.map(({ tier }) => {
    const index = links.findIndex(({ layer }) => layer?.tier === tier)
    const solved = links[index]?.layer?.solved
    return cellPicture(
      tier.cell.space,
      solved ? solved.expand(solved.response.times(data[index - 1])) : periods.shift()!,
      density,
    )
  })
  const top = bands.at(-1)!.from + bands.at(-1)!.tier.height
  return (height) => {
    if (height < bands[0].from) return halfSpaceField(slab, strip, passage, height - bands[0].from)
    if (height > top) return halfSpaceField(slab, strip, passage, height - top)
    const index = bands.findLastIndex(({ from }) => from <= height)
    return (s) => pictures[index](s, (height - bands[index].from) / bands[index].tier.height)
  }
}

function outlines({ width, slope }: Slab, bands: Band[], [left, right]: number[]): Point[][] {
  const drawn = new Map(bands.map(({ tier }) => [tier, tier.part.drawing]))
  const lines = new Map(
    [...drawn].map(([tier, drawing]) => [
      tier,
      interfaceLines(arrange(drawing)).map((line) =>
        line.map((point) => frameCoordinates(drawing.frame, point)),
      ),
    ]),
  )
  const shapes = bands.flatMap(({ from, tier }) => {
    const start = Math.floor((left - slope * from) / width) - 1
    return Array.from({ length: Math.ceil((right - left) / width) + 4 }, (_, i) =>
      lines
        .get(tier)!
        .map((line) =>
          line.map(([s, t]): Point => [
            (start + i + s - 0.5) * width + slope * (from + t * tier.height),
            from + t * tier.height,
          ]),
        ),
    ).flat()
  })
  const seams = bands.filter(({ tier }, i) => tier !== bands[i - 1]?.tier).map(({ from }) => from)
  const levels = [...seams, bands.at(-1)!.from + bands.at(-1)!.tier.height]
  const inside = shapes.map((line) =>
    line.map((point): Point => (point[0] < left || point[0] > right ? [NaN, NaN] : point)),
  )
  return [
    ...inside,
    ...levels.map((level): Point[] => [
      [left, level],
      [right, level],
    ]),
  ]
}

export function* fieldFigures(slab: Slab, frequency: number, angle: number): Generator<void, Figure[], void> {
  const { input, width, slope, crystal } = slab
  const { beam, periods } = input
  const first = input.field.first - 1
  const count = Math.min(input.field.count, periods - first)
  const bands = pictureBands(slab, first, count)
  const margin = beam ? Math.max(3, 2 * beam.waist) : 2 * width
  const bottom = bands[0].from - (first === 0 ? margin : 0)
  const top = bands.at(-1)!.from + bands.at(-1)!.tier.height + (first + count === periods ? margin : 0)
  const reach = beam
    ? 0.6 * (top - bottom) + 2 * beam.waist
    : Math.max(1.5, Math.round((0.5 * (top - bottom)) / width) + 0.5) * width
  const [left, right] = [-reach, reach].map((end) => end + (beam?.center ?? slope * first * crystal.height))
  // A whole number of pixels in a period lets each row be worked out once.
  const perPeriod = Math.max(2, Math.min(32, Math.round((400 * width) / (right - left))))
  const shape = [
    Math.round(((top - bottom) * perPeriod) / width),
    Math.round(((right - left) * perPeriod) / width),
  ]
  const pixel = width / perPeriod
  const values = new Float32Array(2 * shape[0] * shape[1])
  const lightings = incidentWaves(slab, frequency, angle)
  yield* generateWithArena(function* (arena) {
    const buildStrip = stripsAt(arena, slab, frequency, 12)
    for (const lighting of lightings) {
      withArena((scratch) => {
        const strip = buildStrip(scratch, lighting)
        const fieldAt = stripField(slab, strip, bands, first, count, Math.max(12, perPeriod) / width)
        const step = polar(1, strip.phase)
        for (let row = 0; row < shape[0]; row++) {
          const height = bottom + ((row + 0.5) * (top - bottom)) / shape[0]
          const line = fieldAt(height)
          for (let start = 0; start < perPeriod; start++) {
            const s = (left + (start + 0.5) * pixel - slope * height) / width + 0.5
            let value = multiply(line(s - Math.floor(s)), polar(1, strip.phase * Math.floor(s)))
            for (let column = start; column < shape[1]; column += perPeriod, value = multiply(value, step)) {
              values[2 * (row * shape[1] + column)] += value[0]
              values[2 * (row * shape[1] + column) + 1] += value[1]
            }
          }
        }
      })
      yield
    }
  })
  const common = {
    title: `Field at a/λ = ${formatNumber(frequency, 5)}, ${formatNumber(angle, 4)}°`,
    caption: `Periods ${first + 1} to ${first + count} of ${periods}. Light of amplitude 1 arrives from below.`,
    bounds: { min: [left, bottom], max: [left + shape[1] * pixel, top] },
    x: { label: 'Along the surface', unit: 'cellLength' as const },
    y: { label: 'Height', unit: 'cellLength' as const },
    strokes: right - left < 80 * width ? [joinedLines(outlines(slab, bands, [left, right]))] : [],
  }
  return waveFigures(common, input.polarization === 'TM' ? 'E_z' : 'H_z', shape, values)
}
