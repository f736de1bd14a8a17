// K u for 27-node elements, without assembling K.
import {
  at,
  Doubles,
  get,
  getInteger,
  Integers,
  multiplyAdd,
  set,
  sumLanes,
} from '../../../numerics/pointers.shared.as'

const nodesPerElement = 27
/** Its 81 unknowns, padded to pairs. */
const pairs = 41
const packedLength = 2 * pairs * (pairs + 1)

/** forces = K_e · local, for a matrix laid out as in `packed.ts`. Each stored entry serves its row and its column. */
function multiplyPacked(matrix: Doubles, local: Doubles, forces: Doubles): void {
  let block = matrix
  for (let pair = 0; pair < pairs; pair++) {
    const first = v128.load64_splat(at(local, 2 * pair))
    const second = v128.load64_splat(at(local, 2 * pair + 1))
    let firstSum = f64x2.splat(0)
    let secondSum = firstSum
    for (let column = 0; column < 2 * pair; column += 2) {
      const upper = v128.load(block)
      const lower = v128.load(block, 16)
      const values = v128.load(at(local, column))
      firstSum = multiplyAdd(firstSum, upper, values)
      secondSum = multiplyAdd(secondSum, lower, values)
      const sum = multiplyAdd(v128.load(at(forces, column)), upper, first)
      v128.store(at(forces, column), multiplyAdd(sum, lower, second))
      block = at(block, 4)
    }
    const x = get(local, 2 * pair)
    const y = get(local, 2 * pair + 1)
    set(forces, 2 * pair, sumLanes(firstSum) + get(block, 0) * x + get(block, 2) * y)
    set(forces, 2 * pair + 1, sumLanes(secondSum) + get(block, 2) * x + get(block, 3) * y)
    block = at(block, 4)
  }
}

/**
 * Adds the forces of some elements. `scratch` holds 164 numbers, which begin as zeros.
 * @entries 27 * count: nodes
 * @entries count: slots
 * @entries 164: scratch
 * @entries u.length: forces
 */
export function addElementForces(
  count: i32,
  nodes: Integers,
  slots: Integers,
  matrices: Doubles,
  u: Doubles,
  forces: Doubles,
  scratch: Doubles,
): void {
  const own = at(scratch, 2 * pairs)
  for (let element = 0; element < count; element++) {
    for (let node = 0; node < nodesPerElement; node++) {
      const first = 3 * getInteger(nodes, nodesPerElement * element + node)
      v128.store(at(scratch, 3 * node), v128.load(at(u, first)))
      set(scratch, 3 * node + 2, get(u, first + 2))
    }
    multiplyPacked(at(matrices, packedLength * getInteger(slots, element)), scratch, own)
    for (let node = 0; node < nodesPerElement; node++) {
      const target = at(forces, 3 * getInteger(nodes, nodesPerElement * element + node))
      v128.store(target, f64x2.add(v128.load(target), v128.load(at(own, 3 * node))))
      set(target, 2, get(target, 2) + get(own, 3 * node + 2))
    }
  }
}

/**
 * Adds the ghost penalty of some faces, each 9 lines of 5 nodes. The two lanes are the two jumps. `scratch` holds 54 numbers.
 * @entries 45 * count: nodes
 * @entries 54: scratch
 * @entries u.length: forces
 */
export function addGhostForces(
  count: i32,
  nodes: Integers,
  jumps: Doubles,
  mass: Doubles,
  u: Doubles,
  forces: Doubles,
  scratch: Doubles,
): void {
  for (let face = 0; face < count; face++) {
    for (let line = 0; line < 9; line++) {
      let x = f64x2.splat(0)
      let y = x
      let z = x
      for (let step = 0; step < 5; step++) {
        const source = at(u, 3 * getInteger(nodes, 45 * face + 5 * line + step))
        const weights = v128.load(at(jumps, 2 * step))
        x = multiplyAdd(x, weights, v128.load64_splat(source))
        y = multiplyAdd(y, weights, v128.load64_splat(source, 8))
        z = multiplyAdd(z, weights, v128.load64_splat(source, 16))
      }
      v128.store(at(scratch, 6 * line), x)
      v128.store(at(scratch, 6 * line), y, 16)
      v128.store(at(scratch, 6 * line), z, 32)
    }
    for (let line = 0; line < 9; line++) {
      let x = f64x2.splat(0)
      let y = x
      let z = x
      for (let other = 0; other < 9; other++) {
        const entry = v128.load64_splat(at(mass, 9 * line + other))
        x = multiplyAdd(x, entry, v128.load(at(scratch, 6 * other)))
        y = multiplyAdd(y, entry, v128.load(at(scratch, 6 * other), 16))
        z = multiplyAdd(z, entry, v128.load(at(scratch, 6 * other), 32))
      }
      const firstJumps = v128.shuffle<f64>(x, y, 0, 2)
      const secondJumps = v128.shuffle<f64>(x, y, 1, 3)
      for (let step = 0; step < 5; step++) {
        const target = at(forces, 3 * getInteger(nodes, 45 * face + 5 * line + step))
        const weights = at(jumps, 2 * step)
        const sum = multiplyAdd(v128.load(target), firstJumps, v128.load64_splat(weights))
        v128.store(target, multiplyAdd(sum, secondJumps, v128.load64_splat(weights, 8)))
        set(target, 2, get(target, 2) + sumLanes(f64x2.mul(z, v128.load(weights))))
      }
    }
  }
}
