import type { Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { valuesOf } from '@/model/kinds/shared/scattering/fields'
import { permittivitiesOf } from '@/model/kinds/transmission/kind'
import { transmissionSchema, type TransmissionInput } from '@/model/kinds/transmission/schema'
import { gainWarnings } from '@/model/materials/optical'
import { fieldOf } from '@/model/schema/field'
import { mentionField } from '@/model/schema/labels'
import { judgeAccuracy, type ErrorEstimate } from '@/solver/accuracy'
import { isAtBandEdge, stoppedRanges } from '@/solver/physics/scattering/band-lines'
import { degreeRemedy, type Ladder } from '@/solver/physics/scattering/sweep'
import { angleFigure, mapFigures, orderTable, spectrumFigures } from './figures'
import type { AngleScan, Answer, Sample } from './samples'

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

function errorEstimates(
  { mesh, tolerance }: TransmissionInput,
  ladder: Ladder,
  multiscaleError: number,
): ErrorEstimate[] {
  return [
    {
      of: 'T and R',
      error: ladder.error,
      tolerance,
      remedy: degreeRemedy(mesh, 'Use smaller elements or fewer periods'),
    },
    {
      of: 'the multiscale T, measured against recursive doubling,',
      error: multiscaleError,
      tolerance,
      remedy: 'Raise the macro degree, use more Bloch modes, or accept a larger tolerance.',
    },
  ]
}

/**
 * `asked` are the samples at the study's own frequencies, and `added` those that refine its sweep of frequencies.
 * `scans` are the first of `asked` with their sweep of angles refined.
 */
export function buildOutcome(
  input: TransmissionInput,
  ladder: Ladder,
  asked: Sample[],
  added: Sample[],
  scans: AngleScan[] = [],
): Outcome {
  const angles = valuesOf(input.angles)
  const all = [...asked, ...added].sort((a, b) => a.frequency - b.frequency)
  const answers = [...all, ...scans].flatMap((sample) => sample.answers)
  const addedAngles = scans.reduce((sum, scan) => sum + scan.angles.length - angles.length, 0)
  const isLossy = permittivitiesOf(input).some(({ value }) => typeof value !== 'number')
  const byPair = <Value>(pick: (answer: Answer) => Value, samples = asked) =>
    samples.map((sample) => sample.answers.map(pick))
  const balance = largest(answers.map(({ T, R }) => Math.abs(T + R - 1)))
  const multiscaleError = largest(answers.map(({ T, exactT = T }) => Math.abs(T - exactT)))
  const verdict = judgeAccuracy(errorEstimates(input, ladder, multiscaleError))
  const mention = (field: string) => mentionField(fieldOf(transmissionSchema), input, field)
  const warnings = [
    ...gainWarnings(permittivitiesOf(input), mention),
    ...verdict.warnings,
    ...specialPoints(asked),
  ]
  const spectra = spectrumFigures(input, all, isLossy)
  const byAngle =
    angles.length > 1 ? [angleFigure(asked.map((sample, i) => scans[i] ?? { ...sample, angles }))] : []
  const stored = (pick: (answer: Answer) => number) => ({
    shape: [asked.length, angles.length],
    data: Float64Array.from(byPair(pick).flat()),
  })
  return {
    status: verdict.status,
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
      ...(addedAngles > 0 && {
        refinedAngles: scans.map((scan) => ({
          frequency: scan.frequency,
          angles: scan.angles,
          T: scan.answers.map(({ T }) => T),
          R: scan.answers.map(({ R }) => R),
        })),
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
      `Raising the polynomial degree by two changed T and R at some test frequencies by ${formatNumber(ladder.changes.at(-1)!.change, 2)}, so their error at degree ${ladder.degree} is about ${formatNumber(ladder.error, 2)}. It is larger on a sharp resonance.`,
      ...(isLossy ? [] : [`R + T is 1 to within ${formatNumber(balance, 2)}.`]),
      ...(added.length ? [`${added.length} frequencies were added where the spectrum bends sharply.`] : []),
      ...(addedAngles ? [`${addedAngles} angles were added where T bends sharply.`] : []),
    ],
  }
}
