// The problem of a structure or a mechanism, set up again from the input that its run stored.
import type { JsonObject } from '@/model/core/json'
import type { MechanismInput } from '@/model/kinds/mechanism/schema'
import type { StructureInput } from '@/model/kinds/structure/schema'
import { bodyOf, type Body, type Contact } from '@/solver/physics/elasticity/body'
import { loadContacts, portContacts } from '@/solver/physics/elasticity/contacts'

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
