import fc from 'fast-check'
import { afterEach, expect, it } from 'vitest'
import { withArena } from '@/solver/numerics/heap'
import { useThreadPool } from '@/solver/numerics/parallel'
import { seededRandom } from '@/solver/numerics/random'
import { SparseFactor } from '@/solver/numerics/sparse/factor'
import {
  entryIndex,
  multiplyHermitian,
  multiplySymmetric,
  patternOfElements,
} from '@/solver/numerics/sparse/pattern'

afterEach(() => useThreadPool(undefined))

function largestError(factor, complex, sides, random) {
  const size = factor.pattern.size * (complex ? 2 : 1)
  const exact = Float64Array.from({ length: size * sides }, random)
  const b = new Float64Array(exact.length)
  const multiply = complex ? multiplyHermitian : multiplySymmetric
  for (let start = 0; start < b.length; start += size) {
    multiply(factor.pattern, factor.values, exact.subarray(start), b.subarray(start))
  }
  factor.solve(b)
  return b.reduce((largest, value, i) => Math.max(largest, Math.abs(value - exact[i])), 0)
}

it('solves any diagonally dominant system, and counts its negative eigenvalues', () => {
  const cases = fc.record({
    size: fc.integer({ min: 1, max: 150 }),
    sides: fc.constantFrom(1, 2, 5, 37),
    complex: fc.boolean(),
    ordered: fc.boolean(),
    seed: fc.integer(),
  })
  const property = fc.property(cases, ({ size, sides, complex, ordered, seed }) => {
    const random = seededRandom(seed)
    const pick = () => Math.floor(random() * size)
    const elements = Array.from({ length: pick() }, () => [pick(), pick(), pick(), -1])
    const pattern = patternOfElements(size, elements.length, (element) => elements[element])
    const order = ordered ? Array.from({ length: size }, (_, i) => size - 1 - i) : undefined
    withArena((arena) => {
      const factor = new SparseFactor(arena, pattern, { complex, order })
      factor.values.forEach((_, i) => (factor.values[i] = random() - 0.5))
      const signs = Array.from({ length: size }, () => (random() < 0.3 ? -1 : 1))
      signs.forEach((sign, i) => (factor.values[entryIndex(pattern, i, i) * (complex ? 2 : 1)] = 30 * sign))
      expect(factor.refactor()).toEqual({ negative: signs.filter((sign) => sign < 0).length, raised: 0 })
      expect(largestError(factor, complex, sides, random)).toBeLessThan(1e-13)
    })
  })
  fc.assert(property, { seed: 1, numRuns: 150 })
})

it.each([
  { threads: 1, located: true },
  { threads: 2, located: true },
  { threads: 5, located: false },
])('finds the inertia of a shifted Laplacian with %o', ({ threads, located }) => {
  useThreadPool({ size: threads, map: (task, inputs) => inputs.toReversed().map(task.run) })
  const [nx, ny, shift] = [131, 90, 0.1]
  const nodes = Array.from({ length: nx * ny }, (_, node) => node)
  const edges = nodes.flatMap((node) => [
    [node, node % nx > 0 ? node - 1 : -1],
    [node, node - nx],
  ])
  const pattern = patternOfElements(nx * ny, edges.length, (edge) => edges[edge])
  const coordinates = [nodes.map((node) => node % nx), nodes.map((node) => Math.floor(node / nx))]
  const along = (index, count) => 2 - 2 * Math.cos((Math.PI * (index + 1)) / (count + 1))
  const below = nodes.filter(
    (node) => along(coordinates[0][node], nx) + along(coordinates[1][node], ny) < shift,
  )
  withArena((arena) => {
    const factor = new SparseFactor(arena, pattern, located ? { coordinates } : {})
    factor.values.fill(-1)
    for (const node of nodes) factor.values[entryIndex(pattern, node, node)] = 4 - shift
    expect(factor.refactor().negative).toBe(below.length)
    expect(largestError(factor, false, 1, seededRandom(1))).toBeLessThan(1e-7)
    // A band would take 8 · nx · ny² bytes.
    expect(factor.bytes).toBeLessThan(0.7 * 8 * nx * ny * ny)
  })
})

it('reports a zero pivot', () => {
  withArena((arena) => {
    const factor = new SparseFactor(
      arena,
      patternOfElements(2, 1, () => [0, 1]),
    )
    factor.values.fill(1)
    expect(factor.refactor().raised).toBe(1)
  })
})
