// The loads of a structure and the ports of a mechanism, in one form.
import type { MechanismInput } from '@/model/kinds/mechanism/schema'
import { caseNames, type StructureInput } from '@/model/kinds/structure/schema'
import type { Contact } from './tractions'

export function loadContacts({ loads }: StructureInput): (Contact & { case: string })[] {
  return loads.map((load, index) => ({
    field: `loads[${index}]`,
    noun: 'load',
    at: load.at,
    vector: load.force ?? [],
    bearing: load.bearing,
    pressure: load.pressure,
    moment: load.moment,
    case: load.case,
  }))
}

export function caseContacts(input: StructureInput): Contact[][] {
  const contacts = loadContacts(input)
  return caseNames(input).map((name) => contacts.filter((contact) => contact.case === name))
}

/** The ports that have been placed. */
export function portContacts({ input, output }: MechanismInput): Contact[] {
  const unit = (vector: number[]) => vector.map((value) => value / Math.hypot(...vector))
  return [
    ...(input
      ? [{ field: 'input', noun: 'input', at: input.at, bearing: input.bearing, vector: unit(input.force) }]
      : []),
    ...(output ? [{ field: 'output', noun: 'output', at: output.at, vector: unit(output.direction) }] : []),
  ]
}
