// Exact unions and differences of regions of the plane or of space, by the Manifold library.
import loadManifold from 'manifold-3d'
import type { DomainShape, Role } from '@/model/geometry/schema'
import type { DesignField, PartDefinition } from './definition'

// Solvers cannot wait, so the library is made ready when the first module that cuts a part is loaded.
export const manifold = await loadManifold()
manifold.setup()

/** Notes an object of the library, so that its memory is freed. */
export type Own = <Owned extends { delete(): void }>(object: Owned) => Owned

export function withRegions<Result>(work: (own: Own) => Result): Result {
  const owned: { delete(): void }[] = []
  try {
    return work((object) => {
      owned.push(object)
      return object
    })
  } finally {
    for (const object of owned) object.delete()
  }
}

interface Combinable<Region> {
  add(other: Region): Region
  subtract(other: Region): Region
  intersect(other: Region): Region
  delete(): void
}

export interface RegionMaker<Region> {
  box: Region
  nothing: Region
  union(regions: Region[]): Region
  ofShape(shape: DomainShape): Region
  ofDesign(design: DesignField): Region
}

/** The material of a definition. No surface is cut and then joined again, which would leave a seam. */
export function materialRegion<Region extends Combinable<Region>>(
  { domain: { shapes, background }, design, kept }: PartDefinition,
  { box, nothing, union, ofShape, ofDesign }: RegionMaker<Region>,
  own: Own,
): Region {
  function layered(start: Region, layers: DomainShape[], empty: Role): Region {
    // Neighbours in the list that do the same are joined first, so that a thousand holes are one cut.
    let region = start
    for (let first = 0, end = 0; first < layers.length; first = end) {
      const cuts = layers[first].role === empty
      while (end < layers.length && (layers[end].role === empty) === cuts) end++
      const drawn = own(union(layers.slice(first, end).map(ofShape)))
      region = own(cuts ? region.subtract(drawn) : region.add(own(drawn.intersect(box))))
    }
    return region
  }

  const ground = background === 'void' ? nothing : box
  if (!design) return layered(ground, shapes, 'void')
  // The shapes up to the last design shape say where the design may lie; those after it are laid over it.
  const count = shapes.findLastIndex(({ role }) => role === 'design') + 1
  const first = shapes.slice(0, count)
  const notVoid = first.filter(({ role }) => role !== 'void')
  const filling = own(union([ofDesign(design), ...kept.map(ofShape)]))
  const withSolid = own(filling.add(layered(nothing, notVoid, 'design')))
  return layered(own(withSolid.intersect(layered(ground, first, 'void'))), shapes.slice(count), 'void')
}
