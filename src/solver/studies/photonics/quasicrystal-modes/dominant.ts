import { eigenRows, Rows } from '@/solver/numerics/eigen/rows'
import { generateWithArena, withArena } from '@/solver/numerics/heap'
import { addScaled, dot, scale } from '@/solver/numerics/vector'
import { addWeighedRow, weighRow } from '@/solver/physics/quasiperiodic/multiplier'
import type { Pencil, Search } from './pencil'

export const davidsonVectors = 40
const keptAtRestart = 12
const maxIterations = 400

/**
 * The mode that holds most of the plane wave q itself, which lies inside the spectrum. Davidson's method starts
 * from that wave, follows the Ritz vector with most of it, and corrects it with (K − λ mean ε)⁻¹.
 */
export function followCentralWave({ mass, mean, tolerance }: Pencil, squares: Float64Array): Search {
  const { size, complex } = mass
  const capacity = Math.min(davidsonVectors, size)
  return generateWithArena(function* (arena) {
    const stiffness = arena.doubles(squares)
    // The basis is orthonormal in the product of M, and `images` holds M times it.
    const [basis, images] = [0, 1].map(() => Rows.zeros(arena, capacity, mass))
    const projected = Rows.zeros(arena, capacity, { size: capacity, complex })
    const [ritz, image, correction] = [0, 1, 2].map(() => Rows.zeros(arena, 1, mass))
    const residual = correction.row(0)
    let count = 0

    function expand(): void {
      for (let pass = 0; pass < 2; pass++)
        withArena((scratch) =>
          correction.addProduct(
            correction.times(scratch, images.block(0, count).adjoint),
            basis.block(0, count),
            -1,
          ),
        )
      mass.apply(residual, images.row(count))
      const length = Math.sqrt(dot(residual, images.row(count)))
      scale(residual, 1 / length)
      scale(images.row(count), 1 / length)
      basis.row(count).set(residual)
      weighRow(residual, stiffness)
      projected.row(count).fill(0)
      projected.block(count, 1, 0, count + 1).addProduct(correction, basis.block(0, count + 1).adjoint)
      count++
    }

    /** Forms the chosen Ritz vector and its image, shrinks a full basis, and returns the Ritz value. */
    function extract(): number {
      return withArena((scratch) => {
        const { values, vectors } = eigenRows(scratch, projected.block(0, count, 0, count))
        const central = vectors.times(scratch, basis.block(0, count, 0, 1))
        const weightOf = (i: number) => Math.hypot(...central.row(i))
        const order = Array.from(values.keys()).sort((a, b) => weightOf(b) - weightOf(a))
        ritz.row(0).fill(0)
        image.row(0).fill(0)
        ritz.addProduct(vectors.block(order[0], 1), basis.block(0, count))
        image.addProduct(vectors.block(order[0], 1), images.block(0, count))
        const value = values[order[0]]
        if (count === capacity && count < size) {
          const nearest = order.sort((a, b) => Math.abs(values[a] - value) - Math.abs(values[b] - value))
          const kept = Rows.zeros(scratch, keptAtRestart, vectors.space)
          for (count = 0; count < keptAtRestart; count++) {
            kept.row(count).set(vectors.row(nearest[count]))
            projected.row(count).fill(0)[count] = values[nearest[count]]
          }
          for (const rows of [basis, images]) rows.recombine(kept)
        }
        return value
      })
    }

    residual[0] = 1
    for (let iteration = 0; ; iteration++) {
      expand()
      const value = extract()
      residual.fill(0)
      addWeighedRow(residual, stiffness, ritz.row(0))
      addScaled(residual, -value, image.row(0))
      const level = value * mean
      let energy = 0
      for (let i = 0; i < residual.length; i++) {
        if (residual[i] === 0) continue
        const entry = stiffness[i % size]
        energy += residual[i] ** 2 / ((entry + level) * value)
        // Waves in resonance are damped, or they would swamp the correction.
        const detuning = entry - level
        residual[i] *= detuning / (detuning ** 2 + (0.02 * level) ** 2)
      }
      const converged = Math.sqrt(energy) <= tolerance || count === size
      if (converged || iteration === maxIterations)
        return { values: [value], vectors: [ritz.row(0).slice()], converged, residual: Math.sqrt(energy) }
      yield
    }
  })
}
