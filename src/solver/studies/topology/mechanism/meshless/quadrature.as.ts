// Sums over the 16 Gauss points of every cell. A cell's nodes are `nodes[nodeStarts[cell] … nodeStarts[cell + 1])`.
// Its table holds, for each point and then each node, N, ∂N/∂x and ∂N/∂y. Unknowns go node by node.
import {
  at,
  Doubles,
  get,
  getInteger,
  Integers,
  multiplyAdd,
  set,
} from '../../../../numerics/pointers.shared.as'

function addPair(target: Doubles, pair: v128): void {
  v128.store(target, f64x2.add(v128.load(target), pair))
}

/** The pair at `first` times ∂N/∂x, plus the pair after it times ∂N/∂y. */
function alongSlopes(first: Doubles, shape: Doubles): v128 {
  const alongX = f64x2.mul(v128.load(first), v128.load64_splat(shape, 8))
  return multiplyAdd(alongX, v128.load(first, 16), v128.load64_splat(shape, 16))
}

/**
 * Σ N φ at every point; or, if `back`, the transpose added to the nodal values.
 * @entries cells + 1: nodeStarts
 * @entries cells: tableStarts
 */
export function interpolate(
  back: bool,
  cells: i32,
  nodeStarts: Integers,
  nodes: Integers,
  tableStarts: Integers,
  tables: Doubles,
  nodal: Doubles,
  values: Doubles,
): void {
  for (let cell = 0; cell < cells; cell++) {
    let shape = at(tables, getInteger(tableStarts, cell))
    for (let point = 16 * cell; point < 16 * cell + 16; point++) {
      let sum: f64 = 0
      for (
        let slot = getInteger(nodeStarts, cell);
        slot < getInteger(nodeStarts, cell + 1);
        slot++, shape += 24
      ) {
        const node = getInteger(nodes, slot)
        if (back) set(nodal, node, get(nodal, node) + get(shape, 0) * get(values, point))
        else sum += get(shape, 0) * get(nodal, node)
      }
      if (!back) set(values, point, sum)
    }
  }
}

/**
 * ∂uᵢ/∂xₖ at every point, at 2k + i.
 * @entries cells + 1: nodeStarts
 * @entries cells: tableStarts
 */
export function differentiate(
  cells: i32,
  nodeStarts: Integers,
  nodes: Integers,
  tableStarts: Integers,
  tables: Doubles,
  u: Doubles,
  gradients: Doubles,
): void {
  for (let cell = 0; cell < cells; cell++) {
    let shape = at(tables, getInteger(tableStarts, cell))
    for (let point = 16 * cell; point < 16 * cell + 16; point++) {
      let alongX = f64x2.splat(0)
      let alongY = alongX
      for (
        let slot = getInteger(nodeStarts, cell);
        slot < getInteger(nodeStarts, cell + 1);
        slot++, shape += 24
      ) {
        const nodal = v128.load(at(u, 2 * getInteger(nodes, slot)))
        alongX = multiplyAdd(alongX, nodal, v128.load64_splat(shape, 8))
        alongY = multiplyAdd(alongY, nodal, v128.load64_splat(shape, 16))
      }
      v128.store(at(gradients, 4 * point), alongX)
      v128.store(at(gradients, 4 * point), alongY, 16)
    }
  }
}

/**
 * Adds Σ P ∇N to the forces and Σ ∇N·A ∇N to the matrix. A point's Pᵢₖ is at 2k + i, and its ∂Pᵢₖ/∂Gⱼₗ at
 * 8i + 4l + 2k + j. `targets` gives, for each pair of a cell's nodes I ≥ J, where its two rows begin.
 * @entries cells + 1: nodeStarts
 * @entries cells: tableStarts
 */
export function integrate(
  cells: i32,
  nodeStarts: Integers,
  nodes: Integers,
  tableStarts: Integers,
  tables: Doubles,
  stresses: Doubles,
  moduli: Doubles,
  targets: Integers,
  scratch: Doubles,
  forces: Doubles,
  values: Doubles,
): void {
  let target = 0
  for (let cell = 0; cell < cells; cell++) {
    const first = getInteger(nodeStarts, cell)
    const count = getInteger(nodeStarts, cell + 1) - first
    const table = at(tables, getInteger(tableStarts, cell))
    for (let row = 0; row < count; row++) {
      for (let point = 0; point < 16; point++) {
        const shape = at(table, 3 * (point * count + row))
        const index = 16 * cell + point
        addPair(at(forces, 2 * getInteger(nodes, first + row)), alongSlopes(at(stresses, 4 * index), shape))
        for (let part = 0; part < 4; part++)
          v128.store(at(scratch, 8 * point + 2 * part), alongSlopes(at(moduli, 16 * index + 4 * part), shape))
      }
      for (let column = 0; column <= row; column++, target += 2) {
        let upper = f64x2.splat(0)
        let lower = upper
        let shape = at(table, 3 * column)
        for (let partial = scratch; partial < at(scratch, 128); partial += 64, shape = at(shape, 3 * count)) {
          upper = f64x2.add(upper, alongSlopes(partial, shape))
          lower = f64x2.add(lower, alongSlopes(partial + 32, shape))
        }
        // On the diagonal, the upper row's second entry lies outside the triangle.
        if (column == row) upper = f64x2.replace_lane(upper, 1, 0)
        addPair(at(values, getInteger(targets, target)), upper)
        addPair(at(values, getInteger(targets, target + 1)), lower)
      }
    }
  }
}
