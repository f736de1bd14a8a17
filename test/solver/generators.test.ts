import { expect, it } from 'vitest'
import { finish, follow } from '@/solver/generators'

function* counting(log) {
  try {
    yield 1
    yield 2
    return 'end'
  } finally {
    log.push('cleaned')
  }
}

it('adapts each step, and passes on the result', () => {
  expect([...follow(counting([]), (step) => 10 * step)]).toEqual([10, 20])
  expect(finish(follow(counting([]), String))).toBe('end')
})

it('lets the inner generator clean up when it is abandoned, or when adapting a step throws', () => {
  const log = []
  const abandoned = follow(counting(log), String)
  abandoned.next()
  abandoned.return()
  expect(() => finish(follow(counting(log), () => JSON.parse('')))).toThrow()
  expect(log).toEqual(['cleaned', 'cleaned'])
})
