import fc from 'fast-check'
import { expect, it } from 'vitest'
import { compileReal } from '@/model/formula/evaluate'
import { termsOf, unboundedDirection } from '@/model/kinds/shared/phase-field/polynomial'

it('expands a formula to terms of the same value', () => {
  const formula = '(u1 - 2*u2)^2*(u3 + 1)*u1/sqrt(2) - pow(u2, 3) + -u3 + 4'
  const [terms, value] = [termsOf(formula), compileReal(formula, ['u1', 'u2', 'u3'])]
  const entry = fc.double({ min: -2, max: 2, noNaN: true })
  const property = fc.property(fc.tuple(entry, entry, entry), (point) => {
    const products = terms.map(({ coefficient, factors }) =>
      factors.reduce((part, j) => part * point[j], coefficient),
    )
    expect(products.reduce((sum, part) => sum + part)).toBeCloseTo(value(point), 10)
  })
  fc.assert(property, { seed: 1 })
})

it('finds a narrow valley in which the quartic part is negative', () => {
  const withDepth = (depth) => termsOf(`(u1 - 2*u2)^2*(u1^2 + u2^2) + ${depth}*u2^4`)
  const [first, second] = unboundedDirection(withDepth(-0.001), 2)
  expect(first / second).toBeCloseTo(2, 1)
  expect(unboundedDirection(withDepth(0.001), 2)).toBeUndefined()
})
