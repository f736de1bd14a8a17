import { formatNumber } from '@/model/format'
import { permittivitiesOf } from '@/model/kinds/transmission/kind'
import type { TransmissionInput } from '@/model/kinds/transmission/schema'
import { valuesOf } from '@/model/periodic/fields'
import type { Outcome } from '@/model/result'
import { isAtBandEdge, stoppedRanges } from '@/solver/periodic/band-lines'
import type { Ladder } from '@/solver/periodic/sweep'
import { angleFigure, mapFigures, orderTable, spectrumFigures } from './figures'
import type { Answer, Sample } from './samples'

const largest = (values: number[]) => values.reduce((a, b) => Math.max(a, b), 0)

function specialPoints(samples: Sample[]): string[] {
  const named = (chosen: Sample[]) =>
    `a/λ = ${chosen
      .slice(0, 3)
      .map(({ frequency }) => formatNumber(frequency, 7))
      .join(', ')}`
  const grazing = samples.filter(({ answers }) => answers.some(({ isGrazing }) => isGrazing))
  const edges = samples.filter(({ phases }) => isAtBandEdge(phases))
  return [
    ...(grazing.length
      ? [`A diffraction order is grazing at ${named(grazing)}, where T has a kink and is less accurate.`]
      : []),
    ...(edges.length ? [`${named(edges)} lies at a band edge, where T is sensitive to the mesh.`] : []),
  ]
}

/** `asked` are the samples at the study's own frequencies, and `added` those that refine its sweep. */
export function outcomeOf(
  input: TransmissionInput,
  ladder: Ladder,
  asked: Sample[],
  added: Sample[],
): Outcome {
  const angles = valuesOf(input.angles)
  const all = [...asked, ...added].sort((a, b) => a.frequency - b.frequency)
  const answers = all.flatMap((sample) => sample.answers)
  const isLossy = permittivitiesOf(input).some(({ value }) => typeof value !== 'number')
  const byPair = <Value>(pick: (answer: Answer) => Value, samples = asked) =>
    samples.map((sample) => sample.answers.map(pick))
  const balance = largest(answers.map(({ T, R }) => Math.abs(T + R - 1)))
  const multiscaleError = largest(answers.map(({ T, exactT = T }) => Math.abs(T - exactT)))
  const isMet = ladder.error <= input.tolerance || input.mesh.degree !== undefined
  const warnings = specialPoints(asked)
  if (!isMet)
    warnings.push(
      `The error of T is about ${formatNumber(ladder.error, 2)}, above the tolerance. Use smaller elements or fewer periods, or accept a larger tolerance.`,
    )
  if (multiscaleError > 1e-3)
    warnings.push(
      `The multiscale T differs from that of doubling by up to ${formatNumber(multiscaleError, 2)}. Raise the macro degree, or use more Bloch modes.`,
    )
  const spectra = spectrumFigures(input, all, isLossy)
  const byAngle = angles.length > 1 ? [angleFigure(angles, asked)] : []
  const stored = (pick: (answer: Answer) => number) => ({
    shape: [asked.length, angles.length],
    data: Float64Array.from(byPair(pick).flat()),
  })
  return {
    status: isMet ? 'converged' : 'capped',
    results: {
      T: byPair(({ T }) => T),
      R: byPair(({ R }) => R),
      ...(isLossy ? { absorption: byPair(({ T, R }) => 1 - T - R) } : { energyBalance: balance }),
      ...(all.length >= 20 &&
        !isLossy && {
          stopBands: stoppedRanges(
            all.map(({ frequency }) => frequency),
            all.map(({ phases }) => phases),
          ),
        }),
      ...(answers.length >= 20 && {
        lowestT: answers.reduce((least, { T }) => Math.min(least, T), Infinity),
      }),
      ...(input.method.name === 'multiscale' && { multiscaleError: { T: multiscaleError } }),
      ...(added.length > 0 && {
        refined: {
          frequencies: all.map(({ frequency }) => frequency),
          T: byPair(({ T }) => T, all),
          R: byPair(({ R }) => R, all),
        },
      }),
      errorEstimate: ladder.error,
      orders: byPair(({ orders }) => orders),
      blochPhases: asked.map(({ phases }) => phases.slice(0, 6)),
      frequencies: asked.map(({ frequency }) => frequency),
      angles,
      unknowns: largest(answers.map(({ unknowns }) => unknowns)),
      degree: ladder.degree,
    },
    figures: [
      ...mapFigures(input, asked),
      ...(angles.length > asked.length ? [...byAngle, ...spectra] : [...spectra, ...byAngle]),
      orderTable(angles, asked),
    ],
    arrays: {
      T: stored(({ T }) => T),
      R: stored(({ R }) => R),
      degree: { shape: [1], data: Int32Array.of(ladder.degree) },
    },
    warnings,
    evidence: [
      `Two more degrees changed T and R at some test frequencies by ${formatNumber(ladder.changes.at(-1)!.change, 2)}, so their error at degree ${ladder.degree} is about ${formatNumber(ladder.error, 2)}. It is larger on a sharp resonance.`,
      ...(isLossy ? [] : [`R + T is 1 to within ${formatNumber(balance, 2)}.`]),
      ...(added.length ? [`${added.length} frequencies were added where the spectrum bends sharply.`] : []),
    ],
  }
}
