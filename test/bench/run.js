// `npm run bench [-- NAME...]` runs each `NAME.bench.js` here. Its default export is an async generator of rows:
// { name, seconds, peer, peerSeconds, target, note }, where the target is the least wanted peerSeconds / seconds.
// A row without a peer only records its figures.
import { readdirSync } from 'node:fs'
import { cpus } from 'node:os'
import { setFlagsFromString } from 'node:v8'
import { engineFlags } from '../support/engine.js'

engineFlags.forEach((flag) => setFlagsFromString(flag))

const wanted = process.argv.slice(2)
const names = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.bench.js'))
  .map((file) => file.replace('.bench.js', ''))
  .filter((name) => wanted.length === 0 || wanted.includes(name))

const rounded = (value) => Number(value.toPrecision(3))
const time = (seconds) => (seconds === undefined ? '' : `${rounded(seconds)} s`)
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`)

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`)
printRow(['Case', 'Fieldform', 'Peer', 'Its time', 'Ratio', 'Target', 'Notes'])
printRow(Array(7).fill('---'))
for (const name of names) {
  const { default: rows } = await import(`./${name}.bench.js`)
  for await (const row of rows()) {
    const ratio = row.peerSeconds === undefined ? '' : rounded(row.peerSeconds / row.seconds)
    const target = row.target ? `${rounded(row.target)}, ${ratio >= row.target ? 'met' : 'missed'}` : ''
    printRow([
      row.name,
      time(row.seconds),
      row.peer ?? '',
      time(row.peerSeconds),
      ratio,
      target,
      row.note ?? '',
    ])
  }
}
