import fc from 'fast-check'
import Reference from 'fft.js'
import { afterEach, expect, it } from 'vitest'
import { ComplexFft, fastLength, RealFft, sizeOf } from '@/solver/numerics/fft/fft'
import { Arena } from '@/solver/numerics/heap'
import { useThreadPool } from '@/solver/numerics/parallel'
import { seededRandom } from '@/solver/numerics/random'

const arena = new Arena()
const random = seededRandom(1)
const noise = (length) => arena.doubles(length).map(() => random() - 0.5)
const distance = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0)
afterEach(() => {
  arena.dispose()
  useThreadPool(undefined)
})

/** The defining sum, one axis at a time. */
function plainSum(values, shape) {
  return shape.reduce((input, length, axis) => {
    const inner = sizeOf(shape.slice(axis + 1))
    const output = new Float64Array(input.length)
    for (let entry = 0; entry < input.length / 2; entry++) {
      const k = Math.floor(entry / inner) % length
      for (let j = 0; j < length; j++) {
        const angle = (-2 * Math.PI * ((j * k) % length)) / length
        const from = 2 * (entry + (j - k) * inner)
        output[2 * entry] += (input[from] * Math.cos(angle) - input[from + 1] * Math.sin(angle)) / length
        output[2 * entry + 1] += (input[from] * Math.sin(angle) + input[from + 1] * Math.cos(angle)) / length
      }
    }
    return output
  }, values)
}

function checkComplex(shape, batch) {
  const values = arena.doubles(noise(2 * batch * sizeOf(shape)))
  const spectrum = arena.doubles(values.length)
  const fft = new ComplexFft(arena, shape, batch)
  fft.forward(values, spectrum)
  expect(distance(spectrum, plainSum(values, shape))).toBeLessThan(1e-14)
  fft.inverse(spectrum)
  expect(distance(spectrum, values)).toBeLessThan(1e-13)
}

function checkReal(shape, batch) {
  const fft = new RealFft(arena, shape, batch)
  const values = arena.doubles(noise(batch * fft.size))
  const spectrum = arena.doubles(2 * batch * fft.spectrumSize)
  const full = arena.doubles(2 * values.length)
  values.forEach((value, i) => (full[2 * i] = value))
  new ComplexFft(arena, shape, batch).forward(full)
  const half = full.filter((_, i) => (i >> 1) % shape.at(-1) <= shape.at(-1) / 2)
  fft.forward(values, spectrum)
  const back = arena.doubles(values.length)
  fft.inverse(spectrum, back)
  expect(distance(spectrum, half)).toBeLessThan(1e-14)
  expect(distance(back, values)).toBeLessThan(1e-13)
}

it('equals the plain sum at every length to 100, and at lengths with large primes', () => {
  for (const length of [...Array.from({ length: 100 }, (_, i) => i + 1), 343, 801, 1009]) {
    checkComplex([length], 1)
    checkReal([length], 3)
  }
})

it('equals the plain sum for any shape of up to six axes, in batches', () => {
  const shapes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 6 })
  const property = fc.property(
    shapes.filter((shape) => sizeOf(shape) < 5000),
    fc.integer({ min: 1, max: 3 }),
    (shape, batch) => {
      checkComplex(shape, batch)
      checkReal(shape, batch)
    },
  )
  fc.assert(property, { seed: 1, numRuns: 60 })
})

it('agrees with fft.js on a long line', () => {
  const values = arena.doubles(noise(2 * 65536))
  const expected = new Float64Array(values.length)
  new Reference(65536).transform(expected, values)
  new ComplexFft(arena, [65536]).forward(values, values, 1)
  expect(distance(values, expected)).toBeLessThan(1e-11)
})

it('gives the same bits when a large array is split among threads', () => {
  const shape = [6, 45, 38, 50]
  const fft = new RealFft(arena, shape)
  const values = arena.doubles(noise(fft.size))
  const [alone, shared] = [0, 1].map(() => arena.doubles(2 * fft.spectrumSize))
  fft.forward(values, alone)
  useThreadPool({ size: 3, map: (task, inputs) => inputs.toReversed().map(task.run) })
  fft.forward(values, shared)
  expect(distance(alone, shared)).toBe(0)
  checkReal(shape, 1)
  checkComplex([5, 20, 24, 25, 3], 1)
})

it('finds the next fast length', () => {
  expect([1, 7, 13, 38, 97].map(fastLength)).toEqual([2, 8, 16, 40, 100])
})
