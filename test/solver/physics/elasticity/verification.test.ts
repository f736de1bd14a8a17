// Verification by cut cells, against closed forms and against FreeFem++ on fitted quadratic triangles.
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { facetsOf } from '@/model/geometry/facets'
import { finish } from '@/solver/generators'
import { bodyOf } from '@/solver/physics/elasticity/body'
import { caseContacts } from '@/solver/physics/elasticity/contacts'
import { verifyPart } from '@/solver/physics/elasticity/verification/verify'
import { asDrawn, box, cantilever, circle, cutOut, rectangle, relativeError } from '../../../support/layouts'
import { prepare, projectOf, solveProject } from '../../../support/solve'

const material = { E: 1000, nu: 0.3 }
const shearModulus = 1000 / 2.6
const symmetry = (...axes) => axes.map((axis) => ({ at: { [axis]: 0 }, fix: axis }))
const drawn = (geometry, study) => projectOf({ ...asDrawn, material, verify: true, ...study }, geometry)
const verified = async (geometry, study) => (await solveProject(drawn(geometry, study))).results.verified

/** A quarter of a ring of radii 10 and 20 under an inner pressure of 10, in plane strain. */
function ring(nu, size = 22, cells = 18) {
  const shapes = [circle('solid', [0, 0], 20), circle('void', [0, 0], 10, 'bore')]
  return drawn(cutOut([size, size], shapes), {
    cells: [cells, cells],
    material: { E: 1000, nu, law: 'plane-strain' },
    supports: symmetry('x', 'y'),
    loads: [{ at: { on: 'bore' }, pressure: 10 }],
  })
}

/** Lamé's solution at its bore. */
function lame(nu) {
  const [radial, hoop] = [-10, 50 / 3]
  const axial = nu * (radial + hoop)
  const displacement = (10 * (hoop - nu * (radial + axial))) / 1000
  const stress = Math.hypot(radial - hoop, hoop - axial, axial - radial) / Math.SQRT2
  return { displacement, stress, compliance: 50 * Math.PI * displacement }
}

describe('in 2D', () => {
  it.each([
    [0.3, 0.01],
    [0.499, 0.04],
  ])("a ring under pressure with ν = %d has Lamé's solution", async (nu, stressTolerance) => {
    const { verified, reactions } = (await solveProject(ring(nu))).results
    const exact = lame(nu)
    expect(relativeError(verified.compliance, exact.compliance)).toBeLessThan(0.002)
    expect(relativeError(verified.maxDisplacement, exact.displacement)).toBeLessThan(0.002)
    expect(relativeError(verified.maxStress, exact.stress)).toBeLessThan(stressTolerance)
    expect(relativeError(verified.volume, (75 * Math.PI) / 22 ** 2)).toBeLessThan(0.001)
    for (const found of [reactions, verified.reactions])
      expect(found.flat()).toEqual([-100, 0, 0, -100].map((force) => expect.closeTo(force, 0)))
  })

  it("the ring's stress stays within 1 % wherever the grid falls, at 8 cells on the radius", async () => {
    const sizes = fc.double({ min: 20.5, max: 22.5, noNaN: true })
    const property = fc.asyncProperty(sizes, async (size) => {
      const { verified } = (await solveProject(ring(0.3, size))).results
      expect(relativeError(verified.maxStress, lame(0.3).stress)).toBeLessThan(0.01)
    })
    await fc.assert(property, { seed: 1, numRuns: 8 })
  })

  it('a hole of half the width of a plate raises its stress 4.349 times, and the peak settles', async () => {
    const results = await verified(box([12, 4], [circle('void', [0, 0], 2)]), {
      cells: [48, 16],
      supports: symmetry('x', 'y'),
      loads: [{ at: { x: 12 }, force: [4, 0] }],
    })
    expect(relativeError(results.maxStress, 4.349)).toBeLessThan(0.015)
    expect(results.maxStressAt).toEqual([expect.closeTo(0, 0), expect.closeTo(2, 1)])
    expect(results.peakSettled).toBe(true)
  })

  it('a lug, drawn as an outline with an arc, carries a bearing load', async () => {
    const points = [
      [0, 0],
      [40, 0],
      [40, 24],
      [0, 24],
    ]
    const outline = { type: 'polygon', points, bulges: [0, 1, 0, 0], role: 'design' }
    const results = await verified(cutOut([54, 24], [outline, circle('void', [40, 12], 6, 'bore')]), {
      cellSize: 0.75,
      material: { ...material, thickness: 2 },
      supports: [...symmetry('x'), { at: { x: 0, y: 0 }, fix: 'y' }],
      loads: [{ at: { on: 'bore' }, force: [100, 0], bearing: true }],
    })
    expect(relativeError(results.compliance, 19.168)).toBeLessThan(0.003)
    expect(relativeError(results.maxStress, 13.27)).toBeLessThan(0.03)
  })

  it('a twisted ring has c = M² (1/a² − 1/b²) / 4πGt', async () => {
    const shapes = [circle('solid', [22, 22], 20, 'rim'), circle('void', [22, 22], 10, 'bore')]
    const results = await verified(cutOut([44, 44], shapes), {
      cellSize: 1,
      supports: [{ at: { on: 'rim' } }],
      loads: [{ at: { on: 'bore' }, moment: 1000 }],
    })
    const exact = (1e6 * (1 / 100 - 1 / 400)) / (4 * Math.PI * shearModulus)
    expect(relativeError(results.compliance, exact)).toBeLessThan(0.003)
  })

  it('a link turns on its two pins, which share the load by statics', async () => {
    const holes = [
      circle('void', [10, 10], 5, 'left'),
      circle('void', [70, 10], 5, 'right'),
      circle('void', [30, 10], 4, 'hook'),
    ]
    const results = await verified(box([80, 20], holes), {
      cellSize: 1,
      supports: ['left', 'right'].map((on) => ({ at: { on }, fix: 'normal' })),
      loads: [{ at: { on: 'hook' }, force: [0, -30] }],
    })
    expect(relativeError(results.compliance, 6.328)).toBeLessThan(0.005)
    expect(results.reactions.map(([, y]) => y)).toEqual([expect.closeTo(20, 1), expect.closeTo(10, 1)])
  })

  it('a slanted bar that slides on two faces and is pressed on a third has uniform stress', async () => {
    const bar = { ...rectangle('design', [15, 12], [24, 6]), angle: 30, name: 'bar' }
    const results = await verified(cutOut([30, 24], [bar]), {
      cellSize: 1,
      supports: ['left', 'bottom'].map((face) => ({ at: { on: 'bar', face }, fix: 'normal' })),
      loads: [{ at: { on: 'bar', face: 'right' }, pressure: 5 }],
    })
    expect(relativeError(results.compliance, (25 * 24 * 6) / 1000)).toBeLessThan(0.002)
    expect(relativeError(results.maxStress, 5)).toBeLessThan(0.01)
  })

  it('a peak in a sharp inner corner is not said to have settled', async () => {
    const shapes = [rectangle('void', [28, 28], [24, 24])]
    const study = {
      cellSize: 1,
      supports: [
        { at: { y: 40 }, fix: 'y' },
        { at: { x: 0, y: 40 }, fix: 'x' },
      ],
      loads: [{ at: { x: 40 }, force: [0, -1] }],
    }
    const { results, warnings } = await solveProject(drawn(box([40, 40], shapes), study))
    expect(results.verified.peakSettled).toBe(false)
    expect(warnings.join()).toMatch(/has not converged.* at \(1[56][.\d]*, 1[56].*fillet/)
  })

  it('an optimized part is a little stiffer than its staircase, and holds the same material', async () => {
    const loads = [{ at: { x: 40, y: [8, 12] }, force: [0, -1], pad: true }]
    const method = { name: 'density', radius: 2.5 }
    const study = {
      cellSize: 1,
      loads,
      method,
      verify: true,
      material: { density: 2, yield: 3, thickness: 4 },
    }
    const { verified, sharp, part } = (await solveProject(cantilever([40, 20], study))).results
    expect(verified.compliance / sharp.compliance).toBeGreaterThan(0.93)
    expect(verified.compliance / sharp.compliance).toBeLessThan(1.01)
    expect(verified.volume).toBeCloseTo(part.volume, 3)
    expect(verified.mass).toBeCloseTo(2 * 4 * 800 * verified.volume, 6)
    expect(verified.safetyFactor).toBeCloseTo(3 / verified.maxStress, 9)
  })
})

describe('in 3D', () => {
  it("an eighth of a hollow ball has Lamé's solution", async () => {
    const ball = (role, radius, name) => ({ type: 'sphere', center: [0, 0, 0], radius, role, name })
    const results = await verified(cutOut([21, 21, 21], [ball('design', 20), ball('void', 10, 'inside')]), {
      cells: [9, 9, 9],
      supports: symmetry('x', 'y', 'z'),
      loads: [{ at: { on: 'inside' }, pressure: 7 }],
    })
    // At the inner face σ_r = −7 and σ_θ = 5.
    const displacement = (10 * (0.7 * 5 + 0.3 * 7)) / 1000
    expect(relativeError(results.compliance, 7 * 50 * Math.PI * displacement)).toBeLessThan(0.005)
    expect(relativeError(results.maxStress, 12)).toBeLessThan(0.04)
  })

  it('a shaft has c = M²L / GJ and the stress √3 MR / J', async () => {
    const shaft = { type: 'cylinder', center: [6, 6, 3], radius: 5, role: 'design' }
    const results = await verified(cutOut([12, 12, 6], [shaft]), {
      cells: [10, 10, 5],
      supports: [{ at: { z: 0 } }],
      loads: [{ at: { z: 6 }, moment: [0, 0, 1000] }],
    })
    const polar = (Math.PI * 5 ** 4) / 2
    expect(relativeError(results.compliance, 6e6 / (shearModulus * polar))).toBeLessThan(0.01)
    expect(relativeError(results.maxStress, (Math.sqrt(3) * 5000) / polar)).toBeLessThan(0.04)
  })

  const turned = { type: 'box', center: [7, 7, 7], size: [10, 5, 4], rotation: [10, 20, 30], role: 'design' }
  const sides = ['left', 'bottom', 'back', 'right']
  function asImported(shape) {
    const { positions, corners, faces } = facetsOf(shape, [14, 14, 14])
    return {
      type: 'surface',
      vertices: positions,
      triangles: corners,
      faces: faces.map((face) => [...sides, 'top', 'front'].indexOf(face)),
      role: 'design',
    }
  }

  it.each([
    ['box', () => turned, sides],
    ['imported surface', () => asImported(turned), [0, 1, 2, 3]],
  ])('a turned %s on three slides has uniform stress', async (_, shape, faces) => {
    const results = await verified(cutOut([14, 14, 14], [{ ...shape(), name: 'bar' }]), {
      cellSize: 1.4,
      supports: faces.slice(0, 3).map((face) => ({ at: { on: 'bar', face }, fix: 'normal' })),
      loads: [{ at: { on: 'bar', face: faces[3] }, pressure: 5 }],
    })
    expect(relativeError(results.volume, 200 / 14 ** 3)).toBeLessThan(0.005)
    expect(relativeError(results.compliance, (25 * 200) / 1000)).toBeLessThan(0.01)
    expect(relativeError(results.maxStress, 5)).toBeLessThan(0.05)
  })

  it('an extruded wedge is pressed evenly', async () => {
    const points = [
      [0, 0],
      [7, 0],
      [0, 5],
    ]
    const wedge = { type: 'extrusion', points, range: [0, 3], role: 'design', name: 'wedge' }
    const results = await verified(cutOut([8, 6, 4], [wedge]), {
      cellSize: 1,
      supports: symmetry('x', 'y', 'z'),
      loads: [{ at: { on: 'wedge', face: 1 }, pressure: 5 }],
    })
    // σx = σy = −5, and σz = 0.
    expect(relativeError(results.compliance, (2 * 25 * 0.7 * 52.5) / 1000)).toBeLessThan(0.01)
    expect(relativeError(results.maxStress, 5)).toBeLessThan(0.02)
  })
})

it('coarsens its grid to stay within the memory that it is given', async () => {
  const { input } = await prepare(ring(0.3, 22, 44))
  const definition = { domain: input.geometry, kept: [] }
  const task = { definition, input, grid: bodyOf(input).grid, cases: caseContacts(input), bytes: 5e6 }
  const { refinement, fine } = finish(verifyPart(task))
  expect(refinement).toBeLessThan(0.6)
  expect(relativeError(fine.works[0], lame(0.3).compliance)).toBeLessThan(0.002)
})

it('leaves the unverified design to a run that is cancelled during verification', async () => {
  const { solver, input } = await prepare(ring(0.3))
  const running = solver.solve(input, {})
  let progress
  do progress = running.next().value
  while (!progress.message.startsWith('Verifying'))
  const { results, parts } = progress.snapshot()
  running.return()
  expect(results).not.toHaveProperty('verified')
  expect(parts[0].shape.outlines).toHaveLength(1)
})
