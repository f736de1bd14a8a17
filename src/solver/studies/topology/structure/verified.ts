// What a verification adds to a structure's results, figures and warnings.
import type { Figure } from '@/model/api/figure'
import { formatNumber, quote } from '@/model/core/format'
import type { JsonObject } from '@/model/core/json'
import { dot } from '@/model/geometry/space'
import { formatPoint } from '@/model/kinds/shared/elasticity/free-motions'
import { caseNames, caseWeights, type StructureInput } from '@/model/kinds/structure/schema'
import type { SmoothPart } from '@/solver/physics/elasticity/part/smooth-part'
import { leastRadius, scales } from '@/solver/physics/elasticity/verification/grids'
import type { Verification } from '@/solver/physics/elasticity/verification/verify'
import { paintedPartFigure } from '../layout/part-figures'
import type { Scene } from '../layout/scene'
import { massAndSafety } from './strength'

/** Between the two grids a smooth peak moves by 2 % in 2D and 6 % in 3D, and a singular one grows by 14 % or more. */
const settledChange = 0.08
/** Above this error estimate, the grid does not resolve the part. */
const mostError = 0.1

function peakChange({ fine, coarse }: Verification): number | undefined {
  return coarse && Math.abs(fine.maxStress / coarse.maxStress - 1)
}

function errorEstimate(input: StructureInput, { fine, coarse }: Verification): number | undefined {
  const weights = caseWeights(input)
  return coarse && Math.abs(1 - dot(weights, coarse.works) / dot(weights, fine.works))
}

const isSettled = (verification: Verification) => (peakChange(verification) ?? Infinity) <= settledChange

export function verifiedResults(input: StructureInput, verification: Verification): JsonObject {
  const { fine, coarse, grid } = verification
  const names = caseNames(input)
  const volume = fine.volume / (grid.count * grid.cellVolume)
  return {
    compliance: dot(caseWeights(input), fine.works),
    maxDisplacement: fine.maxDisplacement,
    maxStress: fine.maxStress,
    maxStressAt: fine.stressAt,
    peakSettled: isSettled(verification),
    volume,
    ...massAndSafety(input, volume, fine.maxStress),
    ...(coarse && { errorEstimate: errorEstimate(input, verification)!, coarseMaxStress: coarse.maxStress }),
    ...(names.length > 1 && {
      maxStressCase: names[fine.stressCase],
      caseCompliance: Object.fromEntries(names.map((name, index) => [name, fine.works[index]])),
    }),
    reactions: fine.reactions[0],
    cells: grid.cells,
    unknowns: fine.unknowns,
  }
}

export function verifiedFigure(
  scene: Scene,
  part: SmoothPart,
  input: StructureInput,
  verification: Verification,
): Figure {
  const { maxStress, stressAt, stressCase, solution } = verification.fine
  const names = caseNames(input)
  const cases =
    names.length > 1
      ? `, the largest of any load case. The peak is in the case ${quote(names[stressCase])}`
      : ''
  const titles = {
    name: 'verified-stress',
    title: 'Verified stress',
    caption: `Von Mises stress in the part as it is exported${cases}.`,
  }
  return paintedPartFigure(scene, part, titles, {
    label: 'Stress',
    unit: 'stress',
    valueAt: (point) => solution.stressAt(point),
    top: maxStress,
    peak: {
      point: stressAt,
      text: `Peak ${formatNumber(maxStress, 3)}${isSettled(verification) ? '' : ', not converged'}`,
    },
  })
}

function gridWarnings(input: StructureInput, verification: Verification): string[] {
  const { grid, refinement } = verification
  const cells = grid.cells.join(' × ')
  const estimate = errorEstimate(input, verification)
  const warnings: string[] = []
  if (refinement < 1)
    warnings.push(
      `To stay within the memory limit, the part was verified on ${cells} cells, which is coarser than the study's grid.`,
    )
  if (estimate === undefined)
    warnings.push(
      'A grid of half the cells loses a support or a load, so the verification has no error estimate. Use smaller cells.',
    )
  else if (estimate > mostError)
    warnings.push(
      `The verified compliance changes by ${formatNumber(100 * estimate, 2)} % between ${cells} cells and half as many. Use smaller cells, and spread any point load or point support.`,
    )
  return warnings
}

export function verificationWarnings(input: StructureInput, verification: Verification): string[] {
  const { fine, coarse } = verification
  const warnings = gridWarnings(input, verification)
  if (!fine.converged)
    warnings.push(
      'The equations of the verification were not solved to their tolerance, so its results are rough. Widen thin members.',
    )
  if (coarse && !isSettled(verification))
    warnings.push(
      `The peak stress has not converged with the mesh: it is ${formatNumber(fine.maxStress, 3)} at ${formatPoint(fine.stressAt)}, and ${formatNumber(coarse.maxStress, 3)} on a grid of half the cells. ` +
        'At a sharp inner corner, the end of a clamp or a point load it is singular, and grows without limit: draw a fillet there, or widen the support or the load. Elsewhere, use smaller cells.',
    )
  return warnings
}

export function verificationEvidence(input: StructureInput, verification: Verification): string[] {
  const { fine, grid, refinement, wanted } = verification
  const estimate = errorEstimate(input, verification)
  const evidence = [
    `The smooth part was verified by cut elements of degree 2 on ${grid.cells.join(' × ')} cells, with ${fine.unknowns} unknowns` +
      (fine.iterations ? ` and ${fine.iterations} iterations of conjugate gradients.` : '.'),
  ]
  if (estimate !== undefined)
    evidence.push(
      `With half the cells along each axis, its compliance changes by ${formatNumber(100 * estimate, 2)} % and its peak stress by ${formatNumber(100 * peakChange(verification)!, 2)} %.`,
    )
  const cellsPerRadius = leastRadius(input.geometry) / Math.max(...grid.spacing)
  const { cellsPerRadius: enough } = scales[grid.dimension]
  if (refinement < wanted && cellsPerRadius < enough)
    evidence.push(
      `The smallest drawn radius has ${formatNumber(cellsPerRadius, 2)} cells, not ${enough}: a finer grid would take too much memory and time. Smaller cells in the study give it more.`,
    )
  return evidence
}
