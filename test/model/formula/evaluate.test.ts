import fc from 'fast-check'
import { expect, it } from 'vitest'
import { compileReal, evaluate, evaluateReal } from '@/model/formula/evaluate'
import { FormulaError } from '@/model/formula/syntax'

const scope = new Map([['r', [0.2, 0]]])

it.each([
  ['-2^2', -4],
  ['2^3^2', 512],
  ['2^-1', 0.5],
  ['1 - 2 - 3', -4],
  ['2*r + sqrt(16)', 4.4],
  ['(r < 1) + (r >= 1)', 1],
  ['0,5', 0.5],
  ['−3', -3],
  ['cos(π)', -1],
])('reads %s as %d', (text, value) => {
  expect(evaluateReal(text, scope)).toBeCloseTo(value, 14)
})

it('leaves the real line where a function does', () => {
  expect(evaluate('sqrt(-4)', scope)).toEqual([0, 2])
  expect(() => evaluateReal('sqrt(-4)', scope)).toThrow(/complex/)
})

it('compiles a field in its variables', () => {
  expect(compileReal('x^2 - 3*y', ['x', 'y'])([4, 2])).toBe(10)
})

it.each([
  'process.exit(0)',
  'constructor',
  'r["x"]',
  '__proto__',
  '1/0',
  '2 r',
  '1,000',
  '('.repeat(200) + '1' + ')'.repeat(200),
])('refuses %s', (text) => expect(() => evaluate(text, scope)).toThrow(FormulaError))

it('gives a finite value or a message for any text', () => {
  const token = fc.constantFrom(
    ...'r x pi i 1 0 .5 1e308 + - * / ^ ( ) , < == ! ? : " . [ ] sin max sqrt this'.split(' '),
    ' ',
  )
  const texts = fc.oneof(
    fc.array(token, { maxLength: 14 }).map((tokens) => tokens.join('')),
    fc.string(),
  )
  const property = fc.property(texts, (text) => {
    try {
      return evaluate(text, scope).every(Number.isFinite)
    } catch (error) {
      return error instanceof FormulaError
    }
  })
  fc.assert(property, { seed: 1, numRuns: 4000 })
})

it('refuses a run of signs that is deeper than the longest sum', () => {
  expect(evaluateReal(Array(2000).fill('1').join('+'), scope)).toBe(2000)
  expect(() => evaluateReal('-'.repeat(2000) + '1', scope)).toThrow(FormulaError)
})

it('survives the longest chains that the limit allows', () => {
  expect(evaluateReal(Array(1900).fill('1').join('+'), scope)).toBe(1900)
  for (const text of ['-'.repeat(3998) + '1', Array(1900).fill('1').join('^')]) {
    try {
      expect(evaluateReal(text, scope)).toBe(1)
    } catch (error) {
      expect(error).toBeInstanceOf(FormulaError)
    }
  }
})
