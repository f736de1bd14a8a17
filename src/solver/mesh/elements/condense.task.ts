import { defineTask } from '../../numerics/parallel'
import { condense } from './condense.wasm'

export default defineTask('condense', (work: Parameters<typeof condense>) => condense(...work))
