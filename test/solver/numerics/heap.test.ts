import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Arena, withArena } from '@/solver/numerics/heap'
import { clearBytes } from '@/solver/numerics/heap.wasm'
import { addScaled, dot } from '@/solver/numerics/vector'

it('hands out zeros that overlap no living array, in any order of use, and reuses all that is freed', () => {
  const firstAddress = () => withArena((arena) => arena.doubles(400_000).byteOffset)
  const before = firstAddress()
  const step = fc.record({ owner: fc.nat(3), length: fc.nat(5000), frees: fc.boolean() })
  const keepsApart = (steps) => {
    const owners = Array.from({ length: 4 }, () => ({ arena: new Arena(), arrays: [] }))
    for (const { owner, length, frees } of steps) {
      if (frees) {
        owners[owner].arena.dispose()
        owners[owner].arrays = []
      }
      const array = owners[owner].arena.doubles(length)
      expect(array.some(Boolean)).toBe(false)
      owners[owner].arrays.push(array.fill(owner + 1))
    }
    owners.forEach(({ arena, arrays }, owner) => {
      expect(arrays.every((array) => array.every((value) => value === owner + 1))).toBe(true)
      arena.dispose()
    })
    expect(firstAddress()).toBe(before)
  }
  fc.assert(fc.property(fc.array(step, { maxLength: 60, size: 'max' }), keepsApart), { seed: 4, numRuns: 40 })
})

it('spoils an array that escapes its arena', () => {
  expect([...withArena((arena) => arena.doubles([1, 2]))]).toEqual([NaN, NaN])
})

it('notices a write past the end of an array', () => {
  expect(() => withArena((arena) => clearBytes(arena.doubles(4).byteOffset, 100))).toThrow(/past the end/)
})

it('refuses a kernel an array that is too short, or that lies outside its memory', () => {
  withArena((arena) => {
    const long = arena.doubles(5)
    expect(() => addScaled(long, 1, arena.doubles(4))).toThrow('combine(x) needs 5 entries, and has 4')
    expect(() => dot(long, long.slice())).toThrow(/does not come from an Arena/)
  })
})
