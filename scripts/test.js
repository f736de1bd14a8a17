// `npm test` runs every quick check, and `npm run test:long` the published cases and the outside programs.
import { installChromiumIfMissing } from './chromium.js'
import { buildIfStale, installIfMissing, npm } from './setup.js'

const isLong = process.argv.includes('--long')
const filters = process.argv.slice(2).filter((argument) => argument !== '--long')

installIfMissing()
buildIfStale()
await installChromiumIfMissing()
if (!isLong && filters.length === 0) {
  npm(['run', 'lint'])
  npm(['run', 'types'])
}
const projects = isLong ? ['long'] : ['unit', 'browser']
npm(['exec', '--', 'vitest', 'run', ...projects.map((name) => `--project=${name}`), ...filters])
