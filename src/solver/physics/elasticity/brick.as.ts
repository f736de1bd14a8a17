// K u for a grid of bricks, without storing K. A brick is symmetric under three reflections, so in the basis of
// sums and differences of its corners, its 24 × 24 matrix falls into eight blocks of 3 × 3.
import { at, Doubles, get, multiplyAdd, set } from '../../numerics/pointers.shared.as'

/** Sums and differences of four rows of nodes, which are one step apart along y and z. */
function toModes(nodes: i32, source: Doubles, yStep: i32, zStep: i32, modes: Doubles, pitch: i32): void {
  for (let i = 0; i < nodes; i += 2) {
    const near = v128.load(at(source, i))
    const above = v128.load(at(source, i + yStep))
    const behind = v128.load(at(source, i + zStep))
    const far = v128.load(at(source, i + yStep + zStep))
    const frontSum = f64x2.add(near, above)
    const frontDifference = f64x2.sub(near, above)
    const backSum = f64x2.add(behind, far)
    const backDifference = f64x2.sub(behind, far)
    v128.store(at(modes, i), f64x2.add(frontSum, backSum))
    v128.store(at(modes, i + pitch), f64x2.add(frontDifference, backDifference))
    v128.store(at(modes, i + 2 * pitch), f64x2.sub(frontSum, backSum))
    v128.store(at(modes, i + 3 * pitch), f64x2.sub(frontDifference, backDifference))
  }
  for (let mode = 0; mode < 4; mode++) set(modes, mode * pitch + nodes, 0)
}

function addPair(target: Doubles, pair: v128): void {
  v128.store(target, f64x2.add(v128.load(target), pair))
}

/** The transpose of `toModes`, added to the rows. */
function addFromModes(nodes: i32, target: Doubles, yStep: i32, zStep: i32, modes: Doubles, pitch: i32): void {
  for (let i = 0; i < nodes; i += 2) {
    const even = v128.load(at(modes, i))
    const oddInY = v128.load(at(modes, i + pitch))
    const oddInZ = v128.load(at(modes, i + 2 * pitch))
    const odd = v128.load(at(modes, i + 3 * pitch))
    const lowSum = f64x2.add(even, oddInY)
    const highSum = f64x2.sub(even, oddInY)
    const lowDifference = f64x2.add(oddInZ, odd)
    const highDifference = f64x2.sub(oddInZ, odd)
    addPair(at(target, i), f64x2.add(lowSum, lowDifference))
    addPair(at(target, i + yStep), f64x2.add(highSum, highDifference))
    addPair(at(target, i + zStep), f64x2.sub(lowSum, lowDifference))
    addPair(at(target, i + yStep + zStep), f64x2.sub(highSum, highDifference))
  }
}

/** One row of a block, whose entries are each stored twice, times a vector and the cells' stiffness. */
function rowTimes(row: Doubles, x: v128, y: v128, z: v128, stiffness: v128): v128 {
  const sum = multiplyAdd(f64x2.mul(v128.load(row), x), v128.load(row, 16), y)
  return f64x2.mul(stiffness, multiplyAdd(sum, v128.load(row, 32), z))
}

/** Stores the forces on the near nodes of two cells, with what the cells before put there. Returns the far ones. */
function storeForces(target: Doubles, even: v128, odd: v128, before: v128): v128 {
  const far = f64x2.sub(even, odd)
  v128.store(target, f64x2.add(f64x2.add(even, odd), v128.shuffle<f64>(before, far, 1, 2)))
  return far
}

/** Replaces three rows of modes by their forces, through the two blocks that they make along x. */
function applyBlocks(nodes: i32, x: Doubles, y: Doubles, z: Doubles, blocks: Doubles, cells: Doubles): void {
  let xBefore = f64x2.splat(0)
  let yBefore = xBefore
  let zBefore = xBefore
  for (let i = 0; i < nodes; i += 2) {
    const stiffness = v128.load(at(cells, i))
    const xEven = f64x2.add(v128.load(at(x, i)), v128.load(at(x, i), 8))
    const xOdd = f64x2.sub(v128.load(at(x, i)), v128.load(at(x, i), 8))
    const yEven = f64x2.add(v128.load(at(y, i)), v128.load(at(y, i), 8))
    const yOdd = f64x2.sub(v128.load(at(y, i)), v128.load(at(y, i), 8))
    const zEven = f64x2.add(v128.load(at(z, i)), v128.load(at(z, i), 8))
    const zOdd = f64x2.sub(v128.load(at(z, i)), v128.load(at(z, i), 8))
    let odd = rowTimes(blocks, xOdd, yEven, zEven, stiffness)
    let even = rowTimes(at(blocks, 18), xEven, yOdd, zOdd, stiffness)
    xBefore = storeForces(at(x, i), even, odd, xBefore)
    even = rowTimes(at(blocks, 6), xOdd, yEven, zEven, stiffness)
    odd = rowTimes(at(blocks, 24), xEven, yOdd, zOdd, stiffness)
    yBefore = storeForces(at(y, i), even, odd, yBefore)
    even = rowTimes(at(blocks, 12), xOdd, yEven, zEven, stiffness)
    odd = rowTimes(at(blocks, 30), xEven, yOdd, zOdd, stiffness)
    zBefore = storeForces(at(z, i), even, odd, zBefore)
  }
}

/**
 * forces = K u. Each row of `stiffness` has nx + 2 entries, the last two zero; `modes` has 12 (nx + 4).
 * @entries (nx + 2) * ny * nz: stiffness
 * @entries 12 * (nx + 4): modes
 * @entries 3 * (nx + 1) * (ny + 1) * (nz + 1): u, forces
 */
export function multiplyBricks(
  nx: i32,
  ny: i32,
  nz: i32,
  blocks: Doubles,
  stiffness: Doubles,
  modes: Doubles,
  u: Doubles,
  forces: Doubles,
): void {
  const yStep = nx + 1
  const zStep = yStep * (ny + 1)
  const nodes = zStep * (nz + 1)
  const pitch = nx + 4
  memory.fill(forces, 0, usize(nodes) * 24)
  for (let row = 0; row < ny * nz; row++) {
    const first = (row % ny) * yStep + (row / ny) * zStep
    for (let axis = 0; axis < 3; axis++)
      toModes(yStep, at(u, first + axis * nodes), yStep, zStep, at(modes, 4 * axis * pitch), pitch)
    for (let mode = 0; mode < 4; mode++) {
      const y = at(modes, (4 + (mode ^ 1)) * pitch)
      const z = at(modes, (8 + (mode ^ 2)) * pitch)
      applyBlocks(yStep, at(modes, mode * pitch), y, z, at(blocks, 36 * mode), at(stiffness, row * (nx + 2)))
    }
    for (let axis = 0; axis < 3; axis++)
      addFromModes(yStep, at(forces, first + axis * nodes), yStep, zStep, at(modes, 4 * axis * pitch), pitch)
  }
}

/**
 * x = keep · x + damping · (b − keep · product) / diagonal: a Jacobi sweep, from zero if `keep` is 0.
 * @entries length: inverseDiagonal, b, product, x
 */
export function relax(
  length: i32,
  keep: bool,
  damping: f64,
  inverseDiagonal: Doubles,
  b: Doubles,
  product: Doubles,
  x: Doubles,
): void {
  const factor = f64x2.splat(damping)
  for (let i = 0; i < length; i += 2) {
    const step = f64x2.mul(factor, v128.load(at(inverseDiagonal, i)))
    const load = v128.load(at(b, i))
    if (keep) addPair(at(x, i), f64x2.mul(step, f64x2.sub(load, v128.load(at(product, i)))))
    else v128.store(at(x, i), f64x2.mul(step, load))
  }
}

function transferRow(down: bool, nodes: i32, shift: i32, weight: f64, fine: Doubles, coarse: Doubles): void {
  const half = 0.5 * weight
  for (let i = 0; i < nodes; i++) {
    const low = i >> shift
    const high = (i + shift) >> shift
    if (!down) set(fine, i, get(fine, i) + half * (get(coarse, low) + get(coarse, high)))
    else if (low == high) set(coarse, low, get(coarse, low) + weight * get(fine, i))
    else {
      set(coarse, low, get(coarse, low) + half * get(fine, i))
      set(coarse, high, get(coarse, high) + half * get(fine, i))
    }
  }
}

/**
 * Adds the trilinear interpolation of `coarse` to `fine`, or its transpose if `down`. A shift of 1 halves an axis.
 * @entries 3 * (nx + 1) * (ny + 1) * (nz + 1): fine
 */
export function transfer(
  down: bool,
  nx: i32,
  ny: i32,
  nz: i32,
  xShift: i32,
  yShift: i32,
  zShift: i32,
  fine: Doubles,
  coarse: Doubles,
): void {
  const width = ((nx + xShift) >> xShift) + 1
  const height = ((ny + yShift) >> yShift) + 1
  const depth = ((nz + zShift) >> zShift) + 1
  let row = fine
  for (let axis = 0; axis < 3; axis++) {
    for (let k = 0; k <= nz; k++) {
      for (let j = 0; j <= ny; j++) {
        const weight = 1.0 / f64(1 << ((j & yShift) + (k & zShift)))
        for (let z = k >> zShift; z <= (k + zShift) >> zShift; z++) {
          for (let y = j >> yShift; y <= (j + yShift) >> yShift; y++)
            transferRow(
              down,
              nx + 1,
              xShift,
              weight,
              row,
              at(coarse, width * (y + height * (z + depth * axis))),
            )
        }
        row = at(row, nx + 1)
      }
    }
  }
}
