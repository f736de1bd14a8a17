import type { Polarization } from '@/model/kinds/bands/schema'
import type { GapDesignInput } from '@/model/kinds/gap-design/schema'
import { gapRatio } from '@/solver/physics/bloch/gaps'

/** The number of bands under the gap for each polarization that must have it. */
export type Split = { polarization: Polarization; below: number }[]

/** Frequencies by wave vector, then by band. */
export type Tables = Partial<Record<Polarization, number[][]>>

/** One frequency of such tables. */
export type Mode = { polarization: Polarization; point: number; band: number; frequency: number }

/** The ways to share out the bands under the gap, the likeliest first: TM bands lie a little below TE bands. */
export function candidateSplits({ polarization, aboveBand }: GapDesignInput): Split[] {
  const toSplit = ([te, tm]: number[]): Split => [
    { polarization: 'TE', below: te },
    { polarization: 'TM', below: tm },
  ]
  if (Array.isArray(aboveBand)) return [toSplit(aboveBand)]
  if (polarization !== 'both') return [[{ polarization, below: aboveBand }]]
  // The first band of each polarization starts from zero, so both lie under any complete gap.
  const total = Math.max(2, aboveBand)
  const counts = Array.from({ length: total - 1 }, (_, index) => index + 1)
  counts.sort((a, b) => Math.abs(a - 0.4 * total) - Math.abs(b - 0.4 * total))
  return counts.map((count) => toSplit([count, total - count]))
}

/** The most bands of each polarization that any of the splits has under the gap. */
export function splitEnvelope(splits: Split[]): Split {
  return splits[0].map(({ polarization }, index) => ({
    polarization,
    below: Math.max(...splits.map((split) => split[index].below)),
  }))
}

/** The gap's edges on the tables. Where the bands overlap, `to` is under `from` and the ratio is negative. */
export function gapEdges(tables: Tables, split: Split): { from: number; to: number; ratio: number } {
  const column = (offset: number) =>
    split.flatMap(({ polarization, below }) => tables[polarization]!.map((row) => row[below + offset]))
  const [from, to] = [Math.max(...column(-1)), Math.min(...column(0))]
  return { from, to, ratio: gapRatio(from, to) }
}

export function bestSplit(tables: Tables, splits: Split[]): Split {
  const ratios = splits.map((split) => gapEdges(tables, split).ratio)
  return splits[ratios.indexOf(Math.max(...ratios))]
}

/** Under the gap and over it: the modes within the share `reach` of that edge, the nearest first. */
export function modesNearEdges(tables: Tables, split: Split, reach: number): [Mode[], Mode[]] {
  const { from, to } = gapEdges(tables, split)
  const [under, over]: Mode[][] = [[], []]
  for (const { polarization, below } of split) {
    tables[polarization]!.forEach((row, point) =>
      row.forEach((frequency, band) => {
        const mode = { polarization, point, band, frequency }
        if (band < below && frequency >= from * (1 - reach)) under.push(mode)
        if (band >= below && frequency <= to * (1 + reach)) over.push(mode)
      }),
    )
  }
  return [under.sort((a, b) => b.frequency - a.frequency), over.sort((a, b) => a.frequency - b.frequency)]
}

export function describeSplit(split: Split): string {
  return split.map(({ polarization, below }) => `${polarization} band ${below}`).join(' and ')
}
