import { productScratch } from '../../numerics/dense/matrix'
import { defineTask } from '../../numerics/parallel'
import { substituteInteriors } from './condense.wasm'

type Work = Parameters<typeof substituteInteriors> extends [...infer Leading, Float64Array] ? Leading : never

/** The product's scratch belongs to the thread that runs the task. */
export default defineTask('interiors', (work: Work) => substituteInteriors(...work, productScratch()))
