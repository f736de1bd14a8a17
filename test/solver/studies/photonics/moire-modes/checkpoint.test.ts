import { expect, it } from 'vitest'
import { Rows } from '@/solver/numerics/eigen/rows'
import { withArena } from '@/solver/numerics/heap'
import { restoreBlock, saveBlock } from '@/solver/studies/photonics/moire-modes/checkpoint'

it('saves a complex vector as its real parts and then its imaginary parts, as released checkpoints hold it', () => {
  withArena((arena) => {
    const block = Rows.zeros(arena, 2, { size: 3, complex: true })
    block.data.set([1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6])
    const saved = saveBlock(block)
    expect([...saved]).toEqual([1, 2, 3, -1, -2, -3, 4, 5, 6, -4, -5, -6])
    expect([...restoreBlock(saved, block.space)]).toEqual([...block.data])
  })
})
