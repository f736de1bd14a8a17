import type { Doubles, Integers } from '@/solver/numerics/arena-arrays'
import { withArena } from '@/solver/numerics/heap'
import { defineTask } from '@/solver/numerics/parallel'
import { applyBloch } from './bloch.wasm'

/** What the kernel needs of a mesh and its materials. */
export interface Discretization {
  degree: number
  nodes: Integers
  derivative: Doubles
  metrics: Doubles
  /** The coefficient a in each element. */
  stiffness: Doubles
  /** One over the root of each node's mass. */
  scales: Doubles
}

/** K(k) applied to two complex vectors. */
export interface PairProduct {
  discretization: Discretization
  /** In radians per unit length. */
  kx: number
  ky: number
  /** Take only i (kx Kx + ky Ky). */
  isLinear: boolean
  /** Four rows each: re and im of one vector, then of the other. The product is added to `out`. */
  rows: Doubles
  out: Doubles
  /** Receives each element's ∫ a |(∇ + ik) v|², for both vectors in turn. */
  energies: Doubles
}

/** At each of an element's nodes: the values and three fluxes, for four rows. */
const scratchPerNode = 16

export default defineTask(
  'bloch',
  ({ discretization, kx, ky, isLinear, rows, out, energies }: PairProduct) => {
    const { degree, nodes, derivative, metrics, stiffness, scales } = discretization
    const width = degree + 1
    withArena((arena) => {
      const scratch = arena.doubles(scratchPerNode * width ** 2)
      applyBloch(
        stiffness.length,
        width,
        nodes,
        derivative,
        metrics,
        stiffness,
        scales,
        scales.length,
        kx,
        ky,
        isLinear ? 0 : 1,
        rows,
        out,
        energies,
        scratch,
      )
    })
  },
)
