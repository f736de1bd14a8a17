// −Δû + (V − i s) û = −i u₀ on the central cell, with the rest of the lattice condensed to its border.
import { add, divide, multiply, polar, scale, sqrt, subtract, type Complex } from '@/model/core/complex'
import type { DefectPacketInput } from '@/model/kinds/defect-packet/schema'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { addUntied, Condenser, tie, type Condensed } from '@/solver/physics/scattering/condenser'
import { distinct, divided, findJumps, straightJumps } from '@/solver/physics/scattering/jumps'
import { LineElements } from '@/solver/physics/scattering/line-elements'
import { cellMaps, mirrored } from '@/solver/physics/scattering/maps'
import { dampedChain } from '@/solver/physics/scattering/semi-infinite'
import { keepingLast } from '@/solver/physics/scattering/sweep'
import { formulasOf, packetOf } from './packet'

/** The ends of the elements along each axis. They follow the straight jumps of the potentials. */
export const breaksOf = keepingLast((_, input: DefectPacketInput): number[][] => {
  const { cell, mesh } = input
  const { potential, defect } = formulasOf(input)
  const [min, max] = [-0.5, 0.5].map((side) => cell.map((length) => side * length))
  const jumps = [potential, defect].map((f) =>
    cell.length === 1 ? [findJumps((x) => f(x, 0), min[0], max[0])] : straightJumps(f, min, max),
  )
  const wavelength = (2 * Math.PI) / packetOf(input).waveNumber
  return cell.map((length, axis) => {
    const size = mesh.elements
      ? length / mesh.elements
      : cell.length === 1
        ? Math.min(length / 16, wavelength)
        : Math.min(length / 4, 2.5 * wavelength)
    return divided(
      distinct([min[axis], ...jumps.flatMap((own) => own[axis]), max[axis]], 1e-8 * length),
      size,
    )
  })
})

interface Slot {
  node: number
  weight: number
  potential: number
  defect: number
  initial: Complex
}

export class Lattice {
  readonly axes: LineElements[]
  readonly count: number
  /** The quadrature weight, and the packet, at each node. */
  readonly weights: Float64Array
  readonly initial: Float64Array
  private readonly elements: { slots: Slot[]; stiffness: ComplexMatrix }[] = []
  /** The column and the row of each node on the cell's border. */
  private readonly border: number[][] = []
  private readonly condenser: Condenser

  constructor(
    arena: Arena,
    private readonly input: DefectPacketInput,
    degree: number,
  ) {
    const [across, up] = (this.axes = breaksOf(input).map((breaks) => new LineElements(breaks, degree)))
    const [width, height] = [across.nodeCount, up?.nodeCount ?? 1]
    const formulas = formulasOf(input)
    this.count = width * height
    this.weights = new Float64Array(this.count)
    this.initial = new Float64Array(2 * this.count)
    for (let element = 0; element < across.count * (up?.count ?? 1); element++) {
      const [column, row] = [element % across.count, Math.floor(element / across.count)]
      const [x, y] = [across.rule(column), up?.rule(row) ?? { places: [0], weights: [1] }]
      const slots = y.places.flatMap((placeY, j) =>
        x.places.map((placeX, i): Slot => ({
          node: (row * degree + j) * width + column * degree + i,
          weight: x.weights[i] * y.weights[j],
          potential: formulas.potential(placeX, placeY),
          defect: formulas.defect(placeX, placeY),
          initial: formulas.initial(placeX, placeY),
        })),
      )
      // The last row and column belong to one more node, which carries the load.
      const stiffness = new ComplexMatrix(arena, slots.length + 1, slots.length + 1)
      const [alongX, alongY] = [across.stiffness(column), up?.stiffness(row)]
      slots.forEach(({ node, weight, initial }, slot) => {
        const [i, j] = [slot % (degree + 1), Math.floor(slot / (degree + 1))]
        this.weights[node] += weight
        this.initial.set(initial, 2 * node)
        for (let k = 0; k <= degree; k++) {
          stiffness.add(slot, slot - i + k, [alongX[i * (degree + 1) + k] * y.weights[j], 0])
          if (alongY)
            stiffness.add(slot, k * (degree + 1) + i, [alongY[j * (degree + 1) + k] * x.weights[i], 0])
        }
      })
      this.elements.push({ slots, stiffness })
    }
    for (let node = 0; node < this.count; node++) {
      const place = [node % width, Math.floor(node / width)]
      if (this.axes.some(({ nodeCount }, axis) => place[axis] % (nodeCount - 1) === 0))
        this.border.push(place)
    }
    const members = this.elements.map(({ slots }) => ({
      nodes: [...slots.map(({ node }) => node), this.count],
      centre: [slots[0].node % width, Math.floor(slots[0].node / width)],
    }))
    this.condenser = new Condenser(
      members,
      this.count + 1,
      [...this.border.map(([column, row]) => row * width + column), this.count],
      Infinity,
    )
  }

  /** ∫ |u|² for values that hold re and im in turn. */
  probability(values: Float64Array): number {
    return this.weights.reduce(
      (sum, weight, node) => sum + weight * (values[2 * node] ** 2 + values[2 * node + 1] ** 2),
      0,
    )
  }

  /** û at every node. */
  transformAt(s: Complex): Float64Array {
    return withArena((arena) => {
      const size = this.border.length
      const central = this.condense(arena, s, 'defect')
      const isPerfect = this.input.potential === this.input.defect
      const perfect = (isPerfect ? central : this.condense(arena, s, 'potential')).matrix.block(
        0,
        0,
        size,
        size,
      )
      const [own, load] = [central.matrix.block(0, 0, size, size), central.matrix.block(0, size, size, 1)]
      const torus = this.input.torus ?? (this.axes.length === 2 ? 9 : undefined)
      let values: ComplexMatrix
      if (torus) {
        // The rest of the torus adds Γ⁻¹ − S, where Γ is the perfect lattice's Green's function on the border.
        const green = this.greenFunction(perfect, torus)
        values = green.times(own.addScaled(perfect, -1)).shift([1, 0]).solve(green.times(load))
      } else values = closeEnds(own, perfect, s).solve(load)
      const known = new ComplexMatrix(arena, size + 1, 1).addBlock(0, 0, values)
      known.add(size, 0, [-1, 0])
      return central.expand(known).data.slice(0, 2 * this.count)
    })
  }

  private condense(arena: Arena, s: Complex, key: 'potential' | 'defect'): Condensed {
    return this.condenser.condense(arena, (scratch, element) => {
      const { slots, stiffness } = this.elements[element]
      const matrix = stiffness.copy(scratch)
      slots.forEach((slot, i) => {
        matrix.add(i, i, scale([slot[key] + s[1], -s[0]], slot.weight))
        matrix.add(i, slots.length, multiply([0, -slot.weight], slot.initial))
      })
      return matrix
    })
  }

  /** The mean of P (P† S P)⁻¹ P† over the torus's phases. Opposite phases give transposes, so half are enough. */
  private greenFunction(perfect: ComplexMatrix, torus: number): ComplexMatrix {
    const lasts = this.axes.map(({ nodeCount }) => nodeCount - 1)
    const keys = this.border.map((place) => lasts.map((last, axis) => place[axis] % last).join())
    const independent = new Map([...new Set(keys)].map((key, index) => [key, index]))
    const places = keys.map((key) => independent.get(key)!)
    const count = torus ** lasts.length
    const half = perfect.scaled(0)
    for (let index = 0; index < count; index++) {
      const turns = [index % torus, Math.floor(index / torus)]
      const opposite = ((torus - turns[0]) % torus) + torus * ((torus - turns[1]) % torus)
      if (opposite < index) continue
      const factors = this.border.flatMap((place) =>
        polar(
          1,
          lasts.reduce(
            (sum, last, axis) => sum + (place[axis] === last ? (2 * Math.PI * turns[axis]) / torus : 0),
            0,
          ),
        ),
      )
      const ties = { size: independent.size, places, factors }
      withArena((scratch) => {
        const inverse = tie(perfect.within(scratch), ties).inverse()
        addUntied(half, inverse, ties, (opposite === index ? 0.5 : 1) / count)
      })
    }
    return half.transposed().addScaled(half)
  }
}

/** Adds the two endless halves of a line: where G = A F, the outward slope is −η (1 − A) / (1 + A) times u. */
function closeEnds(own: ComplexMatrix, perfect: ComplexMatrix, s: Complex): ComplexMatrix {
  const eta = sqrt([s[1], -s[0]])
  const maps = cellMaps(perfect, 1, eta)
  for (const [end, cell] of [mirrored(maps), maps].entries()) {
    const reflection = dampedChain(cell).reflection.at(0)
    own.add(end, end, multiply(eta, divide(subtract([1, 0], reflection), add([1, 0], reflection))))
  }
  return own
}

export const latticeOf = keepingLast(
  (arena, { input, degree }: { input: DefectPacketInput; degree: number }) =>
    new Lattice(arena, input, degree),
)
