// What the start tells about the energies and the wavelengths that a run must resolve.
import { polar, type Complex } from '@/model/core/complex'
import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { compileComplex } from '@/model/formula/evaluate'
import { toleranceOf, type DefectPacketInput } from '@/model/kinds/defect-packet/schema'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { withArena } from '@/solver/numerics/heap'
import { checkedFormula } from '@/solver/physics/scattering/jumps'
import { keepingLast } from '@/solver/physics/scattering/sweep'

export function formulasOf(input: DefectPacketInput) {
  const packet = compileComplex(input.initial, ['x', 'y'])
  function initial(x: number, y: number): Complex {
    const value = packet([x, y])
    if (Number.isFinite(value[0] + value[1])) return value
    throw new InputError({
      field: 'initial',
      problem: `The packet has no finite value at x = ${formatNumber(x, 4)}.`,
      remedy: 'Enter one that is finite everywhere.',
    })
  }
  return {
    initial,
    potential: checkedFormula('potential', input.potential, ['x', 'y']),
    defect: checkedFormula('defect', input.defect, ['x', 'y']),
  }
}

/** The middles of `count` equal parts of a length that is centred on the origin. */
export const middles = (length: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => length * ((i + 0.5) / count - 0.5))

/** The least level above which lies no more than a share `tail` of the weight. */
function quantile(pairs: number[][], tail: number): number {
  let rest = tail * pairs.reduce((sum, [, weight]) => sum + weight, 0)
  return pairs.toSorted((a, b) => b[0] - a[0]).find(([, weight]) => (rest -= weight) < 0)![0]
}

const squared = ([re, im]: Complex) => re * re + im * im

/** The share of the probability that starts outside the central cell. Over 1e-4 is refused. */
function shareOutside({ cell }: DefectPacketInput, initial: (x: number, y: number) => Complex): number {
  const [xs, ys = [0]] = cell.map((length) => middles(3 * length, cell.length === 1 ? 3000 : 240))
  const sums = [0, 0]
  for (const y of ys)
    for (const x of xs)
      sums[Number(Math.abs(x) > cell[0] / 2 || Math.abs(y) > cell[1] / 2)] += squared(initial(x, y))
  const share = sums[1] / (sums[0] + sums[1])
  if (share <= 1e-4) return share
  const problem =
    share > 0
      ? `The packet does not fit its cell: ${formatNumber(100 * share, 2)} % of it starts outside.`
      : 'The packet is zero throughout its cell.'
  throw new InputError({
    field: 'initial',
    problem,
    remedy: 'Narrow it and centre it on the origin, or enlarge the cell.',
  })
}

export interface Packet {
  /** The range of energies that holds all but a tenth of the tolerance. */
  lowest: number
  highest: number
  /** The largest wave number, or rate of decay, that it meets in the lattice. */
  waveNumber: number
  outside: number
}

export const packetOf = keepingLast((_, input: DefectPacketInput): Packet => {
  const { cell } = input
  const { initial, potential, defect } = formulasOf(input)
  const outside = shareOutside(input, initial)
  const [xs, ys = [0]] = cell.map((length) => middles(length, cell.length === 1 ? 512 : 96))
  const turnsOf = (places: number[], axis: number) =>
    places.map((_, i) => (2 * Math.PI * (i - (places.length >> 1))) / (cell[axis] ?? 1))
  const [across, up] = [xs, ys].map(turnsOf)
  // What the cell's edge cuts off has a long spectrum, which is no better resolved than it is cut.
  const tail = Math.max(0.1 * toleranceOf(input), outside)
  const kinetic = withArena((arena) => {
    const waves = (turns: number[], places: number[]) =>
      ComplexMatrix.of(arena, turns.length, places.length, (i, j) => polar(1, -turns[i] * places[j]))
    const samples = ComplexMatrix.of(arena, ys.length, xs.length, (row, column) =>
      initial(xs[column], ys[row]),
    )
    const spectrum = waves(up, ys).times(samples).times(waves(across, xs).transposed())
    return quantile(
      up.flatMap((ky, row) =>
        across.map((kx, column) => [kx * kx + ky * ky, squared(spectrum.at(row, column))]),
      ),
      tail,
    )
  })
  const levels = ys.flatMap((y) => xs.flatMap((x) => [potential(x, y), defect(x, y)]))
  const lowest = levels.reduce((a, b) => Math.min(a, b))
  const highest =
    Math.max(kinetic, ((4 * Math.PI) / cell[0]) ** 2) +
    quantile(
      ys.flatMap((y) => xs.map((x) => [defect(x, y), squared(initial(x, y))])),
      tail,
    )
  const barrier = levels.reduce((a, b) => Math.max(a, b)) - lowest
  return {
    lowest,
    highest,
    waveNumber: Math.sqrt(Math.max(highest - lowest, Math.min(barrier / 4, 4 * (highest - lowest)))),
    outside,
  }
})
