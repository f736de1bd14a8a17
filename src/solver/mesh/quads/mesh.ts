import type { Point } from '@/model/geometry/schema'
import type { Arc } from './curves'
import type { Frame } from './drawing'

export interface Quad {
  /** Anticlockwise. They are the images of (−1, −1), (1, −1), (1, 1) and (−1, 1). */
  vertices: number[]
  /** Edge i runs from vertex i to the next, and is straight where it has no arc. */
  arcs: (Arc | undefined)[]
  region: number
}

/** Curved quadrilaterals that meet edge to edge. Opposite edges of a periodic frame have vertices of their own. */
export interface QuadMesh {
  frame: Frame
  points: Point[]
  quads: Quad[]
  /** The vertices at which an interface bends or branches, where fields may be singular. */
  corners: Set<number>
}

/** The numbers that `mapQuad` writes for one point: x, y, ∂x/∂ξ, ∂y/∂ξ, ∂x/∂η, ∂y/∂η. */
export const mapLength = 6

/**
 * The Gordon–Hall map of a quadrilateral at (ξ, η) in [−1, 1]²: the bilinear map of its vertices, plus each
 * arc's bulge over its chord, fading linearly toward the opposite edge. Returns the Jacobian.
 */
export function mapQuad(points: Point[], quad: Quad, xi: number, eta: number, out: Float64Array): number {
  const s = (1 + xi) / 2
  const t = (1 + eta) / 2
  for (let axis = 0; axis < 2; axis++) {
    const first = points[quad.vertices[0]][axis]
    const across = points[quad.vertices[1]][axis] - first
    const up = points[quad.vertices[3]][axis] - first
    const twist = points[quad.vertices[2]][axis] - first - across - up
    out[axis] = first + s * across + t * up + s * t * twist
    out[2 + axis] = (across + t * twist) / 2
    out[4 + axis] = (up + s * twist) / 2
  }
  if (quad.arcs[0]) addBulge(quad.arcs[0], s, 1 - t, 1, -1, 2, out)
  if (quad.arcs[1]) addBulge(quad.arcs[1], t, s, 1, 1, 4, out)
  if (quad.arcs[2]) addBulge(quad.arcs[2], 1 - s, t, -1, 1, 2, out)
  if (quad.arcs[3]) addBulge(quad.arcs[3], 1 - t, 1 - s, -1, -1, 4, out)
  return out[2] * out[5] - out[3] * out[4]
}

/** `along` is the place in `out` of the derivative along the edge; the signs are those of share and weight. */
function addBulge(
  arc: Arc,
  share: number,
  weight: number,
  shareSign: number,
  weightSign: number,
  along: number,
  out: Float64Array,
): void {
  // Differences of cosines and sines are written as products, which keeps tiny arcs accurate.
  const span = arc.end - arc.start
  const angle = arc.start + share * span
  const part = 2 * Math.sin((share * span) / 2)
  const whole = 2 * Math.sin(span / 2)
  const chordCos = -whole * Math.sin(arc.start + span / 2)
  const chordSin = whole * Math.cos(arc.start + span / 2)
  const bulgeCos = -part * Math.sin((arc.start + angle) / 2) - share * chordCos
  const bulgeSin = part * Math.cos((arc.start + angle) / 2) - share * chordSin
  const slopeCos = -span * Math.sin(angle) - chordCos
  const slopeSin = span * Math.cos(angle) - chordSin
  for (let axis = 0; axis < 2; axis++) {
    const first = arc.ellipse.axes[0][axis]
    const second = arc.ellipse.axes[1][axis]
    const bulge = first * bulgeCos + second * bulgeSin
    out[axis] += weight * bulge
    out[along + axis] += (shareSign * weight * (first * slopeCos + second * slopeSin)) / 2
    out[6 - along + axis] += (weightSign * bulge) / 2
  }
}

const mapped = new Float64Array(mapLength)
const samples = [-1, -0.4, 0.4, 1]

/** The least Jacobian over the greatest: 1 for a parallelogram, and 0 or less for a map that folds. */
export function jacobianRatio(points: Point[], quad: Quad): number {
  let least = Infinity
  let greatest = 0
  for (const eta of samples) {
    for (const xi of samples) {
      const jacobian = mapQuad(points, quad, xi, eta, mapped)
      least = Math.min(least, jacobian)
      greatest = Math.max(greatest, Math.abs(jacobian))
    }
  }
  return least / greatest
}

/** The sine of the worst angle between the map's grid lines: 1 for a rectangle, near 0 for a sliver. */
export function qualityOf(points: Point[], quad: Quad): number {
  let worst = 1
  for (const eta of samples) {
    for (const xi of samples) {
      const jacobian = mapQuad(points, quad, xi, eta, mapped)
      worst = Math.min(worst, jacobian / Math.hypot(mapped[2], mapped[3]) / Math.hypot(mapped[4], mapped[5]))
    }
  }
  return worst
}
