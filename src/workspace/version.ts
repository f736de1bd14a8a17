import { version } from '../../package.json'

export { version }
export const program = `Fieldform ${version}`
