import { defineTask } from '../parallel'
import { multiplyInto } from './matrix'

export default defineTask('dense-product', (work: Parameters<typeof multiplyInto>) => multiplyInto(...work))
