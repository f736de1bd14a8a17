// A structure's loads on the drawing, and the tools that put them there.
import type { Marker } from '../../api/figure'
import { withValue, type JsonObject } from '../../core/json'
import { magnitude, unitVector } from '../../geometry/space'
import { entryMarkers, forceSymbol, placing, supportMarkers, unitForce } from '../shared/elasticity/drawing'
import type { Remedy } from '../study-kind'
import { caseNames, type Load, type StructureInput } from './schema'

function loadSymbol({ force, bearing, pressure, moment }: Load): Partial<Marker> {
  if (force) return forceSymbol(force, bearing)
  if (pressure !== undefined) return { symbol: 'pressure', magnitude: { value: pressure, unit: 'stress' } }
  if (moment === undefined) return {}
  const vector = typeof moment === 'number' ? [0, 0, moment] : moment
  return { symbol: 'moment', vector, magnitude: { value: magnitude(vector), unit: 'moment' } }
}

/** With `loadCase`, the other cases' loads are left out. */
export function structureMarkers(input: StructureInput, loadCase?: string): Marker[] {
  const several = caseNames(input).length > 1
  const loads = input.loads.flatMap((load, index) =>
    (loadCase ?? load.case) !== load.case
      ? []
      : entryMarkers(input, load, {
          type: 'force',
          ...loadSymbol(load),
          label: load.name ?? (several ? load.case : undefined),
          field: `loads[${index}]`,
        }),
  )
  return [...supportMarkers(input), ...loads]
}

const load = { marker: 'force', field: 'loads' } as const

export const loadTools = [
  placing(
    { ...load, label: 'Force', help: 'A total force. On a round bore, it is a bearing load.' },
    (site) => unitForce(site, 1, -1),
  ),
  placing({ ...load, label: 'Pressure', help: 'Acts across the surface.' }, () => ({ pressure: 1 })),
  placing(
    { ...load, label: 'Moment', help: 'Turns a hole, edge or face.' },
    ({ size, bore, across = 2 }) => ({
      moment: size.length === 2 ? 1 : (bore?.axis ?? unitVector(across)),
    }),
  ),
]

export function remedies({ unusedSupports }: JsonObject): Remedy[] {
  const unused = (unusedSupports ?? []) as number[]
  if (unused.length === 0) return []
  return [
    {
      label: `Keep support${unused.length > 1 ? 's' : ''} ${unused.map((index) => index + 1).join(', ')} joined`,
      apply: (written) =>
        unused.reduce((study, index) => withValue(study, ['supports', index, 'keepJoined'], true), written),
    },
  ]
}
