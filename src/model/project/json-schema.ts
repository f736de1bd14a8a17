// The JSON Schema of a project file, with which editors complete and check it.
import type { JsonObject } from '../core/json'
import { geometrySchema } from '../geometry/schema'
import { kinds } from '../kinds'
import { fieldOf, type FieldOf } from '../schema/field'
import { groupJsonSchema, taggedJsonSchema, toJsonSchema } from '../schema/json-schema'
import { sweepSchema } from '../sweep/schema'
import { formatVersion } from './document'
import { headingSchema, studyHeadingSchema } from './resolve'

function studyJsonSchema(): JsonObject {
  const heading = {
    id: {
      title: 'Id',
      description: "Names the study and its results. If left out: the kind's name.",
      type: ['string', 'number'],
    },
    kind: {},
    ...(toJsonSchema(fieldOf(studyHeadingSchema)).properties as JsonObject),
  }
  const options = kinds.map(({ name, title, question, schema }) => {
    const group = { ...(fieldOf(schema) as FieldOf<'group'>), label: title, help: question }
    return [name, groupJsonSchema(group, heading)]
  })
  return { title: 'Study', ...taggedJsonSchema('kind', Object.fromEntries(options)) }
}

export function projectJsonSchema(): JsonObject {
  const project = groupJsonSchema(fieldOf(headingSchema) as FieldOf<'group'>, {
    $schema: {
      description: 'Where an editor finds this schema. Fieldform does not read it.',
      type: 'string',
    },
    format: { const: 'fieldform' },
    version: {
      title: 'Format version',
      type: 'integer',
      minimum: 1,
      maximum: formatVersion,
      default: formatVersion,
    },
    parameters: {
      title: 'Parameters',
      description: 'Named numbers or formulas. Any number in the project may be a formula in them.',
      type: 'object',
      additionalProperties: { type: ['number', 'string'] },
    },
    geometries: {
      title: 'Geometries',
      type: 'object',
      additionalProperties: toJsonSchema(fieldOf(geometrySchema)),
    },
    studies: { title: 'Studies', type: 'array', items: studyJsonSchema() },
    sweeps: { title: 'Sweeps', type: 'array', items: toJsonSchema(fieldOf(sweepSchema)) },
  })
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    ...project,
    title: 'Fieldform project',
    required: ['format'],
  }
}
