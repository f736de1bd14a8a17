// St Venant–Kirchhoff material, with a factor η that fades its nonlinear terms out in void:
// F = I + ηG, e = ½(G + Gᵀ + ηGᵀG), S = λ tr(e) I + 2μe, and P = F S. Matrices hold entry (i, k) at 2k + i.
import { vonMises, type Lame } from '@/solver/physics/elasticity/element'

/** The state at one Gauss point. One object is reused for all. */
export class MaterialPoint {
  private readonly gradient = new Float64Array(4)
  private readonly deformation = new Float64Array(4)
  /** ½GᵀG. */
  private readonly quadratic = new Float64Array(4)
  private readonly strain = new Float64Array(4)
  private readonly stress = new Float64Array(4)
  private fade = 0

  constructor(private readonly lame: Lame) {}

  load(gradients: Float64Array, point: number, fade: number): void {
    const { gradient, deformation, quadratic, strain, stress } = this
    this.fade = fade
    for (let entry = 0; entry < 4; entry++) gradient[entry] = gradients[4 * point + entry]
    for (let entry = 0; entry < 4; entry++) {
      const i = entry & 1
      const k = entry >> 1
      deformation[entry] = 1 - (i ^ k) + fade * gradient[entry]
      quadratic[entry] = (gradient[2 * i] * gradient[2 * k] + gradient[2 * i + 1] * gradient[2 * k + 1]) / 2
      strain[entry] = (gradient[entry] + gradient[2 * i + k]) / 2 + fade * quadratic[entry]
    }
    for (let entry = 0; entry < 4; entry++) stress[entry] = this.stressOf(strain, entry)
  }

  private stressOf(strain: Float64Array, entry: number): number {
    const { lambda, mu } = this.lame
    return 2 * mu * strain[entry] + (entry === 0 || entry === 3 ? lambda * (strain[0] + strain[3]) : 0)
  }

  /** Writes weight · P and its derivative in G, in the order of `integrate`. */
  linearize(weight: number, point: number, stresses: Float64Array, moduli: Float64Array): void {
    const { deformation: f, stress, fade } = this
    const lambda = weight * this.lame.lambda
    const mu = weight * this.lame.mu
    for (let entry = 0; entry < 4; entry++) {
      const i = entry & 1
      const k = entry >> 1
      stresses[4 * point + entry] = weight * (f[i] * stress[2 * k] + f[2 + i] * stress[2 * k + 1])
      const row = 16 * point + 8 * i + 2 * k
      for (let j = 0; j < 2; j++) {
        moduli[row + j] = lambda * f[entry] * f[j] + mu * f[i] * f[2 * k + j]
        moduli[row + 4 + j] = lambda * f[entry] * f[2 + j] + mu * f[2 + i] * f[2 * k + j]
        moduli[row + 4 * k + j] += mu * (f[i] * f[j] + f[2 + i] * f[2 + j])
      }
      moduli[row + i] += weight * fade * stress[k]
      moduli[row + 4 + i] += weight * fade * stress[2 + k]
    }
  }

  /** The change of ρP : V, where V is another field's gradient, as ρ and η change at the given rates. */
  workRate(
    other: Float64Array,
    point: number,
    stiffness: number,
    stiffnessRate: number,
    fadeRate: number,
  ): number {
    const { deformation, gradient, stress, quadratic } = this
    let rate = 0
    for (let entry = 0; entry < 4; entry++) {
      const i = entry & 1
      const k = entry >> 1
      for (let m = 0; m < 2; m++) {
        const [left, right] = [2 * m + i, 2 * k + m]
        const byFade = gradient[left] * stress[right] + deformation[left] * this.stressOf(quadratic, right)
        rate +=
          other[4 * point + entry] *
          (stiffnessRate * deformation[left] * stress[right] + stiffness * fadeRate * byFade)
      }
    }
    return rate
  }

  vonMises(isPlate: boolean): number {
    const [xx, xy, , yy] = this.strain
    return vonMises([xx, xy, 0, xy, yy, 0, 0, 0, 0], this.lame, isPlate)
  }
}
