import type { Figure } from '@/model/api/figure'
import type { Outcome, StoredArray } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import type { JsonObject } from '@/model/core/json'
import { combine } from '@/model/geometry/plane'
import { cellSizeWarnings } from '@/model/kinds/bands/check'
import { polarizationLabels } from '@/model/kinds/bands/schema'
import { acrossGuideWarnings } from '@/model/kinds/bands/wave-vectors'
import { judgeAccuracy, type Verdict } from '@/solver/accuracy'
import { completeGaps, type Gap } from '@/solver/physics/bloch/gaps'
import type { Spectrum } from '@/solver/physics/bloch/spectrum'
import { convergenceFigure, diagramFigure, velocityFigure } from './figures/diagram'
import { modeFigures } from './figures/mode'
import { gapTable, modeTable, waveVectorTable } from './figures/tables'
import { densityFigure, isofrequencyFigure, zoneFigure } from './figures/zone'
import type { Plan } from './plan'

export function findCompleteGaps([first, second]: Spectrum[]): Gap[] {
  return second ? completeGaps(first.gaps, second.gaps, first.error + second.error) : []
}

function drawFigures({ input, crystal, path }: Plan, spectra: Spectrum[], complete: Gap[]): Figure[] {
  const { zone } = crystal
  const isSearched = spectra[0].survey.length > 0
  const pictures = spectra.flatMap(({ polarization, picture }) =>
    (picture ? modeFigures(crystal, polarization, picture, input.supercell !== undefined) : [])
      .slice(0, 1)
      .map((figure) => ({ ...figure, name: `mode-${polarization.toLowerCase()}` })),
  )
  const contours = spectra.flatMap((spectrum) =>
    spectrum.survey.slice(0, 2).map((_, band) => isofrequencyFigure(zone, spectrum, band)),
  )
  const diagram = diagramFigure(input, path, spectra, complete)
  return [
    ...(path.reduced.length === 1 ? [...pictures, diagram] : [diagram, ...pictures]),
    ...(isSearched
      ? [gapTable(crystal, spectra, complete), densityFigure(spectra, input.geometry.latticeConstant)]
      : []),
    ...(path.reduced.length > 1 ? [velocityFigure(input, zone, path, spectra)] : []),
    modeTable(crystal, path, spectra),
    ...contours,
    zoneFigure(zone, path, input.k !== undefined),
    waveVectorTable(zone, path),
    ...(spectra.some(({ changes, comparison }) => comparison || changes.length > 1)
      ? [convergenceFigure(spectra, input.tolerance)]
      : []),
  ]
}

/** How the error was estimated. */
function explainEstimate({ degree, comparison, changes }: Spectrum): string {
  if (comparison)
    return 'This is their largest difference from a Galerkin solution, plus the error of that solution.'
  const last = changes.at(-1)!
  const comparedDegrees = degree < last.degree ? `from ${degree} to ${last.degree}` : `to ${degree}`
  return (
    `When the degree was raised ${comparedDegrees}, the frequencies at the test wave vectors changed by at most ` +
    `${formatNumber(last.change, 2)}. The estimate extrapolates from that change, and adds the eigensolver's tolerance.`
  )
}

function describeAccuracy(spectrum: Spectrum): string {
  const { polarization, degree, elements, layers, error, proved } = spectrum
  const graded = layers > 0 ? `, graded in ${layers} layers at corners` : ''
  return (
    `${polarizationLabels[polarization]}: ${elements} elements of polynomial degree ${degree}${graded}. ` +
    `The estimated error of the frequencies is ${formatNumber(error, 2)} in a/λ. ${explainEstimate(spectrum)}` +
    (proved
      ? ' An independent count of the eigenvalues (an inertia count) shows that no band is missing.'
      : '')
  )
}

function judgeSpectra({ input }: Plan, spectra: Spectrum[]): Verdict {
  const { tolerance, method, mesh } = input
  const isFixed = method.degree ?? mesh.degree ?? mesh.grading
  const remedy =
    isFixed === undefined
      ? 'Raise the tolerance, or round or remove the sharpest corners.'
      : 'Raise the polynomial degree and the corner refinement levels, or leave them out.'
  return judgeAccuracy(
    spectra.map(({ polarization, error }) => ({
      of: `the ${polarization} frequencies`,
      error,
      tolerance,
      remedy,
    })),
    spectra
      .filter(({ proved }) => !proved)
      .map(
        ({ polarization }) =>
          `The count of ${polarization} modes could not be confirmed, so a band may be missing. Run it again with a tighter tolerance, and compare the two.`,
      ),
  )
}

export function buildOutcome(plan: Plan, spectra: Spectrum[]): Outcome {
  const { input, crystal, path } = plan
  const each = <Value>(valueOf: (spectrum: Spectrum) => Value) =>
    Object.fromEntries(spectra.map((spectrum) => [spectrum.polarization, valueOf(spectrum)]))
  const most = (valueOf: (spectrum: Spectrum) => number) => Math.max(...spectra.map(valueOf))
  const complete = findCompleteGaps(spectra)
  const frequencies = each(({ samples }) => samples.map((sample) => sample.frequencies))
  const results: JsonObject = {
    frequencies,
    errorEstimate: most(({ error }) => error),
    k: path.reduced,
    kCartesian: path.reduced.map((k) => combine(crystal.zone.reciprocal, k)),
    groupVelocity: each(({ samples }) => samples.map(({ velocities }) => velocities)),
    degree: most(({ degree }) => degree),
    elements: most(({ elements }) => elements),
    unknowns: most(({ unknowns }) => unknowns),
  }
  if (spectra[0].survey.length > 0)
    results.gaps = { ...each(({ gaps }) => gaps), ...(spectra.length === 2 && { complete }) }
  if (input.near) results.bandsBelow = each(({ samples }) => samples.map(({ below }) => below))
  const arrays: Record<string, StoredArray> = {
    k: { shape: [path.reduced.length, 2], data: Float64Array.from(path.reduced.flat()) },
  }
  for (const [polarization, rows] of Object.entries(frequencies)) {
    arrays[`frequencies-${polarization.toLowerCase()}`] = {
      shape: [rows.length, input.bands],
      data: Float64Array.from(rows.flat()),
    }
  }
  const { status, warnings } = judgeSpectra(plan, spectra)
  const figures = drawFigures(plan, spectra, complete)
  return {
    status,
    warnings: [...warnings, ...cellSizeWarnings(input.geometry), ...acrossGuideWarnings(input)],
    results,
    figures,
    arrays,
    evidence: spectra.map(describeAccuracy),
  }
}
