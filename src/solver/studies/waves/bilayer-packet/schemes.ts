// One time step of each scheme of Wang, Chen, Zhou and Zhou, for dΦ/dt = −i (D + Σ 𝒱ʲ) Φ.
import type { BilayerInput, Scheme } from '@/model/kinds/bilayer-packet/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { DenseLu } from '@/solver/numerics/dense/factors'
import { ComplexFft } from '@/solver/numerics/fft/fft'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { addMultiple, multiplyEntries, weigh } from '@/solver/numerics/pointwise.wasm'
import { seededRandom } from '@/solver/numerics/random'
import { addScaled, dot, norm } from '@/solver/numerics/vector'
import { gridValuesOf } from '@/solver/physics/quasiperiodic/torus'
import { phaseFactors } from '../time-steps'
import { Basis, boxOf, usesBox } from './basis'
import { LayerOperator } from './layer'

/** Advances the state in place. Steps are numbered, so that a random one can be repeated. */
export type Step = (state: Doubles, number: number) => void

function inTurn(steps: Step[]): Step {
  return (state, number) => steps.forEach((step) => step(state, number))
}

/** Half of each part but the last, all of the last, and the halves again in reverse. */
function symmetric<Part>(parts: Part[], stepOf: (part: Part, share: number) => Step): Step {
  const halves = parts.slice(0, -1).map((part) => stepOf(part, 0.5))
  return inTurn([...halves, stepOf(parts[parts.length - 1], 1), ...halves.toReversed()])
}

/** `count` different numbers below `total`. */
function draw(random: () => number, count: number, total: number): number[] {
  const pool = Array.from({ length: total }, (_, i) => i)
  for (let i = 0; i < count; i++) {
    const j = i + Math.floor(random() * (total - i))
    ;[pool[i], pool[j]] = [pool[j], pool[i]]
  }
  return pool.slice(0, count)
}

export class Stack {
  readonly basis: Basis
  private readonly layers: LayerOperator[]
  /** D = ½|G|². */
  private readonly kinetic: Doubles

  constructor(
    private readonly arena: Arena,
    private readonly input: BilayerInput,
  ) {
    this.basis = new Basis(input)
    this.layers = input.layers.map((_, index) => new LayerOperator(arena, input, this.basis, index))
    this.kinetic = arena.doubles(this.basis.quadratic([0.5, 0.5]))
  }

  /** ⟨Φ, HΦ⟩, and the size against which a change of it is measured, since it may itself be zero. */
  energyOf(state: Doubles): { energy: number; energyScale: number } {
    return withArena((arena) => {
      const image = arena.doubles(state.length)
      weigh(this.basis.size, this.kinetic, state, image)
      for (const layer of this.layers) layer.addPotential(state, 1, image)
      const energy = dot(state, image)
      return { energy, energyScale: Math.max(Math.abs(energy), 0.1 * norm(state) * norm(image)) || 1 }
    })
  }

  stepOf(scheme: Scheme, tau: number): Step {
    switch (scheme.name) {
      case 'semi-implicit':
        return this.semiImplicit(tau, () => [])
      case 'random-batch':
        return this.semiImplicit(tau, (number) => {
          const random = seededRandom(Math.imul(scheme.seed, 0x9e3779b1) + Math.imul(number, 0x85ebca6b))
          // A layer's fibres are told apart by the other layer's waves.
          return this.layers.map(({ fibres }, j) =>
            draw(random, Math.min(scheme.batch[1 - j], fibres), fibres),
          )
        })
      case 'backward-euler':
        return inTurn(this.layers.map((layer) => this.implicit(layer, tau, false)))
      case 'crank-nicolson':
        return symmetric(this.layers, (layer, share) => this.implicit(layer, (share * tau) / 2, true))
      case 'lie':
        return inTurn([this.kineticFlow(tau), this.potentialFlow(tau)])
      case 'strang': {
        const half = this.kineticFlow(tau / 2)
        return inTurn([half, this.potentialFlow(tau), half])
      }
      case 'yoshida': {
        const weight = 1 / (2 - Math.cbrt(2))
        const [edge, between] = [weight, 1 - weight].map((share) => this.kineticFlow((share * tau) / 2))
        const [outer, inner] = [weight, 1 - 2 * weight].map((share) => this.potentialFlow(share * tau))
        return inTurn([edge, outer, between, inner, between, outer, edge])
      }
    }
  }

  private entrywise(factors: Float64Array): Step {
    const held = this.arena.doubles(factors)
    return (state) => multiplyEntries(this.basis.size, held, state, state)
  }

  private kineticFlow(time: number): Step {
    return this.entrywise(phaseFactors(this.kinetic, time))
  }

  /** Layers commute unless they share an index, whose cut-off couples them: a symmetric product then keeps the order. */
  private potentialFlow(time: number): Step {
    if (usesBox(this.input)) return this.potentialFlowByFft(time)
    if (this.input.shared) return symmetric(this.layers, (layer, share) => layer.flow(share * time))
    return inTurn(this.layers.map((layer) => layer.flow(time)))
  }

  private potentialFlowByFft(time: number): Step {
    const total = new Float64Array(this.basis.size)
    for (const { spectrum, shape, order, size } of this.layers) {
      const values = gridValuesOf(spectrum, shape)
      order.forEach((place, entry) => (total[place] += values[2 * (entry % size)]))
    }
    const fft = new ComplexFft(this.arena, this.basis.sets.flatMap(boxOf))
    return inTurn([
      (state) => fft.inverse(state),
      this.entrywise(phaseFactors(total, time)),
      (state) => fft.forward(state),
    ])
  }

  /** Φ ← (Φ − iτ Σ 𝒱ʲ Φ)/(1 + iτD). A layer that acts on a batch of its fibres is scaled up to stand for all. */
  private semiImplicit(tau: number, batchesAt: (number: number) => number[][]): Step {
    const inverses = new Float64Array(2 * this.basis.size).map((_, i) => {
      const angle = tau * this.kinetic[i >> 1]
      return (i & 1 ? -angle : 1) / (1 + angle * angle)
    })
    const divide = this.entrywise(inverses)
    const image = this.arena.doubles(inverses.length)
    return (state, number) => {
      const batches = batchesAt(number)
      image.fill(0)
      this.layers.forEach((layer, j) =>
        layer.addPotential(state, layer.fibres / (batches[j]?.length ?? layer.fibres), image, batches[j]),
      )
      addMultiple(this.basis.size, 0, -tau, image, state)
      divide(state, number)
    }
  }

  /**
   * Φ ← R Φ with R = (1 + i time H)⁻¹ on each fibre, where H is the layer's 𝒱 and its share of D. Crank–Nicolson
   * over twice that time is 2R − 1.
   */
  private implicit(layer: LayerOperator, time: number, crankNicolson: boolean): Step {
    const { size, order, matrix, rows } = layer
    const factors = Array.from({ length: layer.fibres }, (_, fibre) => {
      const system = this.arena.doubles(matrix.length)
      for (let i = 0; i < matrix.length; i += 2) {
        system[i] = -time * matrix[i + 1]
        system[i + 1] = time * matrix[i]
      }
      for (let i = 0; i < size; i++) {
        system[2 * i * (size + 1)] += 1
        system[2 * i * (size + 1) + 1] += (time * this.kinetic[order[fibre * size + i]]) / this.layers.length
      }
      return new DenseLu(this.arena, system, size, { complex: true })
    })
    const solved = this.arena.doubles(rows.data.length)
    return (state) => {
      layer.gather(state)
      solved.set(rows.data)
      factors.forEach((factor, fibre) =>
        factor.solve(solved.subarray(2 * size * fibre, 2 * size * (fibre + 1))),
      )
      if (crankNicolson) {
        addScaled(solved, 1, solved)
        addScaled(solved, -1, rows.data)
      }
      layer.scatter(solved, state)
    }
  }
}
