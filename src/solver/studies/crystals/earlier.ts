// Starts from the results of other studies, which the workspace hands over.
import { quote } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import type { Earlier } from '@/model/project/earlier'
import type { State } from '@/solver/physics/phase-field/crystal'
import { stateFromArrays } from '@/solver/physics/phase-field/state-arrays'
import type { EarlierResults } from '@/solver/solver'

export function checkEarlier(earlier: Earlier = {}): void {
  for (const [id, { input }] of Object.entries(earlier)) {
    if (!input.diagram) continue
    const problem = `The study ${quote(id)} is a phase diagram, and has no one state.`
    throw new InputError({ field: 'start', problem, remedy: 'Name a study of a single pattern.' })
  }
}

export function earlierWarnings(earlier: EarlierResults = {}): string[] {
  const capped = Object.keys(earlier).filter((id) => earlier[id].status === 'capped')
  return capped.map((id) => `The earlier study ${quote(id)} had not converged.`)
}

/** The field that a start names, as a state of its own. */
export function earlierField(
  earlier: EarlierResults,
  { study, field }: { study: string; field?: number },
  place: number,
  path: string,
): State {
  const { lattice, spectra } = stateFromArrays(earlier[study].arrays)
  const spectrum = spectra[field ? field - 1 : Math.min(place, spectra.length - 1)]
  if (spectrum) return { lattice, spectra: [spectrum] }
  const problem = `The study ${quote(study)} has no field ${field}.`
  throw new InputError({ field: `${path}.field`, problem, remedy: `Enter at most ${spectra.length}.` })
}
