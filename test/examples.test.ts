// The long tests run every example, and hold each study to its status in example-statuses.json.
import { expect, it } from 'vitest'
import { listExamples } from '@/workspace/examples'
import statuses from './example-statuses.json'

/** Each of these is there to show a method's limit, as its notes say. */
const meantToMiss = [
  'inverter-large-stroke: stiff-output',
  'slab-angles: multiscale',
  'slab-angles: rule-d2',
  'slab-multiscale: high',
]

it('pins the status of every example, and none is capped unless that is its point', () => {
  expect(Object.keys(statuses).sort()).toEqual(
    listExamples()
      .map(({ name }) => name)
      .sort(),
  )
  const pinned = Object.entries(statuses).flatMap(([name, own]) =>
    Object.entries(typeof own === 'string' ? { all: own } : own).map(([study, status]) => [
      `${name}: ${study}`,
      status,
    ]),
  )
  expect(pinned.filter(([, status]) => !['converged', 'finished'].includes(status))).toEqual(
    meantToMiss.map((study) => [study, 'capped']),
  )
})
