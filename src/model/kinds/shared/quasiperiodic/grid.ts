import { integer } from '../../../schema/builders'
import { projectionMatrix, type ProjectionInput } from './projection'

/** The number of grid points along each axis of the torus. */
export function gridField(automatic: string) {
  return integer({
    label: 'Grid',
    help: 'Points along each phase x1, x2, …. The unknowns are this to the power of the number of phases.',
    min: 2,
    max: 1_000_000,
    automatic,
    example: 16,
  }).optional()
}

/** `defaults` gives the grid for one and two phases, for three, and so on. */
export function gridShape(
  input: { projection: ProjectionInput; grid?: number },
  defaults: number[],
): number[] {
  const rank = projectionMatrix(input.projection)[0].length
  return Array<number>(rank).fill(input.grid ?? defaults[Math.max(0, rank - 2)])
}

/** A finer grid, with about two to three times the unknowns. */
export function finerGrid(shape: number[]): number {
  return 2 * Math.ceil((shape[0] * (shape.length > 2 ? 1.25 : 1.5)) / 2)
}
