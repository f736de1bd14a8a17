import type { JsonObject } from '../../../core/json'
import type { Template } from '../../study-kind'

const patterns: { title: string; description: string; projection: JsonObject }[] = [
  {
    title: 'Two periods',
    description: 'Two gratings on a line, with periods in the golden ratio.',
    projection: { type: 'two-periods', ratio: '(1 + sqrt(5))/2' },
  },
  {
    title: 'Twisted square layers',
    description: 'Two square lattices, one turned against the other.',
    projection: { type: 'twisted', lattice: 'square', angle: 20 },
  },
  {
    title: 'Twisted hexagonal layers',
    description: 'Two hexagonal lattices, one turned against the other.',
    projection: { type: 'twisted', lattice: 'hexagonal', angle: 15 },
  },
  ...[8, 10, 12].map((fold) => ({
    title: `${fold}-fold quasicrystal`,
    description: `Waves of one length in ${fold} directions.`,
    projection: { type: 'symmetric', fold },
  })),
]

/** A wizard's template for each pattern. `studyOf` gives the study's other keys, by the number of dimensions. */
export function patternTemplates(studyOf: (dimension: number) => JsonObject): Template[] {
  return patterns.map(({ title, description, projection }) => ({
    title,
    description,
    study: { projection, ...studyOf(projection.type === 'two-periods' ? 1 : 2) },
  }))
}
