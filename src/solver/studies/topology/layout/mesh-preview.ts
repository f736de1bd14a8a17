import type { Figure, Marker, Stroke } from '@/model/api/figure'
import { formatNumber } from '@/model/core/format'
import { containment } from '@/model/geometry/containment'
import { outlinesOf } from '@/model/geometry/shapes'
import { cellOwners, gridLines, roleCodes } from '@/solver/mesh/grid'
import { nodePosition } from '@/solver/mesh/nodes'
import { nodalForces, type Body, type Contact } from '@/solver/physics/elasticity/body'
import type { Inspection } from '@/solver/solver'
import { planeAxes } from './figures'

/** The length that sets a method's smallest feature. */
export interface Reach {
  label: string
  radius: number
}

/** Shapes that the grid loses, or holds in less than two cells across. */
export function thinShapeWarnings({ input: { geometry }, grid }: Body): string[] {
  const cell = formatNumber(Math.max(...grid.spacing), 3)
  return geometry.shapes.flatMap((shape, index) => {
    const name = shape.name ? `The shape "${shape.name}"` : `Shape ${index + 1}, a ${shape.type},`
    const owners = cellOwners({ shapes: [shape] }, grid)
    if (!owners.includes(0))
      return [
        `${name} holds no cell centre, so the grid of ${cell} ignores it. Use smaller cells, or move it inside.`,
      ]
    const contains = containment(shape)
    const [nx, ny] = grid.cells
    const isThick = owners.some((owner, first) => {
      const indices = [first % nx, Math.floor(first / nx) % ny, Math.floor(first / (nx * ny))]
      if (owner < 0) return false
      return grid.cells.every((count, axis) => {
        const [x, y, z] = indices.map((own, i) => (own + (i === axis ? 1.5 : 0.5)) * (grid.spacing[i] ?? 0))
        return count === 1 || contains(x, y, z)
      })
    })
    return isThick
      ? []
      : [`${name} is thinner than two cells of ${cell}, so the grid resolves it poorly. Use smaller cells.`]
  })
}

function planeStrokes(body: Body, contacts: Contact[], reach: Reach): Stroke[] {
  const { grid, held } = body
  const loaded = contacts.flatMap((contact) => [...nodalForces(body, contact).keys()])
  const center: [number, number] = [grid.size[0] / 2, grid.size[1] / 2]
  const [circle] = outlinesOf({ type: 'circle', center, radius: reach.radius, role: 'design' })
  const strokes: Stroke[] = [
    { points: gridLines(grid), line: 'faint', width: 0.3 },
    { points: held.flatMap(({ point }) => point), dots: true, line: 'accent', label: 'Fixed nodes' },
    {
      points: loaded.flatMap((node) => nodePosition(grid, node)),
      dots: true,
      line: 'warning',
      label: 'Loaded nodes',
    },
    { points: circle.flat(), closed: true, dashed: true, line: 'ink', label: reach.label },
  ]
  return strokes.filter(({ points }) => points.length > 0)
}

/** The grid over the drawing. It refuses nothing, so that a half-drawn model shows too. */
export function meshPreview(body: Body, contacts: Contact[], markers: Marker[], reach: Reach): Inspection {
  const { grid, roles } = body
  const warnings = thinShapeWarnings(body)
  const cell = Math.max(...grid.spacing)
  if (reach.radius < 1.499 * cell && reach.label === 'Filter radius')
    warnings.push(
      `The filter radius is under 1.5 cells of ${formatNumber(cell, 3)}, so members may come out as jagged chains of cells.`,
    )
  const common = {
    name: 'mesh',
    title: 'Grid',
    caption: `${grid.cells.join(' × ')} cells of ${grid.spacing.map((length) => formatNumber(length, 3)).join(' × ')}. ${reach.label}: ${formatNumber(reach.radius, 3)}.`,
    bounds: grid.bounds,
    markers,
  }
  const codes = { shape: grid.shape, values: Float32Array.from(roles) }
  const colour = { label: 'Role', map: 'sequential' as const, categories: ['Design', 'Solid', 'Void'] }
  const figure: Figure =
    grid.dimension === 2
      ? {
          ...common,
          type: 'field',
          ...planeAxes,
          grid: codes,
          colour,
          tiles: true,
          strokes: planeStrokes(body, contacts, reach),
        }
      : {
          ...common,
          type: 'volume',
          grid: { shape: grid.shape, values: codes.values.map((role) => Number(role !== roleCodes.void)) },
          level: 0.5,
          tiles: true,
          colour,
          paint: codes.values,
        }
  return { figures: [figure], warnings }
}
