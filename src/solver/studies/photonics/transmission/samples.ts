import type { Complex } from '@/model/core/complex'
import type { TransmissionInput } from '@/model/kinds/transmission/schema'
import { withArena } from '@/solver/numerics/heap'
import { blochPhases } from '@/solver/physics/scattering/band-lines'
import { floquetModes } from '@/solver/physics/scattering/maps'
import { byDoubling, byResolving, orderPowers, type Passage } from './methods'
import { byMultiscale } from './multiscale'
import { incidentWaves, stripsAt, type Slab, type Strip } from './slab'

export type Order = { order: number; T: number; R: number }

export type Answer = {
  T: number
  R: number
  orders: Order[]
  unknowns: number
  /** T by doubling, beside the multiscale method's. */
  exactT?: number
  isGrazing: boolean
  /** The Bloch phases at this angle, where a sweep of angles is to be refined. */
  phases?: Complex[]
}

/** One frequency: an answer for each angle, and the Bloch phases at the first. */
export type Sample = { frequency: number; answers: Answer[]; phases: Complex[] }

/** One frequency over its own angles, in any order, with an answer for each. */
export type AngleScan = { frequency: number; angles: number[]; answers: Answer[] }

export function passageBy(method: TransmissionInput['method'], slab: Slab, strip: Strip): Passage {
  if (method.name === 'multiscale') return byMultiscale(slab, strip, method)
  return (method.name === 'resolved' ? byResolving : byDoubling)(slab, strip)
}

const sumValues = (values: number[]) => values.reduce((sum, value) => sum + value, 0)

export function sampleAt(
  slab: Slab,
  frequency: number,
  angles: number[],
  phasesAt: 'none' | 'first' | 'each',
  method = slab.input.method,
): Sample {
  return withArena((arena) => {
    const buildStrip = stripsAt(arena, slab, frequency)
    let phases: Complex[] = []
    const answers = angles.map((angle, place): Answer => {
      const lightings = incidentWaves(slab, frequency, angle)
      let ownPhases: Complex[] = []
      const orders = new Map<number, Order>()
      let [arriving, exact, unknowns, isGrazing] = [0, 0, 0, false]
      lightings.forEach((lighting, index) =>
        withArena((scratch) => {
          const strip = buildStrip(scratch, lighting)
          const passage = passageBy(method, slab, strip)
          const powers = orderPowers(strip, passage)
          arriving += powers.arriving
          unknowns = Math.max(unknowns, passage.unknowns)
          strip.halves[0].orders.forEach((order, i) => {
            isGrazing ||= strip.halves.some(({ normals }) => Math.hypot(...normals[i]) < 1e-3 * frequency)
            if (strip.halves.every(({ normals }) => normals[i][0] === 0)) return
            const { T = 0, R = 0 } = orders.get(order) ?? {}
            orders.set(order, { order, T: T + powers.transmitted[i], R: R + powers.reflected[i] })
          })
          if (method.name === 'multiscale')
            exact += sumValues(orderPowers(strip, byDoubling(slab, strip)).transmitted)
          const wantsPhases = phasesAt === 'each' || (phasesAt === 'first' && place === 0)
          if (wantsPhases && index === lightings.length >> 1)
            ownPhases = blochPhases(floquetModes(strip.cell, false).multipliers, 12)
        }),
      )
      if (place === 0) phases = ownPhases
      const shares = [...orders.values()]
        .map(({ order, T, R }) => ({ order, T: T / arriving, R: R / arriving }))
        .sort((a, b) => a.order - b.order)
      const [T, R] = [sumValues(shares.map((share) => share.T)), sumValues(shares.map((share) => share.R))]
      if (!Number.isFinite(T + R))
        throw new Error(
          `The slab has no steady field at frequency ${frequency} and angle ${angle}°. Move either a little.`,
        )
      return {
        T,
        R,
        orders: shares,
        unknowns,
        isGrazing,
        ...(phasesAt === 'each' && { phases: ownPhases }),
        ...(method.name === 'multiscale' && { exactT: exact / arriving }),
      }
    })
    return { frequency, answers, phases }
  })
}
