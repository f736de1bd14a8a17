// Mass, safety against yield, and the limits of linear theory.
import type { TableFigure } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { magnitude } from '@/model/geometry/space'
import { attachmentTitle } from '@/model/kinds/shared/elasticity/attachments'
import { mirrorSides } from '@/model/kinds/shared/elasticity/mirrors'
import { caseNames, type StructureInput } from '@/model/kinds/structure/schema'
import { thicknessOf } from '@/solver/physics/elasticity/body'

/** Beyond this share of the longest side, members turn by some degrees and loads change their levers. */
const mostLinearDisplacement = 0.05

/** `volume` is a share of the box. The mass is that of the whole part, with its mirror images. */
export function massAndSafety(
  input: StructureInput,
  volume: number,
  maxStress: number,
): Record<string, number> {
  const { density, yield: strength } = input.material
  const images = 2 ** mirrorSides(input).filter((side) => side !== undefined).length
  const box = input.geometry.size.reduce((product, length) => product * length, thicknessOf(input))
  return {
    ...(density && { mass: density * images * volume * box }),
    ...(strength && maxStress > 0 && { safetyFactor: strength / maxStress }),
  }
}

export function strengthWarnings(
  { material, geometry }: StructureInput,
  { maxStress, maxDisplacement }: { maxStress: number; maxDisplacement: number },
): string[] {
  const warnings: string[] = []
  if (material.yield && maxStress > material.yield)
    warnings.push(
      `The part yields: its peak stress of ${formatNumber(maxStress, 3)} is above the yield strength of ${formatNumber(material.yield)}. Allow more material, or lower the loads.`,
    )
  const share = maxDisplacement / Math.max(...geometry.size)
  // With E = 1 the problem is normalized, and only the ratios of its displacements mean anything.
  if (share > mostLinearDisplacement && material.E !== 1)
    warnings.push(
      `The displacement of ${formatNumber(maxDisplacement, 3)} is ${formatNumber(100 * share, 2)} % of the part's size, too large for linear theory. Check the loads, the modulus and their units.`,
    )
  return warnings
}

/** `reactions` are by load case and then by support. */
export function reactionsFigure(input: StructureInput, reactions: number[][][], source: string): TableFigure {
  const names = caseNames(input)
  const hasCases = names.length > 1
  const noise = 1e-6 * Math.max(...reactions.flat().map(magnitude))
  const forces = [...input.geometry.size.map((_, axis) => `Along ${'xyz'[axis]}`), 'Magnitude']
  return {
    type: 'table',
    name: 'reactions',
    title: 'Reactions',
    caption: `The force that each support puts on ${source}.`,
    columns: [
      { label: 'Support' },
      ...(hasCases ? [{ label: 'Load case' }] : []),
      ...forces.map((label) => ({ label, unit: 'force' as const, digits: 4 })),
    ],
    rows: reactions.flatMap((own, loadCase) =>
      own.map((force, index) => [
        attachmentTitle('Support', index, input.supports[index].name),
        ...(hasCases ? [names[loadCase]] : []),
        ...[...force, magnitude(force)].map((part) => (Math.abs(part) < noise ? 0 : part)),
      ]),
    ),
  }
}
