import { cross, lengthOf } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { rasterize } from '@/solver/mesh/elements/interpolate'
import { withArena } from '@/solver/numerics/heap'
import { energyShares, expandMode } from './energy'
import type { BandModel } from './model'
import { firstSelected } from './selection'

/** The samples along a square cell's side, which grow with the elements along it, and the fewest along any side. */
const samples = { fixed: 90, perElement: 3, max: 260, min: 8 }

/** A mode's periodic part on a grid over the mesh's frame, with what a caption needs. */
export type ModePicture = {
  /** Cartesian, within the zone. */
  k: Point
  /** Counted from 0. */
  band: number
  frequency: number
  velocity: Point
  shares: number[]
  counts: Point
  re: Float32Array
  im: Float32Array
}

/** `place` counts among the selected bands. Without it, the mode is the one nearest the selection's frequency. */
export function pictureMode(model: BandModel, k: Point, place?: number): ModePicture {
  const { space, rootMass } = model.operator
  const { sides } = space.mesh.frame
  const density =
    Math.min(samples.max, samples.fixed + samples.perElement * Math.sqrt(space.mesh.quads.length)) /
    Math.sqrt(cross(...sides))
  const counts = sides.map((side) => Math.max(samples.min, Math.round(density * lengthOf(side)))) as Point
  return withArena((arena) => {
    const modes = model.modesAt(arena, k)
    const offsets = modes.frequencies.map((frequency) => Math.abs(frequency - (model.selection.near ?? 0)))
    const band =
      place === undefined
        ? offsets.indexOf(Math.min(...offsets))
        : firstSelected(model.selection, modes.frequencies) + place
    const parts = expandMode(arena, model, modes, band).map((part) =>
      part.map((value, node) => value / rootMass[node]),
    )
    const [re, im] = rasterize(space, parts, counts)
    const velocity = model.pencil.groupVelocities(modes)[band]
    return {
      k,
      band,
      frequency: modes.frequencies[band],
      velocity,
      shares: energyShares(arena, model, modes, band, 1)[0],
      counts,
      re,
      im,
    }
  })
}
