import { defineTask } from '@/solver/numerics/parallel'
import { addElementForces, addGhostForces } from './product.wasm'

/** One thread's share of the elements and the ghost faces. */
export interface ProductShare {
  nodes: Int32Array
  slots: Int32Array
  matrices: Float64Array
  ghosts: { nodes: Int32Array; jumps: Float64Array; mass: Float64Array }[]
  scratch: Float64Array
  forces: Float64Array
}

export const nodesPerGhostFace = 45

export default defineTask('cut-product', ({ share, u }: { share: ProductShare; u: Float64Array }) => {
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
