import { inParallel, threadCount } from '../parallel'
import complexProductTask, { type ComplexProduct } from './complex-product.task'
import productTask from './dense-product.task'
import { blockOf, multiplyInto, type Matrix } from './matrix'

/** A product with fewer real multiplications than this is over before the threads have woken. */
const leastSharedWork = 8e6

/** For each thread, the first of its columns and their count, in whole tiles of four. */
function columnShares(columns: number): { first: number; count: number }[] {
  const width = 4 * Math.ceil(columns / (4 * threadCount()))
  return Array.from({ length: Math.ceil(columns / width) }, (_, share) => ({
    first: share * width,
    count: Math.min(width, columns - share * width),
  }))
}

/** C += factor · A B, shared among the threads by columns of C if it is large. */
export function multiplyOnThreads(c: Matrix, a: Matrix, b: Matrix, factor = 1): void {
  if (threadCount() === 1 || c.rows * c.columns * a.columns < leastSharedWork)
    return multiplyInto(c, a, b, factor)
  const parts = columnShares(c.columns).map(({ first, count }): Parameters<typeof multiplyInto> => [
    blockOf(c, 0, first, c.rows, count),
    a,
    blockOf(b, 0, first, b.rows, count),
    factor,
  ])
  inParallel(productTask, parts)
}

/** The same for complex matrices. */
export function multiplyComplexOnThreads(product: ComplexProduct): void {
  const { c, a, b, isAdjoint } = product
  if (threadCount() === 1 || 4 * c.rows * c.columns * a.columns < leastSharedWork)
    return complexProductTask.run(product)
  const parts = columnShares(c.columns).map(({ first, count }) => ({
    ...product,
    c: { ...c, columns: count, data: c.data.subarray(2 * first) },
    b: isAdjoint
      ? { ...b, rows: count, data: b.data.subarray(2 * first * b.rowStep) }
      : { ...b, columns: count, data: b.data.subarray(2 * first) },
  }))
  inParallel(complexProductTask, parts)
}
