import { defineTask } from '@/solver/numerics/parallel'
import { applyBloch } from './bloch.wasm'

export default defineTask('bloch', (work: Parameters<typeof applyBloch>) => applyBloch(...work))
