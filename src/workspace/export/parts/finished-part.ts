// Exports the smooth part that a structure or a mechanism has stored.
import { sides, type ExportOptions, type Side } from '@/model/api/export-options'
import type { Part, PartShape } from '@/model/api/result'
import { InputError } from '@/model/core/problem'
import { unitOf } from '@/model/core/units'
import { spansOf } from '@/model/geometry/bounds'
import { mirroredShape } from '@/solver/mesh/part/build'
import { plateSurface } from '@/solver/mesh/part/solid-part'
import { smoothPartOf } from '@/solver/physics/elasticity/part/smooth-part'
import type { Exportable } from '../exportable'
import { withVerticesApart } from './apart'
import { partFile, type Exported, type PartFormat } from './files'
import { axisOfSide, remainingMirrors } from './mirrors'
import { elasticStudyOf } from './study'

/** The part of a cancelled run, with the warnings that the run would have given. */
function builtLate({ input, arrays }: Exportable): { shape: PartShape; warnings: string[] } {
  const { body, contacts } = elasticStudyOf(input)
  const { whole, pieces, warnings } = smoothPartOf(body, contacts, Float64Array.from(arrays.density.data))
  if (pieces.length > 0) return { shape: whole, warnings }
  throw new InputError({
    field: '',
    problem: 'The design holds no solid material yet.',
    remedy: 'Resume the run.',
  })
}

export function exportFinishedPart(
  source: Exportable,
  part: Part,
  format: PartFormat,
  options: ExportOptions,
): Exported {
  const { bounds } = part
  const { mirror, notes } = remainingMirrors(source, options.mirror ?? [], bounds.min.length)
  const { shape, warnings } = part.shape ? { shape: part.shape, warnings: [] } : builtLate(source)
  const planeOf = (side: Side) => (sides.indexOf(side) % 2 ? bounds.max : bounds.min)[axisOfSide(side)]
  const whole = mirror.reduce((half, side) => mirroredShape(half, axisOfSide(side), planeOf(side)), shape)
  const thickness = options.thickness ?? part.thickness ?? 1
  const file = partFile(
    {
      unit: unitOf('length', source.units),
      outlines: 'outlines' in whole ? () => whole.outlines : undefined,
      solid: () =>
        withVerticesApart(
          'surface' in whole ? whole.surface : plateSurface(whole.outlines, thickness, spansOf(bounds)),
        ),
    },
    format,
  )
  return { ...file, notes: [...file.notes, ...notes, ...warnings.map((warning) => `Warning: ${warning}`)] }
}
