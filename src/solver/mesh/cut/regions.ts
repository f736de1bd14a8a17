// Regions as they look from one cell: wholly in, wholly out, or a few smooth functions and a rule on their signs.
import { containment } from '@/model/geometry/containment'
import { patchesBetweenCreases } from '@/model/geometry/creases'
import { nearestFacet, type Facet } from '@/model/geometry/facet-tree'
import { facetNormal } from '@/model/geometry/facets'
import { levelsOf, type Level } from '@/model/geometry/levels'
import type { DomainShape } from '@/model/geometry/schema'
import { facetTreeOf } from '@/model/geometry/shape-surface'
import { dot, magnitude, type Vector } from '@/model/geometry/space'

/** Of a point with three entries. Near its zero it is about a length. */
export type LevelFunction = (point: ArrayLike<number>) => number

export interface Crossing {
  functions: LevelFunction[]
  /** Whether the region holds the points where just the functions of the set bits are negative, such as `example`. */
  holds(signs: number, example: ArrayLike<number>): boolean
}

/** A box by its centre and its half sides, with three entries each; in 2D the last are 0. */
export interface Window {
  centre: Vector
  half: Vector
}

/** True if the region holds all of the window, and false if none. A face that only touches the window crosses it. */
export type Region = (window: Window) => boolean | Crossing

/** Faces closer together than this share of a cell are one. It covers coordinates that were rounded in a file. */
export const snapShare = 1e-4
/** The signs of a crossing are the bits of one integer. */
export const mostFunctions = 30
const mostPatches = 12

export function levelRegion(levels: Level[]): Region {
  return ({ centre, half }) => {
    const radius = magnitude(half)
    const functions: LevelFunction[] = []
    for (const { valueAt, flat } of levels) {
      const extent = flat
        ? Math.abs(flat[0]) * half[0] + Math.abs(flat[1]) * half[1] + Math.abs(flat[2]) * half[2]
        : radius
      const reach = extent + 2 * snapShare * radius
      const value = valueAt(centre)
      if (value > reach) return false
      if (value >= -reach) functions.push(valueAt)
    }
    const all = 2 ** functions.length - 1
    return all === 0 || { functions, holds: (signs) => signs === all }
  }
}

/** The height over the nearest facet, which carries a smooth patch on past its edges. */
function patchFunction(facets: Facet[]): LevelFunction {
  const [first] = facets
  const isFlat = facets.every(({ normal }) => dot(normal, first.normal) > 1 - 1e-10)
  const isOnePlane =
    isFlat && facets.every(({ offset }) => Math.abs(offset - first.offset) <= 1e-6 * Math.abs(offset))
  return isOnePlane
    ? (point) => first.heightOf(point)
    : (point) => nearestFacet(facets, point).heightOf(point)
}

/** For each pattern of signs met on a lattice over the window, its point that is farthest from every zero. */
function clearestPoints(functions: LevelFunction[], { centre, half }: Window): Map<number, Vector> {
  const shares = [-0.97, -0.34, 0.31, 0.98]
  const points = new Map<number, Vector>()
  const clearances = new Map<number, number>()
  for (let index = 0; index < (half[2] ? 64 : 16); index++) {
    const point = centre.map((middle, axis) => middle + half[axis] * shares[(index >> (2 * axis)) & 3])
    const values = functions.map((valueAt) => valueAt(point))
    const signs = values.reduce((bits, value, bit) => bits | (Number(value < 0) << bit), 0)
    const clearance = Math.min(...values.map(Math.abs))
    if (clearance <= (clearances.get(signs) ?? 0)) continue
    clearances.set(signs, clearance)
    points.set(signs, point)
  }
  return points
}

/** One function for all of a tangle: its outline is then only as sharp as a sub-cell. */
export function blurredCrossing(holds: (point: ArrayLike<number>) => boolean, { half }: Window): Crossing {
  return { functions: [(point) => (holds(point) ? -half[0] : half[0])], holds: (signs) => signs === 1 }
}

/**
 * Each smooth patch near the window is a function of its own, so that edges stay sharp. Between their zeros the
 * shape is either present or not, which one test of a point tells.
 */
function facetedRegion(shape: DomainShape, size: Vector): Region {
  const { facets, tree } = facetTreeOf(shape, size)
  const patches = patchesBetweenCreases(facets, facetNormal)
  const contains = containment(shape)
  const holdsPoint = (point: ArrayLike<number>) => contains(point[0], point[1], point[2])
  return (window) => {
    const groups = new Map<number, Facet[]>()
    for (const facet of tree.near(window.centre, 1.01 * magnitude(window.half))) {
      const patch = patches[facet.index]
      if (!groups.has(patch)) groups.set(patch, [])
      groups.get(patch)!.push(facet)
    }
    if (groups.size === 0) return holdsPoint(window.centre)
    if (groups.size > mostPatches) return blurredCrossing(holdsPoint, window)
    const functions = [...groups.values()].map(patchFunction)
    if (functions.length === 1) return { functions, holds: (signs) => signs === 1 }
    const answers = new Map<number, boolean>()
    let clearest: Map<number, Vector> | undefined
    function holds(signs: number, example: ArrayLike<number>): boolean {
      clearest ??= clearestPoints(functions, window)
      if (!answers.has(signs)) answers.set(signs, holdsPoint(clearest.get(signs) ?? example))
      return answers.get(signs)!
    }
    return { functions, holds }
  }
}

export function shapeRegion(shape: DomainShape, size: Vector): Region {
  const levels = levelsOf(shape)
  return levels ? levelRegion(levels) : facetedRegion(shape, size)
}
