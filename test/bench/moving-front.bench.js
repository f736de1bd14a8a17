import { resolve } from 'node:path'
import { runnerImport } from 'vite'

export default async function* () {
  const { module } = await runnerImport(resolve(import.meta.dirname, 'front-race.ts'), {
    resolve: { alias: { '@': resolve('src') } },
  })
  const peer = 'Plain TypeScript'
  yield {
    name: 'Front: the dumbbell, 200 × 70 × 70',
    peer,
    target: 3,
    ...module.race('front-dumbbell', 'pinch-off'),
  }
  yield { name: 'Front: the vortex, 128²', peer, ...module.race('front-vortex', 'there-and-back') }
}
