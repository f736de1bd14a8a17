import type { Point } from './schema'

export const plus = (a: Point, b: Point): Point => [a[0] + b[0], a[1] + b[1]]
export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]]
export const times = (a: Point, factor: number): Point => [a[0] * factor, a[1] * factor]
export const inner = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1]
export const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0]
export const lengthOf = (a: Point): number => Math.sqrt(inner(a, a))
export const distance = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)

/** Two independent vectors. */
export type Basis = [Point, Point]

export function between(a: Point, b: Point, share: number): Point {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]
}

export function meanOf(points: readonly Point[]): Point {
  return times(points.reduce(plus), 1 / points.length)
}

/** The vector with these coordinates in a basis. */
export function combine(basis: Basis, coordinates: Point): Point {
  return [
    basis[0][0] * coordinates[0] + basis[1][0] * coordinates[1],
    basis[0][1] * coordinates[0] + basis[1][1] * coordinates[1],
  ]
}

export function coordinatesIn(basis: Basis, vector: Point): Point {
  const area = cross(basis[0], basis[1])
  return [cross(vector, basis[1]) / area, cross(basis[0], vector) / area]
}

/** The angle from one direction to another, anticlockwise, from −π to π. */
export function angleBetween(from: Point, to: Point): number {
  return Math.atan2(cross(from, to), inner(from, to))
}

/** The two shortest vectors that span the same lattice, anticlockwise (Lagrange's reduction). */
export function shortestBasis([first, second]: Basis): Basis {
  for (;;) {
    const overlap = inner(first, second) / inner(first, first)
    if (Math.abs(overlap) > 0.5 + 1e-9) second = minus(second, times(first, Math.round(overlap)))
    if (Math.abs(inner(first, second)) <= (0.5 + 1e-9) * inner(second, second)) break
    ;[first, second] = [second, first]
  }
  return cross(first, second) > 0 ? [first, second] : [first, times(second, -1)]
}
