import { describe, expect, it } from 'vitest'
import { findKind } from '@/model/kinds'
import { prepare, projectOf } from '../../../support/solve'

describe.each(['crystal-phase', 'crystal-growth', 'crystal-interface'])('%s', (kind) => {
  it.each(findKind(kind).templates)(
    'has a live picture and a finer run for "$title"',
    async ({ study, parameters }) => {
      const prepared = (keys) => prepare(projectOf({ kind, ...study, ...keys }, undefined, { parameters }))
      const { solver, input } = await prepared()
      const { figures, warnings } = solver.inspect.live(input, { query: {}, arrays: {} })
      expect(warnings).toEqual([])
      expect((figures[0].grid?.values ?? figures[0].series[0].y).every(Number.isFinite)).toBe(true)
      const finer = await prepared(findKind(kind).refine(input))
      expect(solver.estimate(finer.input).unknowns).toBeGreaterThan(solver.estimate(input).unknowns)
    },
  )
})
