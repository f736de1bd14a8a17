// The last word on a design: the band solver's, over the whole zone.
import { geometryFigure } from '@/figures/field/geometry-figure'
import type { Figure } from '@/model/api/figure'
import type { Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import type { Cell } from '@/model/geometry/schema'
import { bandsSchema, type BandsInput } from '@/model/kinds/bands/schema'
import type { GapDesignInput } from '@/model/kinds/gap-design/schema'
import type { Gap } from '@/solver/physics/bloch/gaps'
import type { Working } from '@/solver/physics/bloch/model'
import { solveSpectrum, type Spectrum } from '@/solver/physics/bloch/spectrum'
import { findCompleteGaps, buildOutcome } from '../bands/outcome'
import { planBands, type Plan } from '../bands/plan'
import { bestSplit, describeSplit, gapEdges, splitEnvelope, candidateSplits, type Tables } from './goal'
import type { Design } from './search'

export interface Verdict {
  plan: Plan
  spectra: Spectrum[]
  /** The gap that was asked for, if it is open. */
  gap?: Gap
}

/** The band diagram that shows a design's gap. */
export function bandStudyInput(
  input: GapDesignInput,
  geometry: Cell,
  tolerance = input.tolerance,
): BandsInput {
  const envelope = splitEnvelope(candidateSplits(input))
  const { shapes } = geometry
  const isSmooth = shapes.every(({ type }) => type === 'circle' || type === 'ellipse')
  return bandsSchema.parse({
    geometry,
    polarizations: envelope.map(({ polarization }) => polarization),
    bands: Math.max(...envelope.map(({ below }) => below)) + 3,
    tolerance: tolerance ?? (isSmooth ? 1e-6 : 2e-4),
  })
}

export function* judge(input: GapDesignInput, cell: Cell, tolerance = input.tolerance): Working<Verdict> {
  let plan = planBands(bandStudyInput(input, cell, tolerance))
  // Circles that overlap have corners too.
  if (!tolerance && plan.crystal.mesh.corners.size > 0 && plan.input.tolerance < 2e-4)
    plan = planBands(bandStudyInput(input, cell, 2e-4))
  const spectra: Spectrum[] = []
  for (const polarization of plan.input.polarizations)
    spectra.push(yield* solveSpectrum(plan.crystal, plan.requestFor(polarization)))
  const gaps = candidateSplits(input).flatMap((split) => {
    const own = spectra.map((spectrum, index) => ({
      ...spectrum,
      gaps: spectrum.gaps.filter(({ below }) => below === split[index].below),
    }))
    return own.length === 2 ? findCompleteGaps(own) : own[0].gaps
  })
  return { plan, spectra, gap: gaps[0] }
}

function findClosestApproach(input: GapDesignInput, spectra: Spectrum[]): { ratio: number; warning: string } {
  const tables: Tables = {}
  for (const { polarization, survey, samples } of spectra) {
    tables[polarization] = [
      ...survey[0].map((_, point) => survey.map((band) => band[point])),
      ...samples.map(({ frequencies }) => frequencies),
    ]
  }
  const split = bestSplit(tables, candidateSplits(input))
  const { from, to, ratio } = gapEdges(tables, split)
  const overlaps = ratio < -1e-3
  const closest = overlaps
    ? `overlap from ${formatNumber(to, 4)} to ${formatNumber(from, 4)}, which is ${formatNumber(-100 * ratio, 3)} % of the middle frequency`
    : `touch near ${formatNumber(from, 4)}`
  const remedy =
    input.method.name === 'parameters'
      ? 'Widen the ranges, raise the contrast, or try another band.'
      : 'Raise the contrast, or try another seed, band or symmetry.'
  return {
    ratio: overlaps ? ratio : 0,
    warning: `No gap opens above ${describeSplit(split)}. At the closest approach, which is the design shown, the bands ${closest}. ${remedy}`,
  }
}

export function designFigure(cell: Cell, caption?: string): Figure {
  return { ...geometryFigure(cell), name: 'design', title: 'Design', caption }
}

export function designOutcome(
  input: GapDesignInput,
  design: Design,
  { plan, spectra, gap }: Verdict,
): Outcome {
  const { cell } = design
  const bands = buildOutcome(plan, spectra)
  const { frequencies, gaps, k, errorEstimate } = bands.results
  const closest = gap ? undefined : findClosestApproach(input, spectra)
  const [diagram, table] = ['bands', 'gaps'].map((name) => bands.figures.find((each) => each.name === name)!)
  const caption = gap && `It stops light from ${formatNumber(gap.from, 4)} to ${formatNumber(gap.to, 4)} a/λ.`
  return {
    status: design.isCapped ? 'capped' : bands.status,
    results: {
      ratio: gap?.ratio ?? 0,
      ...(closest ? { closestApproach: closest.ratio } : { gap }),
      ...design.results,
      ...{ cell, errorEstimate, gaps, frequencies, k },
    },
    figures: [
      designFigure(cell, caption),
      diagram.type === 'curves' ? { ...diagram, onPick: { ...diagram.onPick!, query: { cell } } } : diagram,
      ...design.figures,
      table,
    ],
    arrays: bands.arrays,
    warnings: [...(closest ? [closest.warning] : []), ...design.warnings, ...bands.warnings!],
    evidence: [...design.evidence, 'The final shapes were solved over the whole zone.', ...bands.evidence!],
  }
}
