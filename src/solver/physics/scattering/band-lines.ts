import type { CurvesFigure, Series } from '@/model/api/figure'
import { abs, arg, type Complex } from '@/model/core/complex'

/** The Bloch phases k · a of the least damped multipliers, by rising |Im|, with Re from −π to π. */
export function blochPhases(multipliers: Complex[], count: number): Complex[] {
  return multipliers
    .map((multiplier): Complex => [arg(multiplier), -Math.log(abs(multiplier))])
    .filter(([, decay]) => Math.abs(decay) < 15)
    .sort((a, b) => Math.abs(a[1]) - Math.abs(b[1]))
    .slice(0, count)
}

export const isTravelling = ([, decay]: Complex): boolean => Math.abs(decay) < 1e-5

const folded = ([re, im]: Complex): Complex => [Math.abs(re) / (2 * Math.PI), Math.abs(im) / (2 * Math.PI)]

/** Pairs the chosen phases of two samples: in order if they are as many, and else each with its nearest. */
function stepsBetween(samples: Complex[][], part: 0 | 1, isChosen: (phase: Complex) => boolean): number[][] {
  const chosen = samples.map((own) =>
    own
      .filter(isChosen)
      .map(folded)
      .sort((a, b) => a[part] - b[part]),
  )
  if (chosen[0].length === chosen[1].length) {
    const steps = chosen[0].map((own, i) => [own[part], chosen[1][i][part]])
    if (steps.every(([from, to]) => Math.abs(to - from) < 0.2)) return steps
  }
  return chosen.flatMap((phases, side) => {
    const others = samples[1 - side].map(folded)
    return phases.flatMap((own) => {
      const gaps = others.map((other) => Math.hypot(other[0] - own[0], other[1] - own[1]))
      if (!(Math.min(...gaps) < 0.2)) return []
      const ends = [own[part], others[gaps.indexOf(Math.min(...gaps))][part]]
      return [side ? ends.reverse() : ends]
    })
  })
}

/** Lines through the chosen Bloch phases of neighbouring samples. `part` 0 draws |Re|, and 1 draws |Im|. */
export function bandLines(
  label: string,
  levels: number[],
  phases: Complex[][],
  part: 0 | 1,
  isChosen: (phase: Complex) => boolean,
): Series {
  if (levels.length < 20) {
    const chosen = phases.map((own) => own.filter(isChosen).map((phase) => folded(phase)[part]))
    return {
      label,
      style: 'points',
      x: chosen.flat(),
      y: chosen.flatMap((own, i) => own.map(() => levels[i])),
    }
  }
  const lines: number[][][] = []
  // The lines that end on the present level, by their place there.
  let reached = new Map<string, number[][]>()
  for (let i = 0; i + 1 < levels.length; i++) {
    const drawn = new Set<string>()
    const open = reached
    reached = new Map()
    for (const ends of stepsBetween([phases[i], phases[i + 1]], part, isChosen)) {
      const [from, to] = ends.map((end) => end.toFixed(4))
      if (drawn.has(`${from} ${to}`)) continue
      drawn.add(`${from} ${to}`)
      const line = open.get(from) ?? [[ends[0], levels[i]]]
      if (!open.delete(from)) lines.push(line)
      line.push([ends[1], levels[i + 1]])
      reached.set(to, line)
    }
  }
  const points = lines.flatMap((line) => [...line, [NaN, NaN]])
  return { label, x: Float32Array.from(points, ([x]) => x), y: Float32Array.from(points, ([, y]) => y) }
}

/** The runs of samples in which no wave travels, each from midway to its neighbours. */
export function stoppedRanges(levels: number[], phases: Complex[][]): { from: number; to: number }[] {
  const ranges: { from: number; to: number }[] = []
  phases.forEach((own, i) => {
    if (own.some(isTravelling)) return
    const from = (levels[Math.max(0, i - 1)] + levels[i]) / 2
    const to = (levels[i] + levels[Math.min(levels.length - 1, i + 1)]) / 2
    if (ranges.at(-1)?.to === from) ranges.at(-1)!.to = to
    else ranges.push({ from, to })
  })
  return ranges
}

export function stopSpans(axis: 'x' | 'y', ranges: { from: number; to: number }[]): CurvesFigure['spans'] {
  return ranges.map(({ from, to }) => ({ axis, from, to }))
}

/** Two Bloch waves merge at a band edge, and split like the root of the distance from it. */
export function isAtBandEdge(phases: Complex[]): boolean {
  const slow = phases.filter(([, decay]) => Math.abs(decay) < 0.01)
  const separation = (a: Complex, b: Complex) => Math.hypot(2 * Math.sin((a[0] - b[0]) / 2), a[1] - b[1])
  return slow.some((a, i) => slow.slice(0, i).some((b) => separation(a, b) > 1e-7 && separation(a, b) < 5e-3))
}
