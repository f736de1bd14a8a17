import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import { defineTask } from '@/solver/numerics/parallel'
import { addElementForces, addGhostForces } from './product.wasm'

/** One thread's share of the elements and the ghost faces. */
export interface ProductShare {
  nodes: Integers
  slots: Integers
  matrices: Doubles
  ghosts: { nodes: Integers; jumps: Doubles; mass: Doubles }[]
  scratch: Doubles
  forces: Doubles
}

export const nodesPerGhostFace = 45

export default defineTask('cut-product', ({ share, u }: { share: ProductShare; u: Doubles }) => {
  const { nodes, slots, matrices, ghosts, scratch, forces } = share
  forces.fill(0)
  addElementForces(slots.length, nodes, slots, matrices, u, forces, scratch.fill(0))
  for (const faces of ghosts)
    addGhostForces(
      faces.nodes.length / nodesPerGhostFace,
      faces.nodes,
      faces.jumps,
      faces.mass,
      u,
      forces,
      scratch,
    )
})
