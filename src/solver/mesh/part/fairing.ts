// Takes the ripple of the cells out of a design's outline. It diffuses along the members and never across them, so
// thin ones keep their width: ∂u/∂t = (I − J/λ) : ∇∇u, with J the local mean of ∇u ∇uᵀ and λ its largest eigenvalue.
import type { RegularGrid } from '../grid'

/** In cells squared. Twelve steps damp a ripple of up to eight cells, which is what a shallow slope leaves. */
const [timeStep, steps] = [0.2, 12]
/** No edge moves by more than about this many cells. */
const mostShift = 0.5

/** For each axis, every cell's neighbours before and after it. At a side of the grid, it is its own. */
function neighbourTables({ cells, count }: RegularGrid): Int32Array[][] {
  return cells.map((length, axis) => {
    const stride = cells.slice(0, axis).reduce((product, own) => product * own, 1)
    const table = (step: number, end: number) =>
      new Int32Array(count).map((_, cell) =>
        Math.floor(cell / stride) % length === end ? cell : cell + step * stride,
      )
    return [table(-1, 0), table(1, length - 1)]
  })
}

/** By (¼, ½, ¼) along each axis. */
function blurred(values: Float64Array, tables: Int32Array[][]): Float64Array {
  return tables.reduce(
    (own, [before, after]) =>
      own.map((value, cell) => value / 2 + (own[before[cell]] + own[after[cell]]) / 4),
    values,
  )
}

export function faired(grid: RegularGrid, values: Float64Array): Float64Array {
  const tables = neighbourTables(grid)
  const slopes = tables.map(([before, after]) =>
    values.map((_, cell) => (values[after[cell]] - values[before[cell]]) / 2),
  )
  const tensor = slopes.flatMap((first, i) =>
    slopes.slice(0, i + 1).map((second, j) => {
      const products = first.map((slope, cell) => slope * second[cell])
      return { i, j, entries: blurred(blurred(products, tables), tables) }
    }),
  )
  const [trace, squares] = [new Float64Array(grid.count), new Float64Array(grid.count)]
  for (const { i, j, entries } of tensor) {
    entries.forEach((entry, cell) => {
      trace[cell] += i === j ? entry : 0
      squares[cell] += (i === j ? 1 : 2) * entry ** 2
    })
  }
  // tr J² / tr J is the largest eigenvalue both beside a plate and round a strut.
  const diffusivities = tensor.map(({ i, j, entries }) =>
    entries.map((entry, cell) => Number(i === j) - (squares[cell] && (entry * trace[cell]) / squares[cell])),
  )

  function step(u: Float64Array): Float64Array {
    const next = u.slice()
    tensor.forEach(({ i, j }, term) => {
      const [[back, ahead], [left, right]] = [tables[i], tables[j]]
      for (let cell = 0; cell < u.length; cell++) {
        const curvature =
          i === j
            ? u[ahead[cell]] - 2 * u[cell] + u[back[cell]]
            : (u[right[ahead[cell]]] - u[left[ahead[cell]]] - u[right[back[cell]]] + u[left[back[cell]]]) / 2
        next[cell] += timeStep * diffusivities[term][cell] * curvature
      }
    })
    return next
  }
  function diffused(start: Float64Array): Float64Array {
    let u = start
    for (let count = 0; count < steps; count++) u = step(u)
    return u
  }

  // 2S − S² gives back what the diffusion S takes from a true curve, such as a fillet.
  const once = diffused(values)
  const twice = diffused(once)
  return values.map((value, cell) => {
    const limit = mostShift * Math.sqrt(trace[cell])
    return value + Math.max(-limit, Math.min(limit, 2 * once[cell] - twice[cell] - value))
  })
}
