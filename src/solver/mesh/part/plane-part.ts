// The outline of a 2D part.
import type { CrossSection } from 'manifold-3d'
import { flattenOutline, type Outline } from '@/model/geometry/arcs'
import { boxShape } from '@/model/geometry/facets'
import type { DomainShape, Point } from '@/model/geometry/schema'
import { isPlaneShape, outlinesOf, signedArea } from '@/model/geometry/shapes'
import { contourRings } from '../contours'
import { regularGrid, sampleCells } from '../grid'
import { designFunction, type DesignField, type PartDefinition } from './definition'
import { manifold, materialRegion, withRegions, type Own } from './regions'
import type { Shell } from './shells'
import { chordsForCutting, circlesOfOutline, circlesOfShape, withTrueArcs } from './true-arcs'

export interface RingShell extends Shell {
  vertices: Point[]
}

/** The spline is sampled this often along a cell, or as often as the most samples allow. */
const [samplesPerCell, mostSamples] = [4, 1e6]
/** A point of the design's outline is left out if it is within this share of a cell from its neighbours' line. */
const straightness = 0.003

/** The library rounds to 1e-8 whatever the units, so a drawing is cut at a size near 1000, by a power of two. */
export function cuttingScale(size: readonly number[]): number {
  return 2 ** Math.round(Math.log2(1000 / Math.max(...size)))
}

const magnified = (rings: Point[][], factor: number) =>
  rings.map((ring) => ring.map(([x, y]): Point => [factor * x, factor * y]))

export function sectionOf(rings: Point[][], scale: number, own: Own): CrossSection {
  return own(rings.length ? new manifold.CrossSection(magnified(rings, scale), 'NonZero') : emptySection())
}

const emptySection = () => manifold.CrossSection.square(0)

/** Each ring has the material on its left. */
function ringsOf(section: CrossSection, scale: number, own: Own): Point[][] {
  return magnified(own(section.simplify()).toPolygons(), 1 / scale).filter((ring) => ring.length >= 3)
}

function designRings(design: DesignField): Point[][] {
  const { size, cells, count } = design.grid
  const factor = Math.max(1, Math.min(samplesPerCell, Math.floor(Math.sqrt(mostSamples / count))))
  const fine = regularGrid(
    size,
    cells.map((along) => factor * along),
  )
  const values = sampleCells(fine, designFunction(design))
  return contourRings({ shape: fine.shape, values }, fine.bounds, 0)
}

export function ringShell(ring: Point[]): RingShell {
  function crossings(y: number): number[] {
    const found: number[] = []
    for (let index = 0, previous = ring.length - 1; index < ring.length; previous = index++) {
      const [from, to] = [ring[previous], ring[index]]
      if (from[1] > y !== to[1] > y)
        found.push(from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]))
    }
    return found
  }
  return { vertices: ring, measure: signedArea(ring), crossings }
}

export function planeShells(definition: PartDefinition): RingShell[] {
  const { size } = definition.domain
  const scale = cuttingScale(size)
  return withRegions((own) => {
    const ofShape = (shape: DomainShape) =>
      sectionOf(isPlaneShape(shape) ? outlinesOf(shape, chordsForCutting) : [], scale, own)
    function ofDesign(design: DesignField): CrossSection {
      const tolerance = straightness * scale * Math.min(...design.grid.spacing)
      return own(sectionOf(designRings(design), scale, own).simplify(tolerance))
    }
    const union = (sections: CrossSection[]) => manifold.CrossSection.union(sections)
    const maker = {
      union,
      box: ofShape(boxShape(size)),
      nothing: own(emptySection()),
      ofShape,
      ofDesign,
    }
    return ringsOf(materialRegion(definition, maker, own), scale, own).map(ringShell)
  })
}

export function outlinesOfShells(shells: RingShell[], { domain, kept }: PartDefinition): Outline[] {
  const circles = [...domain.shapes, ...kept].flatMap(circlesOfShape)
  return shells.map(({ vertices }) => withTrueArcs(vertices, circles))
}

/** The outlines joined with their image in the line on which the coordinate `axis` is `at`. */
export function mirroredOutlines(outlines: Outline[], axis: number, at: number): Outline[] {
  const reflected = (point: Point) => point.with(axis, 2 * at - point[axis]) as Point
  const rings = outlines.map((outline) => flattenOutline(outline, () => chordsForCutting).points)
  const circles = outlines
    .flatMap(circlesOfOutline)
    .flatMap((circle) => [circle, { ...circle, center: reflected(circle.center) }])
  const reach = rings.flat().reduce((most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y)), 0)
  const scale = cuttingScale([reach || 1])
  // Points that rounding has left just off the mirror are put on it, so that the halves weld.
  const snapped = (point: Point) =>
    Math.abs(point[axis] - at) < 1e-9 * reach ? (point.with(axis, at) as Point) : point
  const halves = rings
    .map((ring) => ring.map(snapped))
    .flatMap((ring) => [ring, ring.map(reflected).reverse()])
  return withRegions((own) =>
    ringsOf(sectionOf(halves, scale, own), scale, own).map((ring) => withTrueArcs(ring, circles)),
  )
}
