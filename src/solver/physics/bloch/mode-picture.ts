import { cross, lengthOf } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { rasterize } from '@/solver/mesh/elements/interpolate'
import { withArena } from '@/solver/numerics/heap'
import { energyShares, expandMode } from './energy'
import type { BandModel } from './model'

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
export function pictureOf(model: BandModel, k: Point, place?: number): ModePicture {
  const { space, rootMass } = model.operator
  const { sides } = space.mesh.frame
  const density = Math.min(260, 90 + 3 * Math.sqrt(space.mesh.quads.length)) / Math.sqrt(cross(...sides))
  const counts = sides.map((side) => Math.max(8, Math.round(density * lengthOf(side)))) as Point
  return withArena((arena) => {
    const modes = model.modesAt(arena, k)
    const offsets = modes.frequencies.map((frequency) => Math.abs(frequency - (model.selection.near ?? 0)))
    const band =
      place === undefined ? offsets.indexOf(Math.min(...offsets)) : model.firstOf(modes.frequencies) + place
    const parts = expandMode(arena, model, modes, band).map((part) =>
      part.map((value, node) => value / rootMass[node]),
    )
    const [re, im] = rasterize(space, parts, counts)
    const velocity = model.pencil.velocitiesOf(modes)[band]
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
