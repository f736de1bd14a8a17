// The files of a structure's smooth part, measured in their bytes.
import { strFromU8, unzipSync } from 'fflate'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { arcOfSide } from '@/model/geometry/arcs'
import { facetsOf } from '@/model/geometry/facets'
import { exportResult } from '@/workspace/export/export'
import { box, cantilever, mbbBeam, rectangle } from '../../support/layouts'
import { exported, runOf } from '../../support/parts'
import { prepare } from '../../support/solve'
import { expectBore, readStl } from '../../support/stl'

const circle = (role, center, radius) => ({ type: 'circle', center, radius, role })
const cylinder = (role, center, radius, rest) => ({ type: 'cylinder', center, radius, role, ...rest })
const block = (role, center, size, rest) => ({ type: 'box', center, size, role, ...rest })
const plate = (width, height) => rectangle('solid', [width / 2, height / 2], [width, height])
const asDrawn = { start: '1', volume: 1, maxIterations: 0 }

const solidOf = async (run, options) => readStl(await exported(run, 'stl', options))

const circlesOf = (dxf) =>
  [...dxf.matchAll(/CIRCLE\n8\n0\n10\n(.*)\n20\n(.*)\n30\n0\n40\n(.*)/g)].map((match) =>
    match.slice(1).map(Number),
  )

/** A link with a boss round a bore at its loaded end, in any unit of length. */
function link(unit = 1) {
  const [centre, size] = [
    [50, 15],
    [60, 30],
  ].map((pair) => pair.map((length) => unit * length))
  const shapes = [circle('solid', centre, 8 * unit), circle('void', centre, 4 * unit)]
  const loads = [{ at: { x: [46 * unit, 54 * unit], y: [11 * unit, 19 * unit] }, force: [0, -1] }]
  const material = { thickness: 5 * unit }
  return cantilever(size, { cells: [40, 20], volume: 0.35, maxIterations: 25, loads, material }, shapes)
}

describe('a 2D part', () => {
  it('has its bore as a circle in DXF, as arcs in SVG, and true to size in STL', async () => {
    const run = await runOf(link())
    expect(circlesOf(await exported(run, 'dxf'))).toEqual([[50, 15, 4]])
    expect(await exported(run, 'svg', { outline: true })).toMatch(/(A4 4 0 0 1 [^A-Z]+){3}Z/)
    const solid = await solidOf(run)
    expectBore(solid, [50, 15], 8)
    expect(solid.volume / (5 * 60 * 30)).toBeCloseTo(run.results.part.volume, 3)
  })

  it('follows a drawn boss with arcs, and keeps the volume of the design', async () => {
    const { parts, results } = await runOf(link())
    const [outer] = parts[0].shape.outlines
    const arcs = outer.points.flatMap((_, side) => arcOfSide(outer, side) ?? [])
    expect(arcs.map(({ radius }) => radius)).toEqual(arcs.map(() => expect.closeTo(8, 5)))
    expect(arcs.reduce((sum, { sweep }) => sum + sweep, 0)).toBeGreaterThan(Math.PI / 2)
    expect(results.part.volume / results.volume).toBeCloseTo(1, 1)
  })

  it('cuts a plate with 400 holes', async () => {
    const holes = Array.from({ length: 400 }, (_, i) =>
      circle('void', [1 + 2 * (i % 20), 1 + 2 * Math.floor(i / 20)], 0.4),
    )
    const run = await runOf(cantilever([40, 40], { ...asDrawn, cells: [40, 40] }, holes))
    expect(circlesOf(await exported(run, 'dxf'))).toHaveLength(400)
  })

  it('keeps the bore of a part that is 60 µm long and drawn in metres, and names the unit in 3MF', async () => {
    const run = await runOf({ ...link(1e-6), units: 'SI' })
    expect(circlesOf(await exported(run, 'dxf'))).toEqual([[50e-6, 15e-6, 4e-6]])
    const solid = await solidOf(run)
    expectBore(solid, [50e-6, 15e-6], 8e-6)
    const model = strFromU8(unzipSync(await exported(run, '3mf'))['3D/3dmodel.model'])
    expect(model).toMatch(/<model unit="meter"/)
    expect(model.match(/<triangle /g)).toHaveLength(solid.triangles.length / 3)
  })

  it('has arcs that end exactly where a notch and a slot meet straight sides', async () => {
    const slot = {
      type: 'polygon',
      role: 'void',
      points: [
        [8, 8],
        [16, 8],
        [16, 12],
        [8, 12],
      ],
      bulges: [0, 1, 0, 1],
    }
    const run = await runOf(
      cantilever([40, 20], { ...asDrawn, cells: [20, 10] }, [
        plate(40, 20),
        slot,
        circle('void', [30, 23], 5),
      ]),
    )
    const [outer, inner] = run.parts[0].shape.outlines
    const { data, notes } = await exportResult(run, 'dxf', {})
    // The notch is the segment of a circle of radius 5 whose chord is 8 long.
    const area = 800 - (32 + 4 * Math.PI) - (25 * Math.asin(0.8) - 12)
    expect(notes[0]).toBe(`The outline encloses ${area.toFixed(2)} mm².`)
    expect(outer.points).toHaveLength(6)
    expect(outer.points).toContainEqual([expect.closeTo(26, 8), expect.closeTo(20, 8)])
    expect(inner.bulges.reduce((sweep, bulge) => sweep + 4 * Math.atan(bulge), 0)).toBeCloseTo(
      -2 * Math.PI,
      6,
    )
    expect(data).toMatch(/\n42\n-0\.5\n/)
  })

  it('is mirrored once and welded, whatever is asked, and a half bore becomes a circle', async () => {
    const project = mbbBeam({ name: 'density' }, { ...asDrawn, cells: [30, 10] })
    project.studies[0].supports[0].mirror = true
    project.geometries.g = box([30, 10], [plate(30, 10), circle('void', [0, 5], 3)])
    const run = await runOf(project)
    for (const mirror of [[], ['left'], ['right'], ['left', 'right']]) {
      const { volume, pieces, fault } = await solidOf(run, { mirror })
      expect([volume, pieces, fault]).toEqual([expect.closeTo(600 - 9 * Math.PI, 1), 1, undefined])
    }
    expect(circlesOf(await exported(run, 'dxf', { mirror: ['left'] }))).toEqual([[0, 5, 3]])
    expect(circlesOf(await exported(run, 'dxf', { mirror: ['top'] })).sort()).toEqual([
      [0, 15, 3],
      [0, 5, 3],
    ])
  })

  it('is a closed solid where two holes touch at a corner', async () => {
    const holes = [plate(20, 10), rectangle('void', [8, 4], [4, 2]), rectangle('void', [12, 6], [4, 2])]
    const solid = await solidOf(await runOf(cantilever([20, 10], { ...asDrawn, cells: [20, 10] }, holes)))
    expect([solid.volume, solid.fault]).toEqual([expect.closeTo(184, 2), undefined])
  })

  it('is built on export if its run was cancelled', async () => {
    const { solver, input } = await prepare(link())
    const running = solver.solve(input, {})
    for (let step = 0; step < 20; step++) running.next()
    const snapshot = running.next().value.snapshot()
    running.return()
    expect(snapshot.parts[0].shape).toBeUndefined()
    const run = { kind: 'structure', input, units: 'mm-N-MPa', ...snapshot }
    expect(circlesOf(await exported(run, 'dxf'))).toEqual([[50, 15, 4]])
    expect(await exported(run, 'inp')).toMatch(/\*ELEMENT, TYPE=CPS4/)
  })
})

describe('a 3D part', () => {
  const size = [24, 12, 6]
  const drawn = (shapes, study) => runOf(cantilever(size, { ...asDrawn, cells: [8, 4, 2], ...study }, shapes))

  it('passes a pin of nominal size through a bore that is smaller than two cells', async () => {
    const shapes = [cylinder('solid', [18, 6, 3], 4, { length: 6 }), cylinder('void', [18, 6, 0], 1.5)]
    const loads = [{ at: { x: [15, 21], y: [3, 9] }, force: [0, -1, 0] }]
    const run = await runOf(
      cantilever(size, { cells: [12, 6, 3], volume: 0.45, maxIterations: 15, loads }, shapes),
    )
    const solid = await solidOf(run)
    expectBore(solid, [18, 6], 3)
    expect(solid.volume / (24 * 12 * 6)).toBeCloseTo(run.results.part.volume, 4)
    expect(solid.triangles.length / 3).toBeLessThan(20_000)
  })

  it('clears the facets of an imported bore that a cylinder overlays, and leaves no skin', async () => {
    const bore = cylinder('void', [12.1, 6.2, 3], 2.7, { length: 6, axis: 'z' })
    const slab = facetsOf(block('solid', [12, 6, 3], size), size)
    const { manifold } = await import('@/solver/mesh/part/regions')
    const [whole, hole] = [slab, facetsOf(bore, size, () => 32)].map(({ positions, corners }) =>
      manifold.Manifold.ofMesh(
        new manifold.Mesh({
          numProp: 3,
          vertProperties: Float32Array.from(positions),
          triVerts: Uint32Array.from(corners),
        }),
      ),
    )
    const mesh = whole.subtract(hole).getMesh()
    const surface = {
      type: 'surface',
      role: 'solid',
      vertices: [...mesh.vertProperties],
      triangles: [...mesh.triVerts],
    }
    const run = await drawn([block('void', [12, 6, 3], size), surface, bore])
    const solid = await solidOf(run)
    expectBore(solid, [12.1, 6.2], 5.4)
    // One body with one hole through it has as many vertices as half its facets.
    expect(solid.positions.length / 3).toBe(solid.triangles.length / 6)
  })

  it('is welded to its mirror image', async () => {
    const supports = [{ at: { x: 0 } }, { at: { z: 6 }, fix: 'z', mirror: true }]
    const run = await runOf(cantilever(size, { cells: [12, 6, 3], volume: 0.5, maxIterations: 10, supports }))
    const { volume, pieces, fault } = await solidOf(run, { mirror: ['front'] })
    expect([volume / (24 * 12 * 6), pieces, fault]).toEqual([
      expect.closeTo(2 * run.results.part.volume, 4),
      1,
      undefined,
    ])
  })

  it('is closed for shapes that share faces, edges and corners', async () => {
    const [step, role] = [fc.integer({ min: 1, max: 3 }), fc.constantFrom('void', 'void', 'solid', 'design')]
    const centre = fc.tuple(step, step, step).map(([i, j, k]) => [9 + 1.5 * i, 3 + 1.5 * j, 1.5 * k])
    const shape = fc.oneof(
      fc
        .tuple(role, centre, fc.constantFrom(0, 0, 30))
        .map(([kind, at, turn]) => block(kind, at, [3, 3, 3], { rotation: [0, 0, turn] })),
      fc
        .tuple(role, centre, fc.constantFrom('x', 'z', [1, 1, 0]))
        .map(([kind, at, axis]) => cylinder(kind, at, 1.5, { axis, length: 3 })),
    )
    const property = fc.asyncProperty(
      fc.array(shape, { minLength: 2, maxLength: 6 }),
      fc.boolean(),
      async (shapes, isFull) => {
        const run = await drawn(shapes, isFull ? {} : { start: 'y < 7' })
        const { fault, volume } = await solidOf(run)
        expect([fault, volume / (24 * 12 * 6)]).toEqual([
          undefined,
          expect.closeTo(run.results.part.volume, 4),
        ])
      },
    )
    await fc.assert(property, { seed: 3, numRuns: 15, endOnFailure: true })
  })
})
