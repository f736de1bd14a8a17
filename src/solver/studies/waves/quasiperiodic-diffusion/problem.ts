import { exp, multiply, type Complex } from '@/model/core/complex'
import { diffusionShape, type DiffusionInput } from '@/model/kinds/quasiperiodic-diffusion/schema'
import { asComplex } from '@/model/kinds/shared/quasiperiodic/mode-list'
import { projectionMatrix } from '@/model/kinds/shared/quasiperiodic/projection'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import type { Operator } from '@/solver/numerics/conjugate-gradient'
import { fastLength } from '@/solver/numerics/fft/fft'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { addMultiple } from '@/solver/numerics/pointwise.wasm'
import { addScaled, norm } from '@/solver/numerics/vector'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import { complexOfReal } from '@/solver/physics/quasiperiodic/sampling'
import { quickShape, spectrumOf } from '@/solver/physics/quasiperiodic/torus'
import { coefficientsOf, conductivityOn, dependsOnTime, exactGrid, resampled, sourceFactor } from './fields'
import { diffusionOperator, significantModes, type Form } from './operator'

/** A grid on which the true operator acts on the exact solution with nothing wrapping onto the run's modes. */
export function unwrappedGrid(input: DiffusionInput): number {
  const shape = diffusionShape(input)
  const quick = quickShape(shape.length, 20_000, 2 * shape[0])
  const lattice = new LiftedLattice([], quick)
  const modes = significantModes(spectrumOf(complexOfReal(conductivityOn(input, quick)), quick))
  const reach = modes.reduce(
    (most, position) => Math.max(most, ...lattice.indexAt(position).map(Math.abs)),
    0,
  )
  return fastLength(exactGrid(input) + 2 * reach)
}

/** dU/dt + Q U = F on the run's grid. */
export class DiffusionProblem {
  readonly lattice: LiftedLattice
  readonly conductivity: Float64Array
  readonly apply: Operator
  readonly form: Form
  readonly start: Doubles
  /** Adds weight · F(time) to the target. */
  readonly addSource: (time: number, weight: number, target: Doubles) => void
  /** The exact solution's field on its own grid. */
  private readonly exact?: { shape: number[]; spectrum: Float64Array }

  constructor(
    private readonly arena: Arena,
    private readonly input: DiffusionInput,
  ) {
    const shape = diffusionShape(input)
    this.lattice = new LiftedLattice(projectionMatrix(input.projection), shape)
    this.conductivity = conductivityOn(input, shape)
    const operator = diffusionOperator(arena, this.lattice, this.conductivity, input.method.form)
    this.apply = operator.apply
    this.form = operator.form
    if (input.exact) {
      const own = shape.map(() => exactGrid(input))
      this.exact = { shape: own, spectrum: coefficientsOf(input, input.exact.field, own, 'exact.field') }
    }
    const { exact } = this
    this.start = arena.doubles(
      exact
        ? resampled(exact.spectrum, exact.shape, shape)
        : coefficientsOf(input, input.initial ?? 'cos(x1)', shape, 'initial'),
    )
    this.addSource = this.sourceTerm()
  }

  /** The norm of the difference from the exact solution, over the modes of both. */
  errorOf(solution: Float64Array, time: number): number | undefined {
    const { exact } = this
    if (!exact) return undefined
    return withArena((arena) => {
      const difference = arena.doubles(resampled(solution, this.lattice.shape, exact.shape))
      const [re, im] = this.exactFactor(time)
      addMultiple(difference.length / 2, -re, -im, arena.doubles(exact.spectrum), difference)
      return norm(difference)
    })
  }

  /** −iω. */
  private get rate(): Complex {
    return multiply([0, -1], asComplex(this.input.exact!.frequency))
  }

  private exactFactor(time: number): Complex {
    return exp(multiply(this.rate, [time, 0]))
  }

  /** −iω v + Q v. */
  private exactSource(): Doubles {
    const { input, lattice, start } = this
    const field = this.arena.doubles(start.length)
    if (input.exact!.source === 'discrete') this.apply(start, field)
    else {
      withArena((arena) => {
        const fine = new LiftedLattice(
          lattice.projection,
          Array<number>(lattice.shape.length).fill(unwrappedGrid(input)),
        )
        const image = arena.doubles(2 * fine.size)
        const { apply } = diffusionOperator(arena, fine, conductivityOn(input, fine.shape), 'automatic')
        apply(arena.doubles(resampled(this.exact!.spectrum, this.exact!.shape, fine.shape)), image)
        fine.resample(image, lattice, field)
      })
    }
    addMultiple(lattice.size, this.rate[0], this.rate[1], start, field)
    return field
  }

  private sourceTerm(): DiffusionProblem['addSource'] {
    const { arena, input } = this
    const { source, exact } = input
    const { shape, size } = this.lattice
    function separable(
      field: Doubles,
      factorAt: (time: number) => readonly number[],
    ): DiffusionProblem['addSource'] {
      return (time, weight, target) => {
        const [re, im] = factorAt(time)
        addMultiple(size, weight * re, weight * im, field, target)
      }
    }
    if (exact) return separable(this.exactSource(), (time) => this.exactFactor(time))
    if (source === undefined) return () => {}
    if (typeof source === 'object')
      return separable(
        arena.doubles(coefficientsOf(input, source.field, shape, 'source.field')),
        sourceFactor(source.factor),
      )
    if (!dependsOnTime(source))
      return separable(arena.doubles(coefficientsOf(input, source, shape, 'source')), () => [1, 0])
    const field = arena.doubles(2 * size)
    return (time, weight, target) => {
      field.set(coefficientsOf(input, source, shape, 'source', time))
      addScaled(target, weight, field)
    }
  }
}
