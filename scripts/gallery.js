// `npm run gallery [-- NAME...]` runs the first study of examples, and keeps each one's picture and time.
// Without names, it takes the examples that have no picture yet.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { builtCommand, runProgram, withFiles } from '../test/support/programs.js'

const folder = 'resources/examples'
const timesFile = join(folder, 'seconds.json')
const pictureOf = (name) => join(folder, 'pictures', `${name}.png`)
const all = readdirSync(folder).flatMap((file) => /^(.*)\.fieldform$/.exec(file)?.[1] ?? [])
const wanted =
  process.argv.length > 2 ? process.argv.slice(2) : all.filter((name) => !existsSync(pictureOf(name)))

for (const name of wanted) {
  const file = join(folder, `${name}.fieldform`)
  const [{ id, kind }] = JSON.parse(readFileSync(file, 'utf8')).studies
  const seconds = withFiles({}, (results) => {
    const call = (command, ...args) =>
      runProgram(process.execPath, [
        builtCommand,
        command,
        file,
        '--study',
        id ?? kind,
        '--out',
        results,
        ...args,
      ])
    const [run] = JSON.parse(call('run', '--json', '--threads', '1').output).runs
    const { figures } = JSON.parse(readFileSync(join(run.folder, 'figures.json'), 'utf8'))
    const { name: figure } = figures.find(({ type }) => type !== 'table')
    call('export', '--figure', figure, '--bare', '--width', '320', '--height', '180', '--to', pictureOf(name))
    console.log(`${name}: ${run.status}, ${run.seconds.toFixed(1)} s`, ...run.warnings)
    return Math.max(0.1, Number(run.seconds.toPrecision(run.seconds < 10 ? 1 : 2)))
  })
  const times = { ...JSON.parse(readFileSync(timesFile, 'utf8')), [name]: seconds }
  writeFileSync(timesFile, `${JSON.stringify(times, all, 2)}\n`)
}
