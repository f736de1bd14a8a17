// What the tests of the studies of periodic media share.
import { expect } from 'vitest'
import { finish } from '@/solver/generators'
import { prepare, projectOf, solveStudy } from '../../../support/solve'
import { expectNear } from '../quasiperiodic/studies'

export const rods = {
  type: 'cell',
  lattice: 'square',
  shapes: [{ type: 'circle', center: [0, 0], radius: 0.3, epsilon: 8.9 }],
}

export const box = (size, ...holes) => ({
  type: 'domain',
  size,
  shapes: holes.map((hole) => ({ type: 'rectangle', role: 'void', ...hole })),
})

export const squareHole = box([1, 1], { center: [0.5, 0.5], size: [0.5, 0.5] })

export const slabStudy = (keys) => ({ kind: 'transmission', geometry: 'g', field: { count: 1 }, ...keys })

export const slab = (keys, cell = rods) => solveStudy(slabStudy(keys), cell)

/** A guide of one block. */
export function guideStudy({ count, index, ...keys }) {
  const block = { geometry: 'g', count, ...(index && { index }) }
  return { kind: 'waveguide', blocks: [block], findStopBands: false, ...keys }
}

export const guide = (keys, cell = box([1, 1])) => solveStudy(guideStudy(keys), cell)

/** Two nested lists of numbers agree. */
export function expectAllNear(values, expected, tolerance) {
  const [found, wanted] = [values, expected].map((list) => [list].flat(3))
  expect(found).toHaveLength(wanted.length)
  found.forEach((value, i) => expectNear(value, wanted[i], tolerance))
}

export async function expectRefusal(project, field, cause) {
  const error = await prepare(project).then(
    () => undefined,
    (thrown) => thrown,
  )
  expect(error?.problems).toMatchObject([
    {
      field: expect.stringContaining(field),
      problem: expect.stringMatching(cause),
      remedy: expect.stringMatching(/\w/),
    },
  ])
}

/** A run that is stopped at its first checkpoint and resumed has the results of an unbroken one. */
export async function expectResumable(study, geometry, result) {
  const { solver, input } = await prepare(projectOf(study, geometry))
  const running = solver.solve(input, {})
  let progress
  do progress = running.next().value
  while (!progress.checkpoint)
  expect(progress.fraction).toBeLessThan(0.6)
  expect(progress.preview().length).toBeGreaterThan(0)
  expect(progress.snapshot().figures.length).toBeGreaterThan(0)
  const resume = structuredClone(progress.checkpoint())
  const unbroken = finish(running)
  expectAllNear(finish(solver.solve(input, { resume })).results[result], unbroken.results[result], 1e-12)
}

/**
 * The power that passes uniform layers, given as [thickness, ε], between two half-spaces, by Abelès's matrices.
 */
export function layeredTransmission({ layers, frequency, angle, polarization, below = 1, above = 1 }) {
  const k = 2 * Math.PI * frequency
  const along = k * Math.sqrt(below) * Math.sin((angle * Math.PI) / 180)
  const normalOf = (epsilon) => Math.sqrt(k * k * epsilon - along ** 2)
  const admittanceOf = (epsilon) => normalOf(epsilon) / (polarization === 'TE' ? epsilon : 1)
  let [a, b, c, d] = [1, 0, 0, 1]
  for (const [thickness, epsilon] of layers) {
    const [cos, sin] = [Math.cos, Math.sin].map((part) => part(normalOf(epsilon) * thickness))
    const y = admittanceOf(epsilon)
    ;[a, b, c, d] = [
      cos * a + (sin / y) * c,
      cos * b + (sin / y) * d,
      cos * c - y * sin * a,
      cos * d - y * sin * b,
    ]
  }
  const [first, last] = [below, above].map(admittanceOf)
  return (4 * first * last) / ((last * a + first * d) ** 2 + (first * last * b - c) ** 2)
}
