import { multiply, scale, sqrt, subtract, type Complex } from '@/model/core/complex'
import { gaussLegendre } from '@/solver/numerics/polynomials'

export interface Exponential {
  weight: Complex
  rate: Complex
}

const rule = gaussLegendre(8)

/**
 * J₁(τ)/τ ≈ Re Σ weight · exp(rate · τ) up to τ = `longest`. The integral (1/π) ∫ √(1 − x²) exp(i τ x) dx is taken
 * along x = 1 + r²(i − 1), where it decays, by Gauss panels that halve toward r = 0.
 */
export function besselExponentials(longest: number): Exponential[] {
  const panels = 2 + Math.ceil(Math.log2(Math.max(1, longest)) / 2)
  return Array.from({ length: panels }, (_, panel) => {
    const top = 2 ** -panel
    const half = panel === panels - 1 ? top / 2 : top / 4
    return Array.from(rule.nodes, (node, i): Exponential => {
      const r = top - half * (1 + node)
      const x: Complex = [1 - r * r, r * r]
      const size = (4 * r * half * rule.weights[i]) / Math.PI
      return {
        weight: scale(multiply(sqrt(subtract([1, 0], multiply(x, x))), [1, -1]), size),
        rate: [-x[1], x[0]],
      }
    })
  }).flat()
}
