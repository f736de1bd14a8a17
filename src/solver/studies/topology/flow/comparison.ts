// The errors of Li, Wang, Yu, Xia and Kim: how far the fields at the end time are from those of a finer run.
import type { Outcome, StoredArray } from '@/model/api/result'
import type { JsonObject } from '@/model/core/json'
import { flowCells, type FlowInput } from '@/model/kinds/flow/schema'
import { flowSettings } from '@/model/kinds/flow/settings'
import { scheduleOf } from './scheme'

/** The run to compare with. On half the spacing, the step is shortened so that its error falls by four as well. */
export function finerRun(input: FlowInput): FlowInput {
  const isGrid = input.compareWith === 'finer-grid'
  const { interfaceWidth, method } = flowSettings(input)
  const step = isGrid ? method.step / (method.name === 'first-order' ? 4 : 2) : scheduleOf(input).timeStep / 2
  return {
    ...input,
    compareWith: undefined,
    cells: flowCells(input).map((count) => (isGrid ? 2 * count : count)),
    interfaceWidth,
    method: { ...input.method, step },
    maxIterations: undefined,
  }
}

/** For each component, the root mean square of a cell's value less the mean of the fine cells within it. */
function differences(coarse: StoredArray, fine: StoredArray, dimension: number): number[] {
  const [nx, ny] = fine.shape.slice(0, dimension).toReversed()
  const components = coarse.shape[dimension] ?? 1
  const ratio = fine.shape[0] / coarse.shape[0]
  const gaps = Float64Array.from(coarse.data)
  fine.data.forEach((value, index) => {
    const cell = Math.floor(index / components)
    const [i, j, k] = [cell % nx, (cell / nx) % ny, cell / (nx * ny)].map((at) => Math.floor(at / ratio))
    const owner = i + (nx / ratio) * (j + (ny / ratio) * k)
    gaps[components * owner + (index % components)] -= value / ratio ** dimension
  })
  const squares = Array<number>(components).fill(0)
  gaps.forEach((gap, index) => (squares[index % components] += gap ** 2))
  return squares.map((sum) => Math.sqrt((sum * components) / gaps.length))
}

export function fieldErrors(coarse: Outcome, fine: Outcome): JsonObject {
  const dimension = coarse.arrays!.phase.shape.length
  const errors = (name: string) => differences(coarse.arrays![name], fine.arrays![name], dimension)
  return { phase: errors('phase')[0], velocity: errors('velocity'), pressure: errors('pressure')[0] }
}
