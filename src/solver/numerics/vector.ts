// Vector operations on arrays from an `Arena`.
import type { Doubles } from './arena-arrays'
import * as kernels from './vector.wasm'

export function dot(x: Doubles, y: Doubles): number {
  return kernels.dot(x.length, x, y)
}

export function norm(x: Doubles): number {
  return Math.sqrt(dot(x, x))
}

/** y += factor · x. */
export function addScaled(y: Doubles, factor: number, x: Doubles): void {
  kernels.combine(y.length, factor, x, 1, y)
}

/** y = factor · y + x. */
export function scaleThenAdd(y: Doubles, factor: number, x: Doubles): void {
  kernels.combine(y.length, 1, x, factor, y)
}

/** y = factor · y. */
export function scale(y: Doubles, factor: number): void {
  kernels.combine(y.length, 0, y, factor, y)
}
