import { describe, expect, it } from 'vitest'
import { centredFrame, drawCell, drawDomain, TooFineError } from '@/solver/mesh/quads/drawing'
import { meshDrawing } from '@/solver/mesh/quads/generate'
import { gradeCorners } from '@/solver/mesh/quads/grading'
import { jacobianRatio, mapQuad } from '@/solver/mesh/quads/mesh'
import { numberNodes } from '@/solver/mesh/quads/nodes'
import { gaussLegendre } from '@/solver/numerics/polynomials'
import { randomCell } from './random-cell'

const options = { size: () => 0.55 }
const circle = (radius, center = [0, 0], epsilon = 9) => ({ type: 'circle', center, radius, epsilon })
const cellOf = (shapes, lattice = 'square') => ({ type: 'cell', lattice, background: 1, shapes })

function areasOf({ points, quads }) {
  const { nodes, weights } = gaussLegendre(8)
  const mapped = new Float64Array(6)
  const areas = [0, 0, 0, 0]
  for (const quad of quads) {
    nodes.forEach((xi, i) =>
      nodes.forEach((eta, j) => {
        areas[quad.region] += weights[i] * weights[j] * mapQuad(points, quad, xi, eta, mapped)
      }),
    )
  }
  return areas
}

const worstJacobian = ({ points, quads }) => Math.min(...quads.map((quad) => jacobianRatio(points, quad)))

describe('the quadrilateral mesher', () => {
  const lens = (r) => 2 * r * r * Math.acos(0.5 / r) - Math.sqrt(r * r - 0.25)
  it.each([
    ['a thin rod', cellOf([circle(0.002)]), Math.PI * 0.002 ** 2],
    ['holes that nearly touch', cellOf([circle(0.4999)], 'triangular'), Math.PI * 0.4999 ** 2],
    ['holes that touch', cellOf([circle(0.5)]), Math.PI / 4],
    ['a circle over its own images', cellOf([circle(0.6)]), Math.PI * 0.36 - 2 * lens(0.6)],
    ['a ring', cellOf([circle(0.4), circle(0.39, [0, 0], 1)]), Math.PI * (0.16 - 0.39 ** 2)],
    ['a circle that touches from inside', cellOf([circle(0.4), circle(0.2, [0.2, 0], 1)]), Math.PI * 0.12],
    [
      'a thin layer',
      cellOf([{ type: 'rectangle', center: [0, 0], size: [1, 1e-3], angle: 0, epsilon: 9 }]),
      1e-3,
    ],
  ])('gives %s its exact area', (_, cell, area) => {
    const mesh = meshDrawing(drawCell(cell), options)
    expect(worstJacobian(mesh)).toBeGreaterThan(0)
    expect(areasOf(mesh)[1]).toBeCloseTo(area, 8)
  })

  it('meshes random cells as tori, with positive Jacobians and areas that do not depend on the frame', () => {
    // In cell 82, a straight edge passes between two ellipses where they touch.
    for (const seed of [82, ...Array.from({ length: 40 }, (_, index) => index + 1)]) {
      const cell = randomCell(seed)
      const meshes = [drawCell(cell), drawCell(cell, centredFrame(cell))].map((drawing) =>
        gradeCorners(meshDrawing(drawing, options), 2),
      )
      for (const mesh of meshes) {
        expect(worstJacobian(mesh), `seed ${seed}`).toBeGreaterThan(0)
        // Euler's formula on a torus: vertices + edges + faces = 4 · faces.
        expect(numberNodes(mesh, 2).count, `seed ${seed}`).toBe(4 * mesh.quads.length)
      }
      const [first, second] = meshes.map(areasOf)
      first.forEach((area, region) => expect(area, `seed ${seed}`).toBeCloseTo(second[region], 7))
      expect(first.reduce((sum, area) => sum + area)).toBeCloseTo(cell.lattice[1][1], 7)
    }
  })

  it('leaves the holes of a domain empty', () => {
    const shapes = [
      { type: 'rectangle', center: [0.5, 0.5], size: [0.5, 0.5], angle: 0, role: 'void' },
      { type: 'circle', center: [1.5, 0], radius: 0.3, role: 'void' },
    ]
    const mesh = meshDrawing(drawDomain({ type: 'domain', size: [2, 1], shapes }, [true, false]), options)
    expect(areasOf(mesh)[0]).toBeCloseTo(1.75 - (Math.PI * 0.09) / 2, 10)
    expect(numberNodes(mesh, 3).count).toBeLessThan(numberNodes(mesh, 3, [false, false]).count)
  })

  it('refuses a drawing that is too fine, and says where', () => {
    const mesh = () => meshDrawing(drawCell(cellOf([circle(1e-9, [0.1, 0.2])])), options)
    expect(mesh).toThrow(TooFineError)
    expect(mesh).toThrow(/near \(0.1, 0.2\)/)
  })
})
