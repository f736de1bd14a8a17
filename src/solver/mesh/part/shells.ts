// A part's boundary as closed shells, gathered into pieces. The same for rings in 2D and surfaces in 3D.
import { roleFunction } from '@/model/geometry/containment'
import type { Domain } from '@/model/geometry/schema'
import { difference, scaled, shifted, type Vector } from '@/model/geometry/space'

export interface Shell {
  vertices: number[][]
  /** The area or volume inside it: negative for a hole or a cavity. */
  measure: number
  /** The x at which the line of constant y and z crosses it. */
  crossings(y: number, z: number): number[]
}

/** One connected body: its outer shell, then its holes or cavities. */
export type Piece<Kind extends Shell = Shell> = Kind[]

export const measureOf = (shells: Shell[]): number => shells.reduce((sum, { measure }) => sum + measure, 0)

export function encloses(shells: Shell[], [x, y, z = 0]: Vector): boolean {
  let before = 0
  for (const shell of shells) for (const crossing of shell.crossings(y, z)) before += Number(crossing < x)
  return before % 2 === 1
}

export function centreOf({ vertices }: Shell): number[] {
  const sum = vertices.reduce((total, vertex) => shifted(total, vertex))
  return scaled(sum, 1 / vertices.length)
}

/** The pieces, largest first. */
export function piecesOf<Kind extends Shell>(shells: Kind[]): Piece<Kind>[] {
  const outer = shells.filter(({ measure }) => measure > 0).sort((a, b) => b.measure - a.measure)
  const pieces = outer.map((shell) => [shell])
  for (const hole of shells.filter(({ measure }) => measure < 0)) {
    // A hole may touch the shell round it, though hardly at both of two far vertices.
    const probes = [hole.vertices[0], hole.vertices[hole.vertices.length >> 1]]
    const holds = ([shell]: Piece) =>
      shell.measure > -hole.measure && probes.some((probe) => encloses([shell], probe))
    pieces.findLast(holds)?.push(hole)
  }
  return pieces.sort((a, b) => measureOf(b) - measureOf(a))
}

/** Tells the holes and cavities that are smaller than `least`, and that nobody drew. */
export function poreTest(domain: Domain, least: number): (shell: Shell) => boolean {
  const roleAt = roleFunction(domain)
  return (shell) => {
    if (shell.measure >= 0 || -shell.measure >= least) return false
    const centre = centreOf(shell)
    const within = shell.vertices.map((vertex) => shifted(vertex, difference(centre, vertex), 0.1))
    return [centre, ...within].every((point) => roleAt(point) !== 'void')
  }
}
