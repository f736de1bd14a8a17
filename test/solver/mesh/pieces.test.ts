import { expect, it } from 'vitest'
import { findPieces } from '@/solver/mesh/pieces'

it('joins cells by faces, and by corners or across the sides on request', () => {
  const mask = [1, 0, 0, 1, 0, 1, 0, 0, 0, 1, 0, 0]
  expect(findPieces(mask, [3, 4]).sizes).toEqual([1, 1, 2])
  expect(findPieces(mask, [3, 4], { diagonal: true }).sizes).toEqual([3, 1])
  expect(findPieces(mask, [3, 4], { periodic: true }).sizes).toEqual([2, 2])
})

it('joins layers in 3D', () => {
  expect(Array.from(findPieces([1, 0, 0, 1, 1, 0, 0, 0], [2, 2, 2]).labels)).toEqual([
    0, -1, -1, 1, 0, -1, -1, -1,
  ])
})
