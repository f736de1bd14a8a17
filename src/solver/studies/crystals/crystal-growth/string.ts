// The string method, with a climbing image. States are spectra, moved by −W⁻¹g for g = μ − ⟨μ⟩ and W = C + shift.
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { addWeighed, weigh } from '@/solver/numerics/pointwise.wasm'
import { addScaled, dot, scale } from '@/solver/numerics/vector'
import { mix } from '@/solver/physics/phase-field/crystal'
import { divide } from '@/solver/physics/phase-field/spectral.wasm'
import { rangeOf } from '@/solver/physics/quasiperiodic/sampling'
import type { Box } from './box'

export class PathString {
  images: Doubles[]
  /** The direction in which an image climbs. */
  readonly tangent: Doubles
  private spare: Doubles[]
  private readonly values: Doubles
  private readonly gradient: Doubles
  private readonly work: Doubles
  private readonly tangentValues: Float64Array
  private readonly curvatureAt: (value: number) => number

  constructor(
    private readonly box: Box,
    count: number,
    { epsilon, alpha }: { epsilon: number; alpha: number },
  ) {
    this.images = Array.from({ length: count }, () => box.newSpectrum())
    this.spare = this.images.map(() => box.newSpectrum())
    this.values = box.newValues()
    this.tangentValues = box.newValues()
    this.gradient = box.newSpectrum()
    this.work = box.newSpectrum()
    this.tangent = box.newSpectrum()
    this.curvatureAt = (value) => -epsilon - 2 * alpha * value + 3 * value * value
  }

  energyOf(spectrum: Doubles): number {
    this.box.inverse(spectrum, this.values)
    return this.box.energy({ values: this.values, spectrum })
  }

  /** Finds g, and returns a shift with which a step is stable: more than half of the bulk's largest curvature. */
  private prepare(spectrum: Doubles): number {
    const { box, values } = this
    box.inverse(spectrum, values)
    box.potential({ values, spectrum }, this.gradient)
    return 0.05 + 0.6 * Math.max(0, ...rangeOf(values.subarray(0, box.points)).map(this.curvatureAt))
  }

  private descend(spectrum: Doubles, shift: number): void {
    divide(this.box.lattice.size, this.box.symbol, shift, -1, this.gradient, this.work)
    addScaled(spectrum, 1, this.work)
  }

  /** One step downhill. Returns the residual before it. */
  relax(spectrum: Doubles): number {
    this.descend(spectrum, this.prepare(spectrum))
    return this.box.spread(this.gradient)
  }

  /** Fills the string with the straight line between its ends. */
  straighten(): void {
    const { images } = this
    const last = images.length - 1
    for (let i = 1; i < last; i++) mix(images[i], 1 - i / last, images[0], i / last, images[last])
  }

  /** The distance along the string to each image. */
  arcLengths(): number[] {
    let length = 0
    return this.images.map((image, i) => {
      mix(this.work, 1, image, -1, this.images[Math.max(0, i - 1)])
      return (length += this.box.spread(this.work))
    })
  }

  /** One step for each inner image, after which they are spaced evenly again. */
  tighten(): void {
    const { images, spare } = this
    const last = images.length - 1
    for (const image of images.slice(1, last)) this.relax(image)
    const lengths = this.arcLengths()
    spare.forEach((target, i) => {
      const wanted = (lengths[last] * i) / last
      const after = i === last ? last : lengths.findIndex((length) => length > wanted)
      const share = i === last ? 1 : (wanted - lengths[after - 1]) / (lengths[after] - lengths[after - 1])
      mix(target, 1 - share, images[after - 1], share, images[after])
    })
    ;[this.images, this.spare] = [spare, images]
  }

  /** Points the tangent along the string at an image. */
  aim(place: number): void {
    mix(this.tangent, 1, this.images[place + 1], -1, this.images[place - 1])
  }

  /** t ← t − W⁻¹ H t for the Hessian H at the prepared state, which turns t towards the most unstable direction. */
  private turn(shift: number): void {
    const { box, tangent, work, values, tangentValues } = this
    box.inverse(tangent, tangentValues)
    for (let i = 0; i < values.length; i++) tangentValues[i] *= this.curvatureAt(values[i])
    box.forward(tangentValues, work)
    addWeighed(box.lattice.size, box.symbol, tangent, work)
    divide(box.lattice.size, box.symbol, shift, -1, work.fill(0, 0, 2), work)
    addScaled(tangent, 1, work)
  }

  /**
   * One step of an image uphill along the tangent and downhill across it: φ − W⁻¹g + 2⟨g t⟩ t, with ⟨t W t⟩ = 1.
   * Returns the residual before it.
   */
  climb(place: number): number {
    const { box, images, tangent, work, gradient } = this
    const { size } = box.lattice
    const shift = this.prepare(images[place])
    this.turn(shift)
    mix(work, shift, tangent, 0, tangent)
    addWeighed(size, box.symbol, tangent, work)
    weigh(size, box.weights, work, work)
    scale(tangent, 1 / Math.sqrt(dot(tangent, work)))
    weigh(size, box.weights, gradient, work)
    addScaled(images[place], 2 * dot(tangent, work), tangent)
    this.descend(images[place], shift)
    return box.spread(gradient)
  }
}
