// The starting patterns of the crystal studies. Each has its lattice, and its main waves at |k| = 1.
import { asComplex, type ModeList } from '../quasiperiodic/mode-list'
import { waveVectorOf, type Projection } from '../quasiperiodic/projection'
import { integerBox } from '../quasiperiodic/relations'

export interface Pattern {
  projection: Projection
  /** The start's modes, −k beside k. A quasicrystal has a second ring of them. */
  rings(): ModeList[]
  /** A grid that resolves it well, and the coarsest on which it keeps its form. */
  grid: number[]
  coarsest: number[]
}

export const patternLabels = {
  lamellar: { label: 'Lamellar (stripes)', aliases: ['stripes'] },
  hexagonal: { label: 'Hexagonal', aliases: ['hexagons'] },
  bcc: { label: 'BCC' },
  fcc: { label: 'FCC' },
  gyroid: { label: 'Double gyroid' },
  sigma: { label: 'Frank–Kasper σ' },
  decagonal: { label: 'Decagonal (10-fold)' },
  dodecagonal: { label: 'Dodecagonal (12-fold)' },
}

export type PatternName = keyof typeof patternLabels

export function diagonalOf(entries: number[]): Projection {
  return entries.map((entry, row) => entries.map((_, column) => (row === column ? entry : 0)))
}

export function scaledProjection(projection: Projection, factor: number): Projection {
  return projection.map((row) => row.map((entry) => factor * entry))
}

export function scaledModes(modes: ModeList, factor: number): ModeList {
  return modes.map(({ index, value }) => {
    const [re, im] = asComplex(value)
    return { index, value: [factor * re, factor * im] }
  })
}

/** The modes of low index whose wave vectors have this length, all with one value. */
export function ringOf(projection: Projection, length: number, value: number): ModeList {
  return integerBox(projection[0].map(() => 1))
    .filter((index) => Math.abs(Math.hypot(...waveVectorOf(projection, index)) - length) < 1e-6 * length)
    .map((index) => ({ index, value }))
}

/** The waves Σ exp(−2πi h·p) of points p of a cell, for 0 < |k| ≤ `cutoff`, scaled to a root mean square of `norm`. */
export function sphereModes(
  projection: Projection,
  reach: number[],
  { centers, cutoff, norm }: { centers: number[][]; cutoff: number; norm: number },
): ModeList {
  const modes = integerBox(reach).flatMap((index) => {
    const length = Math.hypot(...waveVectorOf(projection, index))
    if (length === 0 || length > cutoff) return []
    const value: [number, number] = [0, 0]
    for (const center of centers) {
      const phase = -2 * Math.PI * center.reduce((sum, entry, j) => sum + entry * index[j], 0)
      value[0] += Math.cos(phase)
      value[1] += Math.sin(phase)
    }
    return Math.hypot(...value) > 1e-10 ? [{ index, value }] : []
  })
  const power = modes.reduce((sum, { value }) => sum + value[0] ** 2 + value[1] ** 2, 0)
  return scaledModes(modes, norm / Math.sqrt(power))
}

/** sin 2X cos Y sin Z and its two cyclic shifts. */
function gyroidModes(): ModeList {
  const signs = integerBox([1, 1, 1]).filter((entries) => !entries.includes(0))
  return signs.flatMap(([a, b, c]) =>
    [0, 1, 2].map((shift) => ({
      index: [0, 1, 2].map((axis) => [2 * a, b, c][(axis + shift) % 3]),
      value: -0.3 * a * c,
    })),
  )
}

/** The 30 sites of the σ phase: five orbits of the space group P4₂/mnm. */
function sigmaSites(): number[][] {
  const seeds = [
    [0, 0, 0],
    [0.3986, 0.3986, 0],
    [0.4635, 0.1312, 0],
    [0.7393, 0.0661, 0],
    [0.1827, 0.1827, 0.252],
  ]
  const sites = new Map(seeds.map((site) => [site.join(), site]))
  // A map's iterator also visits what is added on the way, so this closes the set under the group's generators.
  for (const [x, y, z] of sites.values()) {
    const screwed = [0.5 - y, 0.5 + x, 0.5 + z]
    for (const image of [screwed, [y, x, z], [-x, -y, -z]]) {
      const site = image.map((entry) => (Math.round(1e4 * (entry + 1)) % 1e4) / 1e4)
      sites.set(site.join(), site)
    }
  }
  return [...sites.values()]
}

const cubic = (squaredIndex: number) => diagonalOf(Array<number>(3).fill(1 / Math.sqrt(squaredIndex)))

/** Unit vectors in the plane, a turn divided by `fold` apart. */
function fan(count: number, fold: number): Projection {
  const angles = Array.from({ length: count }, (_, j) => (2 * Math.PI * j) / fold)
  return [angles.map(Math.cos), angles.map(Math.sin)]
}

function ringed(projection: Projection, lengths: number[], grid: number, coarsest: number): Pattern {
  return {
    projection,
    rings: () => lengths.map((length) => ringOf(projection, length, 0.3)),
    grid: projection[0].map(() => grid),
    coarsest: projection[0].map(() => coarsest),
  }
}

const sigmaLattice = diagonalOf([27.7884, 27.7884, 14.1514].map((side) => (2 * Math.PI) / side))

export const patterns: Record<PatternName, Pattern> = {
  lamellar: ringed([[1]], [1], 32, 32),
  hexagonal: ringed(fan(2, 6), [1], 32, 32),
  bcc: ringed(cubic(2), [1], 32, 16),
  fcc: ringed(cubic(3), [1], 32, 16),
  gyroid: { projection: cubic(6), rings: () => [gyroidModes()], grid: [64, 64, 64], coarsest: [32, 32, 32] },
  sigma: {
    projection: sigmaLattice,
    rings: () => [sphereModes(sigmaLattice, [5, 5, 2], { centers: sigmaSites(), cutoff: 1.3, norm: 1 })],
    grid: [64, 64, 32],
    coarsest: [32, 32, 16],
  },
  decagonal: ringed(fan(4, 10), [1, 2 * Math.cos(Math.PI / 5)], 16, 12),
  dodecagonal: ringed(fan(4, 12), [1, 2 * Math.cos(Math.PI / 12)], 16, 12),
}

/** The lattice in three dimensions, turned anticlockwise about z by `angle` and then about x by `twist`, in degrees. */
export function turnedProjection(projection: Projection, angle: number, twist = 0): Projection {
  const rows = [0, 1, 2].map((axis) => projection[axis] ?? projection[0].map(() => 0))
  for (const [first, degrees] of [angle, twist].entries()) {
    const [cosine, sine] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)]
    const [along, across] = [rows[first], rows[first + 1]]
    rows[first] = along.map((entry, j) => cosine * entry - sine * across[j])
    rows[first + 1] = along.map((entry, j) => sine * entry + cosine * across[j])
  }
  return rows
}
