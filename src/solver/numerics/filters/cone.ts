import type { Arena } from '../heap'
import { convolution, type Tap } from './convolution'
import type { Filter } from './filter'

export interface ConeOptions {
  /** The number of cells along each of 2 or 3 axes. The first axis runs fastest in the arrays. */
  cells: readonly number[]
  /** The length of a cell along each axis. */
  spacing: readonly number[]
  radius: number
  /** Whether opposite sides touch. Otherwise the weights that fall inside are scaled to sum to 1. */
  periodic?: boolean
  /** The cosine of the angle between the first two axes, for a skew lattice. */
  skew?: number
}

/** Half of the cone's taps, for the other half mirrors them. The centre, counted twice, has half its weight. */
function tapsOf({ spacing, radius, skew = 0 }: ConeOptions, reach: number[]): Tap[] {
  const taps = [{ offset: [0, 0, 0], weight: radius / 2 }]
  for (let k = 0; k <= reach[2]; k++) {
    for (let j = -reach[1]; j <= reach[1]; j++) {
      for (let i = -reach[0]; i <= reach[0]; i++) {
        const [x, y, z] = [i * spacing[0], j * spacing[1], k * (spacing[2] ?? 0)]
        const weight = radius - Math.sqrt(x * x + 2 * skew * x * y + y * y + z * z)
        const isAhead = (k || j || i) > 0
        if (isAhead && weight > 0) taps.push({ offset: [i, j, k], weight })
      }
    }
  }
  return taps
}

/** The density filter: a mean over the cells within `radius`, weighted by the radius less the distance. */
export function coneFilter(arena: Arena, options: ConeOptions): Filter {
  const { cells, spacing, radius, periodic = false, skew = 0 } = options
  const [nx, ny, nz = 1] = cells
  const count = nx * ny * nz
  const reach = [0, 1, 2].map((axis) => {
    if (axis >= cells.length) return 0
    const within = Math.floor(radius / (spacing[axis] * Math.sqrt(1 - skew ** 2)))
    return periodic ? within : Math.min(within, cells[axis] - 1)
  })
  const convolve = convolution(arena, { cells: [nx, ny, nz], reach, taps: tapsOf(options, reach), periodic })
  const totals = convolve(new Float64Array(count).fill(1))
  function divided(values: Float64Array): Float64Array {
    for (let cell = 0; cell < count; cell++) values[cell] /= totals[cell]
    return values
  }
  return {
    apply: (values) => divided(convolve(values)),
    transpose: (gradient) => convolve(divided(gradient.slice())),
  }
}
