import type { Marker } from '../../api/figure'
import { formatNumber, roundToDigits } from '../../core/format'
import type { Problem } from '../../core/problem'
import { rangesOf } from '../../geometry/place'
import type { PlacementTool } from '../study-kind'
import type { FlowInput, Port } from './schema'

const sides = ['left', 'right', 'bottom', 'top', 'back', 'front'] as const

/** A port as it lies in the box. */
export interface Opening {
  /** The axis across its side, and whether the side is at the far end of that. */
  axis: number
  far: boolean
  /** The axes along its side. */
  along: number[]
  /** On every axis. */
  center: number[]
  radius: number
  speed: number
  /** The volume that enters in unit time: negative at an outlet. */
  inflow: number
}

export function openingOf(port: Port, size: readonly number[]): Opening {
  const axis = Math.floor(sides.indexOf(port.side) / 2)
  const far = sides.indexOf(port.side) % 2 === 1
  const along = size.map((_, index) => index).filter((index) => index !== axis)
  const given = [port.center ?? along.map((index) => size[index] / 2)].flat()
  const center = size.map((length, index) => {
    if (index === axis) return far ? length : 0
    return given[given.length === size.length ? index : along.indexOf(index)]
  })
  const radius = port.radius ?? (port.width ?? Math.min(...along.map((index) => size[index]))) / 2
  const area = size.length === 2 ? 2 * radius : Math.PI * radius ** 2
  const inflow = (port.direction === 'in' ? 1 : -1) * port.speed * area
  return { axis, far, along, center, radius, speed: port.speed, inflow }
}

export function openingsOf({ ports, geometry }: FlowInput): Opening[] {
  return ports.map((port) => openingOf(port, geometry.size))
}

export function totalFlow(openings: Opening[], direction: Port['direction']): number {
  const sign = direction === 'in' ? 1 : -1
  return openings.reduce((sum, { inflow }) => sum + Math.max(0, sign * inflow), 0)
}

export function portNames(ports: number[]): string {
  return new Intl.ListFormat('en-GB').format(ports.map((port) => `Port ${port + 1} (ports[${port}])`))
}

/** Lengths that differ by rounding alone count as equal. */
const slack = 1e-9

function checkPort(port: Port, field: string, size: readonly number[]): Problem[] {
  const refuse = (key: string, problem: string, remedy: string) => [{ field: field + key, problem, remedy }]
  const { axis, along, center, radius } = openingOf(port, size)
  if (axis >= size.length)
    return refuse('.side', `A 2D domain has no ${port.side} side.`, 'Choose left, right, bottom or top.')
  if (port.width !== undefined && port.radius !== undefined)
    return refuse('.radius', 'The size of the port is given twice.', 'Remove the width or the radius.')
  if (center.some((value) => value === undefined))
    return refuse('.center', 'A port on a face needs two coordinates.', 'Enter both, such as [0.5, 0.5].')
  if ([port.center].flat().length > size.length)
    return refuse('.center', 'The domain is 2D.', 'Enter one number: the position along the side.')
  const outside = along.find(
    (index) => Math.abs(center[index] - size[index] / 2) + radius > (0.5 + slack) * size[index],
  )
  if (outside === undefined) return []
  const [from, to] = [center[outside] - radius, center[outside] + radius].map((end) => formatNumber(end, 4))
  return refuse(
    '',
    `This port leaves its side: it runs from ${from} to ${to}, and the ${port.side} side from 0 to ${formatNumber(size[outside])}.`,
    'Move its centre, or make it narrower.',
  )
}

function checkOverlaps(openings: Opening[]): Problem[] {
  return openings.flatMap((own, index) => {
    const other = openings.slice(0, index).findIndex(({ axis, far, center, radius }) => {
      const distance = Math.hypot(...center.map((value, along) => value - own.center[along]))
      return axis === own.axis && far === own.far && distance < (1 - slack) * (radius + own.radius)
    })
    if (other < 0) return []
    const problem = `This port overlaps ${portNames([other])}.`
    return [{ field: `ports[${index}]`, problem, remedy: 'Move them apart, or make them narrower.' }]
  })
}

function checkBalance(ports: Port[], openings: Opening[]): Problem[] {
  const [inflow, outflow] = [totalFlow(openings, 'in'), totalFlow(openings, 'out')]
  if (inflow === 0 || outflow === 0) {
    const [missing, direction] = inflow === 0 ? ['inlet', 'in'] : ['outlet', 'out']
    const remedy = `Add a port with the direction "${direction}".`
    return [{ field: 'ports', problem: `There is no ${missing}, so nothing can flow through.`, remedy }]
  }
  if (Math.abs(inflow - outflow) <= 1e-6 * inflow) return []
  const rescaled = (speed: number) => roundToDigits((speed * inflow) / outflow, 9)
  const outlets = ports.filter(({ direction }) => direction === 'out')
  const single = outlets.length === 1
  const value = single
    ? rescaled(outlets[0].speed)
    : ports.map((port) => (outlets.includes(port) ? { ...port, speed: rescaled(port.speed) } : port))
  return [
    {
      field: single ? `ports[${ports.indexOf(outlets[0])}].speed` : 'ports',
      problem: `The inflow, ${formatNumber(inflow, 7)}, differs from the outflow, ${formatNumber(outflow, 7)}, and the fluid cannot be compressed.`,
      remedy: `Rescale the outflow: multiply each outlet's speed by ${formatNumber(inflow / outflow, 8)}.`,
      fix: { label: 'Rescale the outflow', value, scales: true },
    },
  ]
}

export function checkPorts(input: FlowInput): Problem[] {
  const faults = input.ports.flatMap((port, index) => checkPort(port, `ports[${index}]`, input.geometry.size))
  if (faults.length > 0) return faults
  const openings = openingsOf(input)
  return [...checkOverlaps(openings), ...checkBalance(input.ports, openings)]
}

export function flowMarkers(input: FlowInput): Marker[] {
  const { size } = input.geometry
  const ports = openingsOf(input).flatMap(({ axis, far, center, radius, speed, inflow }, index): Marker[] => {
    if (axis >= size.length || !center.every(Number.isFinite)) return []
    const reach = (along: number) => (along === axis ? 0 : radius)
    return [
      {
        type: inflow > 0 ? 'inlet' : 'outlet',
        ranges: center.map((value, along) => [value - reach(along), value + reach(along)]),
        vector: size.map((_, along) => (along === axis ? Math.sign(inflow) * (far ? -speed : speed) : 0)),
        field: `ports[${index}]`,
      },
    ]
  })
  const forces = input.bodyForces.map(({ at, density }, index): Marker => ({
    type: 'force',
    ranges: rangesOf(at, size),
    vector: density,
    field: `bodyForces[${index}]`,
  }))
  return [...ports, ...forces]
}

/** A drag along a side sets the port's extent. A click puts a port on the nearest side. */
function portTool(label: string, marker: Marker['type'], direction: Port['direction']): PlacementTool {
  const rounded = (value: number) => roundToDigits(value, 6)
  return {
    label,
    marker,
    field: 'ports',
    create(at, size, previous = {}) {
      const ranges = rangesOf(at, size)
      const gaps = ranges.flatMap(([from, to], axis) => [to, size[axis] - from])
      const nearest = gaps.indexOf(Math.min(...gaps))
      const along = size.map((_, axis) => axis).filter((axis) => axis !== Math.floor(nearest / 2))
      const room = Math.min(...along.map((axis) => size[axis]))
      const dragged = Math.max(...along.map((axis) => ranges[axis][1] - ranges[axis][0]))
      const { radius, ...kept } = previous
      const before = typeof radius === 'number' ? 2 * radius : Number(kept.width)
      const width = Math.min(room, rounded(dragged || before || room / 5))
      const center = along.map((axis) => {
        const middle = rounded((ranges[axis][0] + ranges[axis][1]) / 2)
        return Math.max(width / 2, Math.min(size[axis] - width / 2, middle))
      })
      const where = { side: sides[nearest], center: center.length === 1 ? center[0] : center, width }
      return { direction, speed: 1, ...kept, ...where }
    },
  }
}

export const flowTools: PlacementTool[] = [
  portTool('Inlet', 'inlet', 'in'),
  portTool('Outlet', 'outlet', 'out'),
  {
    label: 'Body force',
    marker: 'force',
    field: 'bodyForces',
    create(at, size, previous) {
      const isThin = rangesOf(at, size).some(([from, to]) => from === to)
      const density = size.map((_, axis) => (axis === 0 ? 150 : 0))
      return { radius: isThin ? Math.min(...size) / 10 : 0, density, ...previous, at }
    },
  },
]
