import { flowCells, type FlowInput } from './schema'

/**
 * The study with its automatic weights filled in. They are the published values for a unit box, viscosity and
 * speed, scaled by their dimensions, so that they suit any units.
 */
export function flowSettings(input: FlowInput) {
  const { viscosity, ports, method, geometry } = input
  const length = Math.min(...geometry.size)
  const inletSpeeds = ports.filter(({ direction }) => direction === 'in').map(({ speed }) => speed)
  const fastest = Math.max(0, ...inletSpeeds) || 1
  // The published examples keep their weights over this range of speeds.
  const speed = fastest >= 0.3 && fastest <= 3 ? 1 : fastest
  const powerDensity = (viscosity * speed ** 2) / length ** 2
  const spacing = Math.max(...flowCells(input).map((count, axis) => geometry.size[axis] / count))
  return {
    ...input,
    drag: input.drag ?? (200 * viscosity) / length ** 2,
    perimeterWeight: input.perimeterWeight ?? 10 * powerDensity * length,
    volumePenalty: input.volumePenalty ?? (2000 * powerDensity) / length ** geometry.size.length,
    interfaceWidth: input.interfaceWidth ?? (Math.SQRT2 * spacing) / Math.atanh(0.9),
    method: { ...method, step: method.step ?? 100 / powerDensity },
  }
}

export type FlowSettings = ReturnType<typeof flowSettings>
