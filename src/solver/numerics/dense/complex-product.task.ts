import { defineTask } from '../parallel'
import { addAdjointProduct, addComplexProduct } from './complex-solve.wasm'
import type { Matrix } from './matrix'

/** C += factor · A B, or A B†. The steps count complex entries, and each row must be contiguous. */
export interface ComplexProduct {
  c: Matrix
  a: Matrix
  b: Matrix
  factor: number
  isAdjoint?: boolean
}

export default defineTask('complex-product', ({ c, a, b, factor, isAdjoint }: ComplexProduct) => {
  const kernel = isAdjoint ? addAdjointProduct : addComplexProduct
  kernel(c.rows, c.columns, a.columns, factor, a.data, a.rowStep, b.data, b.rowStep, c.data, c.rowStep)
})
