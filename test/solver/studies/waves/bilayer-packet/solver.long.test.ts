import { it } from 'vitest'
import { expectNear, expectWithin, resultsOf } from '../../../physics/quasiperiodic/studies'

async function rootMeanSquareError(steps) {
  let sum = 0
  for (let seed = 0; seed < 10; seed++) {
    const keys = { method: { name: 'random-batch', step: 1 / steps, seed }, snapshots: 1 }
    sum += (await resultsOf('bilayer-schemes', 'random-batch', keys)).error ** 2
  }
  return Math.sqrt(sum / 10)
}

it('gives the random batch scheme the order ½', async () => {
  expectWithin(await rootMeanSquareError(400), 0.18, 0.3)
  expectNear(
    Math.log((await rootMeanSquareError(100)) / (await rootMeanSquareError(6400))) / Math.log(64),
    0.5,
    0.15,
  )
})
