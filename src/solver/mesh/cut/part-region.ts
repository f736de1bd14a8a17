// The material of a part, at a point and in a cell.
import { containment, roleFunction } from '@/model/geometry/containment'
import { boxShape } from '@/model/geometry/facets'
import type { Role } from '@/model/geometry/schema'
import type { Vector } from '@/model/geometry/space'
import { designFunction, type DesignField, type PartDefinition } from '../part/definition'
import {
  blurredCrossing,
  mostFunctions,
  shapeRegion,
  type Crossing,
  type LevelFunction,
  type Region,
} from './regions'

export interface PartRegion {
  within: Region
  holds(point: Vector): boolean
}

type Rule = Crossing['holds']

/** A spline lies between the least and the greatest of the coefficients that reach a window. */
function designRegion(design: DesignField): Region {
  const { grid, coefficients } = design
  const valueAt = designFunction(design)
  const cell = Math.min(...grid.spacing)
  const crossing: Crossing = { functions: [(point) => -cell * valueAt(point)], holds: (signs) => signs === 1 }
  const [nx, ny] = grid.cells
  return ({ centre, half }) => {
    const [xs, ys, zs = [0, 0]] = grid.cells.map((count, axis) =>
      [-1, 1].map((side) => {
        const index = Math.floor((centre[axis] + 0.999 * side * half[axis]) / grid.spacing[axis]) + side
        return Math.max(0, Math.min(count - 1, index))
      }),
    )
    let [hasMaterial, hasVoid] = [false, false]
    for (let k = zs[0]; k <= zs[1]; k++) {
      for (let j = ys[0]; j <= ys[1]; j++) {
        for (let i = xs[0]; i <= xs[1]; i++) {
          if (coefficients[i + nx * (j + ny * k)] > 0) hasMaterial = true
          else hasVoid = true
        }
      }
    }
    return hasMaterial && hasVoid ? crossing : hasMaterial
  }
}

/** Adds a crossing's functions to a list, and gives its rule on the signs of that whole list. */
function appended(functions: LevelFunction[], crossing: Crossing): Rule {
  const [first, mask] = [functions.length, 2 ** crossing.functions.length - 1]
  functions.push(...crossing.functions)
  return (signs, example) => crossing.holds((signs >> first) & mask, example)
}

export function partRegion({ domain, design, kept }: PartDefinition): PartRegion {
  const { size, shapes, background = 'design' } = domain
  const box = shapeRegion(boxShape(size), size)
  const topFirst = shapes
    .toReversed()
    .map((shape) => ({ role: shape.role, region: shapeRegion(shape, size) }))
  const fillings = design && [designRegion(design), ...kept.map((shape) => shapeRegion(shape, size))]
  const roleAt = roleFunction(domain)
  const designAt = design && designFunction(design)
  const keptShapes = kept.map(containment)

  function holds(point: Vector): boolean {
    const role = roleAt(point)
    if (role !== 'design' || !designAt) return role !== 'void'
    return designAt(point) > 0 || keptShapes.some((contains) => contains(point[0], point[1], point[2] ?? 0))
  }

  const within: Region = (window) => {
    const functions: LevelFunction[] = []
    const layers: { role: Role; rule: Rule }[] = []
    let ground: Role = background
    for (const { role, region } of topFirst) {
      const met = region(window)
      if (met === true) {
        ground = role
        break
      }
      if (met) layers.push({ role, rule: appended(functions, met) })
    }
    const roles = [ground, ...layers.map(({ role }) => role)]
    const met = fillings && roles.includes('design') ? fillings.map((region) => region(window)) : [true]
    const isFilled = met.includes(true)
    const fillingRules = isFilled
      ? []
      : met.flatMap((each) => (typeof each === 'object' ? [appended(functions, each)] : []))
    if (roles.every((role) => role === 'void' || (role === 'design' && !met.some(Boolean)))) return false
    const isFull = roles.every((role) => role === 'solid' || (role === 'design' && isFilled))
    const sides = box(window)
    if (isFull || sides === false) return sides
    const inBox = sides === true ? undefined : appended(functions, sides)
    if (functions.length > mostFunctions) return blurredCrossing((point) => holds(Array.from(point)), window)
    return {
      functions,
      holds(signs, example) {
        if (inBox && !inBox(signs, example)) return false
        const role = layers.find(({ rule }) => rule(signs, example))?.role ?? ground
        return role === 'design'
          ? isFilled || fillingRules.some((rule) => rule(signs, example))
          : role === 'solid'
      },
    }
  }
  return { within, holds }
}
