// The problem of a structure or a mechanism, set up again from the input that its run stored.
import type { MechanismInput } from '@/model/kinds/mechanism/schema'
import type { StructureInput } from '@/model/kinds/structure/schema'
import type { JsonObject } from '@/model/json'
import { bodyOf, type Body, type Contact } from '@/solver/studies/topology/elasticity/body'
import { portContacts } from '@/solver/studies/topology/mechanism/linkage'
import { loadContacts } from '@/solver/studies/topology/structure/compliance'

export interface ElasticStudy {
  input: StructureInput | MechanismInput
  body: Body
  contacts: Contact[]
}

export function elasticStudyOf(stored: JsonObject): ElasticStudy {
  const input = stored as unknown as StructureInput | MechanismInput
  return {
    input,
    body: bodyOf(input),
    contacts: 'loads' in input ? loadContacts(input) : portContacts(input),
  }
}
