import type { Doubles, Integers } from '../arena-arrays'
import type { Arena } from '../heap'

/** How lines of one length are transformed. */
export interface LinePlan {
  length: number
  /** The radix of each pass. */
  radices: Integers
  /** Cosines and sines. For each pass: the radix's roots of unity, twice round, then the twiddles of each run. */
  table: Doubles
}

/** Odd radices come last, because the last pass needs no twiddles. */
function radicesOf(length: number): number[] {
  let twos = 0
  for (; length % 2 === 0; length /= 2) twos++
  const radices: number[] = []
  while (twos > 0) {
    const taken = twos === 4 ? 2 : Math.min(twos, 3)
    radices.push(2 ** taken)
    twos -= taken
  }
  for (let prime = 3; length > 1; prime += 2) {
    for (; length % prime === 0; length /= prime) radices.push(prime)
  }
  return radices
}

export function planLine(arena: Arena, length: number): LinePlan {
  const radices = radicesOf(length)
  const table = arena.doubles(2 * radices.reduce((sum, radix) => sum + 2 * radix, length))
  let filled = 0
  function addRoot(power: number, order: number): void {
    // Angles are kept within half a turn, which makes roots that should be conjugate exactly so.
    const reduced = power - order * Math.round(power / order)
    table[filled++] = Math.cos((2 * Math.PI * reduced) / order)
    table[filled++] = Math.sin((2 * Math.PI * reduced) / order)
  }
  let order = length
  for (const radix of radices) {
    for (let power = 0; power < 2 * radix; power++) addRoot(power, radix)
    for (let run = 0; run < order / radix; run++) {
      for (let leg = 1; leg < radix; leg++) addRoot(run * leg, order)
    }
    order /= radix
  }
  return { length, radices: arena.integers(radices), table }
}

/** The least even length from `length` up whose only prime factors are 2, 3 and 5. */
export function fastLength(length: number): number {
  let candidate = 2 * Math.max(1, Math.ceil(length / 2))
  while (radicesOf(candidate).some((radix) => radix > 5 && radix !== 8)) candidate += 2
  return candidate
}
