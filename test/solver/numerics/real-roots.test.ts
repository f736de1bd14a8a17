import fc from 'fast-check'
import { expect, it } from 'vitest'
import { realRoots } from '@/solver/numerics/real-roots'

it('finds the roots of a product of linear factors that lie between the bounds', () => {
  const integers = fc.uniqueArray(fc.integer({ min: -20, max: 20 }), { minLength: 1, maxLength: 4 })
  const property = fc.property(integers, (roots) => {
    const coefficients = roots.reduce(
      (product, root) => [...product, 0].map((entry, power) => (product[power - 1] ?? 0) - root * entry),
      [1],
    )
    const expected = roots.filter((root) => root > -5.5).sort((a, b) => a - b)
    expect(realRoots(coefficients, -5.5, 1e12)).toEqual(expected.map((root) => expect.closeTo(root, 9)))
  })
  fc.assert(property, { seed: 1 })
})
