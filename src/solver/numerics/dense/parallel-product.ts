import { inParallel, threadCount } from '../parallel'
import productTask from './dense-product.task'
import { blockOf, multiplyInto, type Matrix } from './matrix'

/** C += factor · A B, shared among the threads by columns of C if it is large. */
export function multiplyOnThreads(c: Matrix, a: Matrix, b: Matrix, factor = 1): void {
  if (threadCount() === 1 || c.rows * c.columns * a.columns < 8e6) return multiplyInto(c, a, b, factor)
  const width = 4 * Math.ceil(c.columns / (4 * threadCount()))
  const parts: Parameters<typeof multiplyInto>[] = []
  for (let first = 0; first < c.columns; first += width) {
    const columns = Math.min(width, c.columns - first)
    parts.push([blockOf(c, 0, first, c.rows, columns), a, blockOf(b, 0, first, b.rows, columns), factor])
  }
  inParallel(productTask, parts)
}
