import { readDrawing } from '../import/read-drawing'
import type { Handlers } from './session'

export const importRequests: Handlers<'readDrawing'> = {
  readDrawing: (_session, { name, data, options }) => readDrawing(name, Buffer.from(data, 'base64'), options),
}
