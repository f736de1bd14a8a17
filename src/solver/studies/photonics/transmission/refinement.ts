// Where a swept spectrum needs more frequencies. Samples rise in frequency.
import { isTravelling } from '@/solver/periodic/band-lines'
import type { Sample } from './samples'

/** How far the travelling Bloch waves of one sample turn, in a period, on their way to the nearest of another. */
function turnBetween({ phases }: Sample, other: Sample): number {
  const turns = phases.filter(isTravelling).map(([phase]) => {
    const steps = other.phases.map(([re, im]) => [Math.abs(Math.abs(re) - Math.abs(phase)), im])
    return steps.sort((a, b) => Math.hypot(...a) - Math.hypot(...b))[0]?.[0] ?? 0
  })
  return Math.max(0, ...turns)
}

/** The fringes in each interval: a slab resonates whenever it holds one more half of a Bloch wave. */
function fringesOf(samples: Sample[], periods: number): number[] {
  return samples
    .slice(1)
    .map(
      (next, i) =>
        (periods / Math.PI) * Math.max(turnBetween(samples[i], next), turnBetween(next, samples[i])),
    )
}

/** A thick slab has more fringes than a sweep can follow. */
export function canResolve(samples: Sample[], periods: number): boolean {
  return fringesOf(samples, periods).reduce((sum, fringes) => sum + fringes, 0) < samples.length
}

/** How far each T lies from the line through its neighbours. */
function bendsOf(samples: Sample[]): number[] {
  return samples.map(({ frequency, answers }, i) => {
    const [before, after] = [samples[i - 1], samples[i + 1]]
    if (!before || !after) return 0
    const share = (frequency - before.frequency) / (after.frequency - before.frequency)
    const misses = answers.map(({ T }, angle) =>
      Math.abs(T - (1 - share) * before.answers[angle].T - share * after.answers[angle].T),
    )
    return Math.max(...misses)
  })
}

/** The middles of at most `most` intervals in which the curve bends sharply, or a resonance could hide. */
export function roughFrequencies(samples: Sample[], periods: number, most: number): number[] {
  const bends = bendsOf(samples)
  return fringesOf(samples, periods)
    .map((fringes, i) => ({
      middle: (samples[i].frequency + samples[i + 1].frequency) / 2,
      roughness: Math.max(bends[i], bends[i + 1], fringes > 0.3 ? fringes : 0),
    }))
    .filter(({ roughness }) => roughness > 0.02)
    .sort((a, b) => b.roughness - a.roughness)
    .slice(0, most)
    .map(({ middle }) => middle)
}
