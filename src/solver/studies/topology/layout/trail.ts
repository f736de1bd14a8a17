import type { Checkpoint } from '@/model/api/result'
import type { Realization } from '@/solver/optimize/design'
import type { Verdict } from './verdict'

/** What a run keeps of its way: plain data, for checkpoints. */
export type Trail = {
  /** Each measure at every analysis, with `iteration` and `volume`. */
  history: Record<string, number[]>
  film: { iteration: number; density: Uint8Array }[]
  /** Analyses between frames. It doubles whenever the film grows too long. */
  stride: number
  /** The analyses, counted from 0, whose equations missed their tolerance. */
  unsolved?: number[]
}

export function emptyTrail(): Trail {
  return { history: {}, film: [], stride: 1 }
}

export function toBytes(density: Float64Array): Uint8Array {
  return new Uint8Array(density.length).map((_, cell) => Math.round(255 * Math.min(1, density[cell])))
}

export const mostFrames = (cells: number) => Math.max(8, Math.min(80, Math.floor(4e6 / cells)))

export function addToTrail(trail: Trail, measures: Record<string, number>, density: Float64Array): void {
  for (const [name, value] of Object.entries(measures)) (trail.history[name] ??= []).push(value)
  if ((trail.history.iteration.length - 1) % trail.stride !== 0) return
  trail.film.push({ iteration: measures.iteration, density: toBytes(density) })
  if (trail.film.length <= mostFrames(density.length)) return
  trail.film = trail.film.filter((_, frame) => frame % 2 === 0)
  trail.stride *= 2
}

/** Marks the last analysis as one whose equations missed their tolerance. */
export function noteUnsolved(trail: Trail): void {
  trail.unsolved = [...(trail.unsolved ?? []), trail.history.iteration.length - 1]
}

/** The design that a run has reached. */
export interface Reached extends Verdict {
  material: Pick<Realization, 'density' | 'interpolation' | 'sharp' | 'levels' | 'filtered'>
  variables: Float64Array
  trail: Trail
}

/** What an optimization yields. The study adds its own figures and results. */
export interface Step {
  fraction: number
  reached: Reached
  checkpoint: () => Checkpoint
}
