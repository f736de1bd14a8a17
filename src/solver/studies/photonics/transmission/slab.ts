// A slab at one degree, and its strips: the problems of one frequency and one wave number along the surface.
import { polar, scale, sqrt, type Complex } from '@/model/core/complex'
import type { TransmissionInput } from '@/model/kinds/transmission/schema'
import { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import type { Arena } from '@/solver/numerics/heap'
import type { Face } from '@/solver/physics/scattering/face'
import { HelmholtzCell, type SolvedCell } from '@/solver/physics/scattering/helmholtz-cell'
import { join, mirrored, openEnd, passage, type Maps } from '@/solver/physics/scattering/maps'
import { keepingLast } from '@/solver/physics/scattering/sweep'
import {
  gradedMesh,
  measurePeriod,
  helmholtzMedium,
  meshCrystalCell,
  meshLayers,
  slabBasis,
  type Part,
} from './stack'

export interface Tier {
  part: Part
  cell: HelmholtzCell
  height: number
}

export interface Slab {
  input: TransmissionInput
  crystal: Tier
  /** From the crystal outward. */
  layers: [Tier[], Tier[]]
  width: number
  /** The shift along the surface for each unit of height. */
  slope: number
  /** The modes of the two outer faces at the last phase, which a sweep at normal incidence keeps. */
  lastModes: { key: string; data: Float64Array }[]
}

const meshParts = keepingLast((_, input: TransmissionInput) => ({
  crystal: meshCrystalCell(input),
  layers: [meshLayers(input, 'below'), meshLayers(input, 'above')],
}))

export function listParts(input: TransmissionInput): Part[] {
  const { crystal, layers } = meshParts(input)
  return [crystal, ...layers.flat()]
}

export const buildSlab = keepingLast(
  (arena, { input, degree }: { input: TransmissionInput; degree: number }): Slab => {
    const { crystal, layers } = meshParts(input)
    const buildTier = (part: Part): Tier => ({
      part,
      cell: new HelmholtzCell(
        arena,
        gradedMesh(input, part, degree),
        degree,
        1,
        'quasi-periodic',
        helmholtzMedium(input, part),
      ),
      height: measurePeriod(part.mesh.frame.sides).height,
    })
    const { width, height, shear } = measurePeriod(slabBasis(input.geometry))
    return {
      input,
      crystal: buildTier(crystal),
      layers: [layers[0].map(buildTier), layers[1].map(buildTier)],
      width,
      slope: shear / height,
      lastModes: [],
    }
  },
)

/** The light in one strip: its wave number along the surface, and the amplitude that arrives in each order. */
export interface Lighting {
  along: number
  amplitudeAt(order: number): Complex
}

export interface HalfSpace {
  /** The diffraction orders that are reported, from 0 outward, with their normal wave numbers K and a K. */
  orders: number[]
  normals: Complex[]
  admittances: Complex[]
}

export interface Strip {
  eta: Complex
  lambda: Complex
  /** From one period to the next along the surface. */
  phase: number
  along: number
  cell: SolvedCell
  halves: HalfSpace[]
  incident: Complex[]
  /** What lies below and above the crystal, each in upward order. Its layers name their tier. */
  links: { maps: Maps; layer?: { tier: Tier; solved: SolvedCell } }[][]
  /** Each of those as one block. */
  ends: Maps[]
}

export function beamSamples({ beam, periods, geometry, below, above }: TransmissionInput): number {
  if (!beam) return 1
  const { width, height } = measurePeriod(slabBasis(geometry))
  const depth =
    Math.min(periods, 60) * height +
    [...below.layers, ...above.layers].reduce((sum, layer) => sum + layer.thickness, 0)
  return beam.samples ?? Math.min(4000, Math.ceil((16 * beam.waist + 6 * depth + 24) / width))
}

/** A plane wave, or the plane waves of a beam that are not negligible. */
export function incidentWaves(
  { input, width, slope, crystal, layers }: Slab,
  frequency: number,
  angle: number,
): Lighting[] {
  const k = 2 * Math.PI * frequency * Math.sqrt(input.below.epsilon)
  const radians = (angle * Math.PI) / 180
  const axis = k * Math.sin(radians)
  const { beam } = input
  if (!beam) return [{ along: axis, amplitudeAt: (order) => [Number(order === 0), 0] }]
  const count = beamSamples(input)
  const step = (2 * Math.PI) / (count * width)
  const footprint = beam.waist / Math.cos(radians)
  const faceStart =
    -width / 2 - slope * layers[0].reduce((depth, { height }) => depth + height, crystal.height / 2)
  return Array.from({ length: count }, (_, i) => axis + (i - (count >> 1)) * step)
    .filter((along) => Math.abs(along - axis) * footprint < 8)
    .map((along) => ({
      along,
      amplitudeAt(order: number): Complex {
        const own = along + (2 * Math.PI * order) / width
        const size =
          ((footprint * step) / (2 * Math.sqrt(Math.PI))) * Math.exp(-(((own - axis) * footprint) ** 2) / 4)
        return polar(Math.abs(own) < k ? size : 0, own * (faceStart - beam.center))
      },
    }))
}

function orderModes(
  arena: Arena,
  slab: Slab,
  side: number,
  face: Face,
  orders: number[],
  phase: number,
): ComplexMatrix {
  const key = `${phase} ${orders.length} ${face.breaks.map((end) => end.toFixed(10))}`
  const known = slab.lastModes.find((last) => last.key === key)
  if (known) return new ComplexMatrix(arena, orders.length, face.size, arena.doubles(known.data))
  const modes = face.modes(
    arena,
    orders.map((order) => phase + 2 * Math.PI * order),
    phase,
  )
  slab.lastModes[side] = { key, data: modes.data.slice() }
  return modes
}

/** Condenses the cells once, and returns the strips of this frequency. `extraOrders` evanescent ones are reported. */
export function stripsAt(
  arena: Arena,
  slab: Slab,
  frequency: number,
  extraOrders = 0,
): (home: Arena, lighting: Lighting) => Strip {
  const { input, width } = slab
  const k = 2 * Math.PI * frequency
  const [lambda, eta]: Complex[] = [
    [k * k, 0],
    [0, -k],
  ]
  const crystalAt = slab.crystal.cell.at(arena, lambda, eta)
  const layersAt = slab.layers.map((tiers) => tiers.map(({ cell }) => cell.at(arena, lambda, eta)))
  return (home, { along, amplitudeAt }) => {
    const phase = along * width
    const halves: HalfSpace[] = []
    const reach = Math.ceil(
      ((k * Math.sqrt(Math.max(input.below.epsilon, input.above.epsilon)) + Math.abs(along)) * width) /
        (2 * Math.PI),
    )
    const reported = 2 * (reach + extraOrders) + 1
    const orderAt = (index: number) => (index % 2 ? -(index + 1) / 2 : index / 2)
    const incident = Array.from({ length: reported }, (_, index) =>
      scale(amplitudeAt(orderAt(index)), Math.sqrt(width)),
    )
    const links = [input.below, input.above].map(({ epsilon }, side) => {
      const outward: Strip['links'][number] = []
      let face = slab.crystal.cell.face
      slab.layers[side].forEach((tier, index) => {
        const solved = layersAt[side][index](phase, home)
        const seam = passage(face.projectionOn(home, tier.cell.face, phase))
        outward.push({ maps: side ? seam : mirrored(seam) }, { maps: solved, layer: { tier, solved } })
        face = tier.cell.face
      })
      const orders = Array.from(
        { length: Math.max(reported, 2 * Math.min(150, 4 + face.size + 4 * Math.ceil(reach / 4)) + 1) },
        (_, index) => orderAt(index),
      )
      const normals = orders.map((order) =>
        sqrt([k * k * epsilon - (along + (2 * Math.PI * order) / width) ** 2, 0]),
      )
      const admittances = normals.map((normal) =>
        scale(normal, input.polarization === 'TE' ? 1 / epsilon : 1),
      )
      const end = openEnd(
        orderModes(home, slab, side, face, orders, phase),
        admittances,
        eta,
        reported,
        side ? undefined : incident,
      )
      halves.push({ orders: orders.slice(0, reported), normals, admittances })
      outward.push({ maps: side ? mirrored(end) : end })
      return side ? outward : outward.reverse()
    })
    const ends = links.map((side) => side.map(({ maps }) => maps).reduce((near, far) => join(near, far)))
    return { eta, lambda, phase, along, cell: crystalAt(phase, home), halves, incident, links, ends }
  }
}
