// Vector operations on arrays from an `Arena`.
import * as kernels from './vector.wasm'

export function dot(x: Float64Array, y: Float64Array): number {
  return kernels.dot(x.length, x, y)
}

export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x))
}

/** y += factor · x. */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  kernels.combine(y.length, factor, x, 1, y)
}

/** y = factor · y + x. */
export function scaleThenAdd(y: Float64Array, factor: number, x: Float64Array): void {
  kernels.combine(y.length, 1, x, factor, y)
}

/** y = factor · y. */
export function scale(y: Float64Array, factor: number): void {
  kernels.combine(y.length, 0, y, factor, y)
}
