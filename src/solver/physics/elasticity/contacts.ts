// The loads of a structure and the ports of a mechanism, in one form.
import { InputError } from '@/model/core/problem'
import type { MechanismInput } from '@/model/kinds/mechanism/schema'
import { caseNames, type StructureInput } from '@/model/kinds/structure/schema'
import { forcesOf, type Body, type Contact } from './body'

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

export function caseForces(body: Body, input: StructureInput): Float64Array[] {
  return caseContacts(input).map((contacts) => forcesOf(body, contacts))
}

export interface Ports {
  /** The input and the output, each with a unit vector. */
  contacts: Contact[]
  force: number
  inputSpring: number
  outputSpring: number
  maxStroke?: number
}

export function portsOf(study: MechanismInput): Ports {
  const { input, output } = study
  if (!input || !output) {
    const field = input ? 'output' : 'input'
    throw new InputError({
      field,
      problem: `The mechanism has no ${field}.`,
      remedy: 'Place one on the drawing.',
    })
  }
  return {
    contacts: portContacts(study),
    force: Math.hypot(...input.force),
    inputSpring: input.spring,
    outputSpring: output.spring,
    maxStroke: input.maxStroke,
  }
}
