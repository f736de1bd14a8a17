// A chain of blocks at one k².
import { sqrt, type Complex } from '@/model/core/complex'
import { arrivingMode, turnOf, type WaveguideInput } from '@/model/kinds/waveguide/schema'
import { withArena, type Arena } from '@/solver/numerics/heap'
import { blochPhases, isAtBandEdge } from '@/solver/physics/scattering/band-lines'
import type { HelmholtzCell, SolvedCell } from '@/solver/physics/scattering/helmholtz-cell'
import {
  floquetModes,
  join,
  mirrored,
  openEnd,
  passage,
  repeat,
  type Maps,
} from '@/solver/physics/scattering/maps'
import {
  asymptoticChain,
  semiInfiniteMaps,
  extrapolatedChain,
  type SemiInfiniteChain,
} from '@/solver/physics/scattering/semi-infinite'
import { firstOccurrences } from './cells'

export const wallPhase = (input: WaveguideInput): number =>
  input.walls === 'quasi-periodic' ? turnOf(input, 0) : 0

export function solveCell(
  arena: Arena,
  input: WaveguideInput,
  cell: HelmholtzCell,
  kSquared: number,
  damping = 0,
): SolvedCell {
  return cell.at(arena, [kSquared, damping], [0, -Math.sqrt(kSquared)])(wallPhase(input))
}

export interface Chain {
  /** The modes of the empty guides that are reported, and their wave numbers along it. */
  modes: number[]
  betas: Complex[]
  inlet: Maps
  /** For each block: what carries data from the face before it to its own, and its cell. */
  links: { seam: Maps; cell: SolvedCell }[]
  outlet: Maps
  semiInfinite?: SemiInfiniteChain
}

export function semiInfiniteChain(
  arena: Arena,
  input: WaveguideInput,
  cell: HelmholtzCell,
  solved: SolvedCell,
  kSquared: number,
): SemiInfiniteChain {
  const { method } = input
  if (method.name === 'asymptotic') return asymptoticChain(cell, solved)
  return extrapolatedChain(
    (damping) => solveCell(arena, input, cell, kSquared, damping),
    method.damping / cell.face.length ** 2,
    method.levels,
  )
}

export function chainAt(
  arena: Arena,
  input: WaveguideInput,
  cells: HelmholtzCell[],
  kSquared: number,
): Chain {
  const { walls, blocks } = input
  const height = cells[0].face.length
  const phase = wallPhase(input)
  const eta: Complex = [0, -Math.sqrt(kSquared)]
  const reported = Math.ceil((Math.sqrt(kSquared) * height) / Math.PI) + 16
  const count = Math.max(reported, Math.min(400, 2 * Math.max(cells[0].face.size, cells.at(-1)!.face.size)))
  const central = -Math.round(phase / (2 * Math.PI))
  const modes = Array.from({ length: count }, (_, i) =>
    walls === 'quasi-periodic' ? central + (i % 2 ? -(i + 1) / 2 : i / 2) : i + Number(walls === 'dirichlet'),
  )
  const turns = modes.map((mode) => turnOf(input, mode))
  const betas = turns.map((turn) => sqrt([kSquared - (turn / height) ** 2, 0]))
  const incident = modes.map((mode): Complex => [mode === arrivingMode(input) ? Math.sqrt(height) : 0, 0])
  const links: Chain['links'] = []
  firstOccurrences(input).forEach((original, block) =>
    links.push({
      seam: passage(cells[Math.max(0, block - 1)].face.projectionOn(arena, cells[block].face, phase)),
      cell: links[original]?.cell ?? solveCell(arena, input, cells[block], kSquared),
    }),
  )
  const last = cells.at(-1)!
  const semiInfinite =
    blocks.at(-1)!.count === 'infinite'
      ? semiInfiniteChain(arena, input, last, links.at(-1)!.cell, kSquared)
      : undefined
  return {
    modes: modes.slice(0, reported),
    betas,
    inlet: openEnd(cells[0].face.modes(arena, turns, phase), betas, eta, reported, incident),
    links,
    outlet: semiInfinite
      ? semiInfiniteMaps(semiInfinite.reflection)
      : mirrored(openEnd(last.face.modes(arena, turns, phase), betas, eta, reported)),
    semiInfinite,
  }
}

export function joinChain({ blocks }: WaveguideInput, { inlet, links, outlet }: Chain): Maps {
  const parts = links.flatMap(({ seam, cell }, block) => {
    const { count } = blocks[block]
    return count === 'infinite' ? [seam] : [seam, repeat(cell, count)]
  })
  return [...parts, outlet].reduce((near, far) => join(near, far), inlet)
}

export type Sample = {
  R: number
  T: number
  modes: { mode: number; R: number; T?: number }[]
  /** Of the doubling of a semi-infinite block. */
  change: number
  isAtCutOff: boolean
  isAtEdge: boolean
}

export const cellPhases = (cell: Maps): Complex[] => blochPhases(floquetModes(cell, false).multipliers, 24)

/** `looksForEdges` costs an eigenproblem for each repeated cell. */
export function sampleAt(
  input: WaveguideInput,
  cells: HelmholtzCell[],
  kSquared: number,
  looksForEdges: boolean,
): Sample {
  return withArena((arena) => {
    const chain = chainAt(arena, input, cells, kSquared)
    const { betas, semiInfinite, links } = chain
    const whole = joinChain(input, chain)
    const arriving = betas[chain.modes.indexOf(arrivingMode(input))][0] * cells[0].face.length
    const share = (j: number, [re, im]: Complex) => (betas[j][0] * (re * re + im * im)) / arriving
    const modes = chain.modes.flatMap((mode, j): Sample['modes'] =>
      betas[j][0] > 0
        ? [{ mode, R: share(j, whole.a.at(j)), ...(!semiInfinite && { T: share(j, whole.c.at(j)) }) }]
        : [],
    )
    const R = modes.reduce((sum, mode) => sum + mode.R, 0)
    const T = semiInfinite ? Math.max(0, 1 - R) : modes.reduce((sum, mode) => sum + mode.T!, 0)
    if (!Number.isFinite(R + T))
      throw new Error(`The chain has no steady field at k² = ${kSquared}. Move it a little.`)
    return {
      R,
      T,
      modes,
      change: semiInfinite?.change ?? 0,
      isAtCutOff: betas.some((beta) => Math.hypot(...beta) < 1e-3 * Math.sqrt(kSquared)),
      isAtEdge:
        Boolean(semiInfinite?.isDefective) ||
        (looksForEdges &&
          links.some(({ cell }, block) => input.blocks[block].count !== 1 && isAtBandEdge(cellPhases(cell)))),
    }
  })
}
