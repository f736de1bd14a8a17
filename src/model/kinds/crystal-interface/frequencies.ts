// The two crystals' lattices, and the frequencies along the boundary that they have in common.
import { patterns, ringOf, scaledProjection, turnedProjection } from '../shared/phase-field/patterns'
import { projectionMatrix, waveVectorOf, type Projection } from '../shared/quasiperiodic/projection'
import { integerRelation } from '../shared/quasiperiodic/relations'
import { sideNames, type InterfaceInput, type Side } from './schema'

function unturnedLattice({ pattern, projection }: Side): Projection {
  if (pattern === 'custom') return projectionMatrix(projection!)
  return pattern === 'stripes' ? [[0], [1]] : patterns[pattern].projection
}

/** Three rows: the normal x, and y and z along the boundary. */
export function sideLattice(side: Side): Projection {
  const spun = turnedProjection(scaledProjection(unturnedLattice(side), side.scale), 0, side.spin)
  return turnedProjection(spun, side.angle, side.twist)
}

/** The indices of a crystal's main waves. Those of a custom lattice are the favoured ones, or else its axes. */
export function mainWaves(side: Side, q: number): number[][] {
  if (side.pattern !== 'custom') {
    const rings = patterns[side.pattern === 'stripes' ? 'lamellar' : side.pattern].rings()
    return rings.flat().map(({ index }) => index)
  }
  const lattice = sideLattice(side)
  const favoured = [...new Set([1, q])].flatMap((length) =>
    ringOf(lattice, length, 1).map(({ index }) => index),
  )
  const axes = lattice[0].flatMap((_, axis) =>
    [1, -1].map((sign) => lattice[0].map((_entry, j) => (j === axis ? sign : 0))),
  )
  return favoured.length > 0 ? favoured : axes
}

export interface Frequencies {
  /** The y and z components of each. No whole multiples of them add up to zero. */
  generators: number[][]
  /** For each side, a row for each generator: it takes the index of a bulk wave to its multiple of that generator. */
  maps: number[][][]
  /** The largest such multiple among the main waves. */
  peak: number
}

/** A generator, and how often each of the vectors so far contains it. */
interface Generator {
  vector: number[]
  counts: number[]
}

/** Replaces one generator by itself minus a multiple of another, which spans the same frequencies. */
function subtract(target: Generator, times: number, other: Generator): void {
  target.vector = target.vector.map((entry, axis) => entry - times * other.vector[axis])
  other.counts = other.counts.map((count, i) => count + times * target.counts[i])
}

/** Frequencies whose common period needs larger multiples than this count as independent. */
const longestRelation = 64

/** Euclid's algorithm on a relation Σ kⱼ gⱼ = 0 leaves one generator equal to zero, which is dropped. */
function withoutRelation(generators: Generator[]): Generator[] {
  const rows = [0, 1].map((axis) => generators.map(({ vector }) => vector[axis]))
  const relation = generators.length > 1 ? integerRelation(rows, longestRelation) : undefined
  if (!relation) return generators
  for (;;) {
    const used = [...relation.keys()].filter((j) => relation[j] !== 0)
    const [least, next] = used.sort((a, b) => Math.abs(relation[a]) - Math.abs(relation[b]))
    if (next === undefined) return withoutRelation(generators.toSpliced(least, 1))
    const times = Math.round(relation[next] / relation[least])
    relation[next] -= times * relation[least]
    subtract(generators[least], -times, generators[next])
  }
}

const dot = (a: number[], b: number[]) => a.reduce((sum, entry, i) => sum + entry * b[i], 0)

/** Changes the generators until the main waves have small multiples, so that few modes hold them. */
function reduce(generators: Generator[], waves: number[][]): void {
  const multiples = ({ counts }: Generator) => waves.map((wave) => dot(wave, counts))
  for (let pass = 0, isChanged = true; isChanged && pass < 100; pass++) {
    isChanged = false
    for (const target of generators) {
      for (const other of generators) {
        const share = dot(multiples(other), multiples(target)) / dot(multiples(target), multiples(target))
        if (other === target || !(Math.abs(share) > 0.5 + 1e-9)) continue
        subtract(target, -Math.round(share), other)
        isChanged = true
      }
    }
  }
}

export function commonFrequencies(input: InterfaceInput): Frequencies {
  const lattices = sideNames.map((name) => sideLattice(input[name]))
  const vectors = lattices.flatMap(([, y, z]) => y.map((entry, j) => [entry, z[j]]))
  const split = lattices[0][0].length
  let generators: Generator[] = []
  vectors.forEach((vector, i) => {
    const counts = vectors.map((_, j) => Number(j === i))
    if (Math.hypot(...vector) > 1e-10) generators = withoutRelation([...generators, { vector, counts }])
  })
  const waves = sideNames.flatMap((name, place) =>
    mainWaves(input[name], input.q).map((index) => vectors.map((_, j) => index[j - place * split] ?? 0)),
  )
  reduce(generators, waves)
  const counts = generators.map((generator) => generator.counts)
  return {
    generators: generators.map(({ vector }) => vector.map((entry) => (Math.abs(entry) < 1e-12 ? 0 : entry))),
    maps: [counts.map((row) => row.slice(0, split)), counts.map((row) => row.slice(split))],
    peak: Math.max(0, ...waves.flatMap((wave) => waveVectorOf(counts, wave).map(Math.abs))),
  }
}

/** The cut-off on the multiples. A single frequency is taken well beyond q, however low it is. */
export function cutoffOf({ tangentialModes, q }: InterfaceInput, { generators, peak }: Frequencies): number {
  if (generators.length === 0) return 0
  if (tangentialModes !== undefined) return tangentialModes
  if (generators.length > 2) return generators.length === 3 ? 2 * peak + 2 : peak + 1
  if (generators.length === 2) return Math.max(3 * peak, 6)
  return Math.max(3 * peak + 1, Math.ceil((1.8 * Math.max(1, q)) / Math.hypot(...generators[0])))
}
