import { defineTask } from '../parallel'
import { convolveRows } from './stencil.wasm'

export default defineTask('convolve', (rows: Parameters<typeof convolveRows>) => convolveRows(...rows))
