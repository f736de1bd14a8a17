// Condenses a mesh of complex element matrices onto chosen nodes, front by front in the order of nested dissection.
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { scatter } from '@/solver/numerics/dense/complex-matrix.wasm'
import { condense } from '@/solver/numerics/dense/condensation'
import { SingularError } from '@/solver/numerics/dense/factors'
import { withArena, type Arena } from '@/solver/numerics/heap'

export interface Element {
  /** The node of each row of its matrix. A negative one is held at zero. */
  nodes: ArrayLike<number>
  centre: number[]
}

export interface Condensed {
  /** On the kept nodes in their order, and then on any that a resonance kept from being eliminated. */
  matrix: ComplexMatrix
  /** The values at all nodes from those of the matrix's unknowns, for any number of columns. */
  expand(values: ComplexMatrix): ComplexMatrix
}

interface Branch {
  element?: number
  children: Branch[]
  /** The nodes that nothing outside the branch touches, and the others. */
  inner: number[]
  outer: number[]
}

interface Front {
  nodes: ArrayLike<number>
  matrix: ComplexMatrix
  delayed: number[]
}

export class Condenser {
  private readonly root: Branch
  private readonly places: Int32Array

  /** A part whose inside answers its border by more than `maxGrowth` is near a resonance, and is eliminated later. */
  constructor(
    private readonly elements: Element[],
    private readonly nodeCount: number,
    kept: number[],
    private readonly maxGrowth = 1e4,
  ) {
    const uses = new Int32Array(nodeCount)
    for (const { nodes } of elements) for (const node of Array.from(nodes)) if (node >= 0) uses[node]++
    for (const node of kept) uses[node]++
    this.root = { ...this.divide([...elements.keys()], uses).branch, outer: kept }
    this.places = new Int32Array(nodeCount)
  }

  /** `matrixOf` makes an element's matrix in the arena that it is given. */
  condense(arena: Arena, matrixOf: (scratch: Arena, element: number) => ComplexMatrix): Condensed {
    const steps: { inner: number[]; outer: number[]; response: ComplexMatrix }[] = []
    const reduce = (branch: Branch, home: Arena): Front =>
      withArena((scratch) => {
        const parts: Front[] =
          branch.element === undefined
            ? branch.children.map((child) => reduce(child, scratch))
            : [
                {
                  nodes: this.elements[branch.element].nodes,
                  matrix: matrixOf(scratch, branch.element),
                  delayed: [],
                },
              ]
        const { outer } = branch
        const inner = branch.inner.concat(...parts.map((part) => part.delayed))
        const nodes = outer.concat(inner)
        const front = this.assemble(scratch, nodes, parts)
        const condensed = condenseFront(front, outer.length, this.maxGrowth)
        if (!condensed) return { nodes, matrix: front.copy(home), delayed: inner }
        steps.push({ inner, outer, response: condensed.response.copy(arena) })
        return { nodes: outer, matrix: condensed.schur.copy(home), delayed: [] }
      })
    const { nodes, matrix } = reduce(this.root, arena)
    const expand = (values: ComplexMatrix) => {
      const all = new ComplexMatrix(values.arena, this.nodeCount, values.columns)
      placeRows(values, nodes, all)
      for (const { inner, outer, response } of steps.toReversed()) {
        withArena((scratch) => {
          const inside = new ComplexMatrix(scratch, inner.length, values.columns)
          placeRows(inside.addProduct(response, pickRows(all.within(scratch), outer), -1), inner, all)
        })
      }
      return all
    }
    return { matrix, expand }
  }

  private assemble(arena: Arena, nodes: number[], parts: Front[]): ComplexMatrix {
    nodes.forEach((node, place) => (this.places[node] = place))
    const front = new ComplexMatrix(arena, nodes.length, nodes.length)
    for (const part of parts) {
      const own = arena.integers(part.nodes)
      for (let i = 0; i < own.length; i++) if (own[i] >= 0) own[i] = this.places[own[i]]
      scatter(own.length, own.length, part.matrix.data, own, own, nodes.length, front.data)
    }
    return front
  }

  /** Halves the elements across their longer extent. `counts` tells how often they use each outer node. */
  private divide(members: number[], uses: Int32Array): { branch: Branch; counts: Map<number, number> } {
    const counts = new Map<number, number>()
    const count = (node: number, times: number) => counts.set(node, (counts.get(node) ?? 0) + times)
    const branch: Branch = { children: [], inner: [], outer: [] }
    if (members.length === 1) {
      branch.element = members[0]
      for (const node of Array.from(this.elements[members[0]].nodes)) if (node >= 0) count(node, 1)
    } else {
      const centre = (element: number) => this.elements[element].centre
      const orders = centre(members[0]).map((_, axis) =>
        members.toSorted((a, b) => centre(a)[axis] - centre(b)[axis]),
      )
      const extents = orders.map((order, axis) => centre(order.at(-1)!)[axis] - centre(order[0])[axis])
      const order = orders[extents.indexOf(Math.max(...extents))]
      for (const half of [order.slice(0, order.length >> 1), order.slice(order.length >> 1)]) {
        const child = this.divide(half, uses)
        branch.children.push(child.branch)
        for (const node of child.branch.outer) count(node, child.counts.get(node)!)
      }
    }
    for (const [node, times] of counts) (times === uses[node] ? branch.inner : branch.outer).push(node)
    return { branch, counts }
  }
}

/** Condenses a front onto its first `kept` unknowns. Undefined near a resonance. */
function condenseFront(
  { arena, data, rows: size }: ComplexMatrix,
  kept: number,
  maxGrowth: number,
): { schur: ComplexMatrix; response: ComplexMatrix } | undefined {
  try {
    const condensed = condense(arena, data, { size, kept, complex: true })
    const schur = new ComplexMatrix(arena, kept, kept, condensed.schur)
    const response = new ComplexMatrix(arena, size - kept, kept, condensed.response)
    return response.largest() < maxGrowth ? { schur, response } : undefined
  } catch (error) {
    if (error instanceof SingularError) return undefined
    throw error
  }
}

/** The chosen rows of a matrix. A negative choice gives zeros. */
export function pickRows(matrix: ComplexMatrix, chosen: ArrayLike<number>): ComplexMatrix {
  const picked = new ComplexMatrix(matrix.arena, chosen.length, matrix.columns)
  const width = 2 * matrix.columns
  for (let i = 0; i < chosen.length; i++) {
    for (let j = 0; chosen[i] >= 0 && j < width; j++)
      picked.data[i * width + j] = matrix.data[chosen[i] * width + j]
  }
  return picked
}

function placeRows(source: ComplexMatrix, places: ArrayLike<number>, target: ComplexMatrix): void {
  const width = 2 * source.columns
  for (let i = 0; i < places.length; i++) {
    for (let j = 0; j < width; j++) target.data[places[i] * width + j] = source.data[i * width + j]
  }
}

/** Unknowns as multiples of fewer ones: unknown i is `factors[i]` times the unknown `places[i]` of `size`. */
export interface Ties {
  size: number
  places: number[]
  /** re and im in turn. */
  factors: number[]
}

/** P† S P, where P copies the independent unknowns to all. */
export function tie(matrix: ComplexMatrix, { size, places, factors }: Ties): ComplexMatrix {
  const tied = new ComplexMatrix(matrix.arena, size, size)
  const [source, target] = [matrix.data, tied.data]
  for (let i = 0, from = 0; i < places.length; i++) {
    const rowRe = factors[2 * i]
    const rowIm = factors[2 * i + 1]
    for (let j = 0; j < places.length; j++, from += 2) {
      const re = rowRe * factors[2 * j] + rowIm * factors[2 * j + 1]
      const im = rowRe * factors[2 * j + 1] - rowIm * factors[2 * j]
      const to = 2 * (places[i] * size + places[j])
      target[to] += re * source[from] - im * source[from + 1]
      target[to + 1] += re * source[from + 1] + im * source[from]
    }
  }
  return tied
}

/** target += weight · P A P†, for a matrix A on the independent unknowns. */
export function addUntied(
  target: ComplexMatrix,
  tied: ComplexMatrix,
  { size, places, factors }: Ties,
  weight: number,
): void {
  const [source, sums] = [tied.data, target.data]
  for (let i = 0, to = 0; i < places.length; i++) {
    const rowRe = weight * factors[2 * i]
    const rowIm = weight * factors[2 * i + 1]
    for (let j = 0; j < places.length; j++, to += 2) {
      const re = rowRe * factors[2 * j] + rowIm * factors[2 * j + 1]
      const im = rowIm * factors[2 * j] - rowRe * factors[2 * j + 1]
      const from = 2 * (places[i] * size + places[j])
      sums[to] += re * source[from] - im * source[from + 1]
      sums[to + 1] += re * source[from + 1] + im * source[from]
    }
  }
}

/** P · values. */
export function untie(values: ComplexMatrix, { places, factors }: Ties): ComplexMatrix {
  const all = new ComplexMatrix(values.arena, places.length, values.columns)
  places.forEach((place, i) =>
    all.addBlock(i, 0, values.rowsFrom(place), [factors[2 * i], factors[2 * i + 1]]),
  )
  return all
}
