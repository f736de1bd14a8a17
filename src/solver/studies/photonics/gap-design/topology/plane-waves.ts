// The bands of a permittivity on a periodic grid, in plane waves with the inverse of the matrix of ε. The matrices are
// small and dense, so no band is missed and nothing is carried from one design to the next. They are solved directly:
// for four bands, `blockEigensolver` started from the last k took 4.6 times as long with 61 waves and 1.9 with 253.
import { combine, inner, lengthOf, plus, type Basis } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { reciprocalBasis } from '@/model/geometry/zone'
import type { Polarization } from '@/model/kinds/bands/schema'
import type { Doubles } from '@/solver/numerics/arena-arrays'
import { hermitianEigen, symmetricEigen } from '@/solver/numerics/dense/eigen'
import { DenseCholesky } from '@/solver/numerics/dense/factors'
import { ComplexFft, signedIndex } from '@/solver/numerics/fft/fft'
import { withArena, type Arena } from '@/solver/numerics/heap'

export interface WaveModes {
  frequencies: number[]
  /** The gradient of a band's ln f with respect to ε at each node. */
  bandGradient(band: number): Float64Array
}

/** With η = ε⁻¹ and q = k + G, the eigenvalues of |q| η |q′| for TM, and of q · q′ η for TE, are f². */
export class PlaneWaves {
  private readonly vectors: Point[]
  /** Each wave's place in a spectrum. */
  private readonly places: number[]
  /** 1 if ε has a centre of symmetry at the origin, which makes the matrices real, and else 2. */
  private readonly width: number
  private readonly fft: ComplexFft
  private readonly grid: Doubles
  private readonly lower: Doubles
  private readonly inverse: Doubles
  private factor!: DenseCholesky

  /** Node (i, j) of the grid lies at (i, j) / resolution in `sides`. It takes about `count` waves: whole shells. */
  constructor(
    arena: Arena,
    sides: Basis,
    private readonly resolution: number,
    count: number,
    isReal: boolean,
  ) {
    const reciprocal = reciprocalBasis(sides)
    const all = Array.from({ length: resolution ** 2 }, (_, place) => {
      const steps = [place % resolution, Math.floor(place / resolution)].map((i) =>
        signedIndex(i, resolution),
      )
      const vector = combine(reciprocal, steps as Point)
      return { place, vector, length: lengthOf(vector) }
    }).sort((a, b) => a.length - b.length)
    const waves = all.filter(({ length }) => length < 1.001 * all[Math.floor(count) - 1].length)
    this.vectors = waves.map(({ vector }) => vector)
    this.places = waves.map(({ place }) => place)
    this.width = isReal ? 1 : 2
    this.fft = new ComplexFft(arena, [resolution, resolution])
    this.grid = arena.doubles(2 * resolution ** 2)
    this.lower = arena.doubles(this.width * waves.length ** 2)
    this.inverse = arena.doubles(this.lower.length)
  }

  setPermittivity(epsilon: Float64Array): void {
    const { grid, places, width, resolution, lower, inverse } = this
    const size = places.length
    grid.fill(0)
    for (let node = 0; node < epsilon.length; node++) grid[2 * node] = epsilon[node]
    this.fft.forward(grid)
    const columns = places.map((place) => place % resolution)
    const rows = places.map((place) => Math.floor(place / resolution))
    inverse.fill(0)
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        const across = columns[i] - columns[j]
        const up = rows[i] - rows[j]
        const place =
          (up < 0 ? up + resolution : up) * resolution + (across < 0 ? across + resolution : across)
        for (let part = 0; part < width; part++) lower[width * (i * size + j) + part] = grid[2 * place + part]
      }
      inverse[width * i * (size + 1)] = 1
    }
    this.factor = new DenseCholesky(lower, size, { complex: width === 2 })
    this.factor.solve(inverse)
  }

  /** The lowest `count` bands at a Cartesian k. The gradients hold until the permittivity changes. */
  modesAt(polarization: Polarization, k: Point, count: number): WaveModes {
    const { width, inverse } = this
    const shifted = this.vectors.map((vector) => plus(vector, k))
    const size = shifted.length
    const x = Float64Array.from(shifted, (q) => (polarization === 'TE' ? q[0] : Math.sqrt(inner(q, q))))
    const y = Float64Array.from(shifted, (q) => (polarization === 'TE' ? q[1] : 0))
    return withArena((arena) => {
      const matrix = arena.doubles(width * size * size)
      for (let i = 0; i < size; i++) {
        for (let j = 0, entry = width * i * size; j <= i; j++, entry += width) {
          const weight = x[i] * x[j] + y[i] * y[j]
          matrix[entry] = weight * inverse[entry]
          // A row of `inverse` is a column of η.
          if (width === 2) matrix[entry + 1] = -weight * inverse[entry + 1]
        }
      }
      const pairs = (width === 2 ? hermitianEigen : symmetricEigen)(arena, matrix, size, count)
      const frequencies = Array.from(pairs.values.subarray(0, count), (value) =>
        Math.sqrt(Math.max(0, value)),
      )
      const vectors = pairs.vectors.slice()
      const bandGradient = (band: number) =>
        this.fieldIntensity(
          vectors.subarray(band * width * size, (band + 1) * width * size),
          polarization === 'TE' ? [x, y] : [x],
          -0.5 / (frequencies[band] * this.resolution) ** 2,
        )
      return { frequencies, bandGradient }
    })
  }

  /** factor · |E|² at each node, where each component of E is η (weights · mode): δ(f²) = −⟨δε |E|²⟩. */
  private fieldIntensity(mode: Float64Array, components: Float64Array[], factor: number): Float64Array {
    const { grid, places, width } = this
    const intensity = new Float64Array(grid.length / 2)
    for (const weights of components) {
      withArena((arena) => {
        const field = arena.doubles(mode)
        for (let i = 0; i < field.length; i++) field[i] *= weights[Math.floor(i / width)]
        this.factor.solve(field)
        grid.fill(0)
        for (let i = 0; i < field.length; i++)
          grid[2 * places[Math.floor(i / width)] + (i % width)] = field[i]
      })
      this.fft.inverse(grid)
      for (let node = 0; node < intensity.length; node++)
        intensity[node] +=
          factor * (grid[2 * node] * grid[2 * node] + grid[2 * node + 1] * grid[2 * node + 1])
    }
    return intensity
  }
}
