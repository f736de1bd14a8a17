// The gradient flows with which Bao, Chen and Jiang compare their method.
import type { MethodNamed } from '@/model/kinds/shared/phase-field/methods'
import { addScaled, norm } from '@/solver/numerics/vector'
import { mix, type Crystal } from '../crystal'
import type { Scheme } from '../scheme'
import { ScalarAuxiliary } from './flows'

/**
 * SIS or BDF2, field by field, with a step that shortens while the energy falls fast. With ω the ratio of this step
 * to the last, which is 0 for SIS: ((1 + 2ω)/(1 + ω) + αD) x⁺ = (1 + ω) x − ω²/(1 + ω) x⁻ − α((1 + ω) 𝒩 − ω 𝒩⁻).
 */
export function energyControlled(
  crystal: Crystal,
  settings: MethodNamed<'adaptive-sis' | 'adaptive-bdf2'>,
): Scheme {
  const [before, forces] = [crystal.newVector(), crystal.newVector()]
  const load = crystal.newVector(1)
  const past = { length: settings.minStep, ratio: 0 }

  function step() {
    const energy = crystal.energy
    const { length: taken, ratio } = past
    for (let j = 0; j < crystal.count; j++) {
      const [part, partBefore, force] = [crystal.vector, before, forces].map((vector) =>
        crystal.part(vector, j),
      )
      mix(load, taken * ratio, force, -(ratio ** 2) / (1 + ratio), partBefore)
      crystal.forcePart(j, crystal.fields, force)
      addScaled(load, -taken * (1 + ratio), force)
      addScaled(load, 1 + ratio, part)
      partBefore.set(part)
      crystal.divide(part, 1 / taken, load, (1 + 2 * ratio) / (1 + ratio) / taken, crystal.symbolOf(j))
      crystal.toValues(part, crystal.fields[j])
    }
    crystal.changed()
    const rate = (crystal.energy - energy) / taken
    past.length = Math.max(
      settings.minStep,
      settings.maxStep / Math.sqrt(1 + settings.sensitivity * rate ** 2),
    )
    if (settings.name === 'adaptive-bdf2') past.ratio = past.length / taken
    return { steps: [taken] }
  }
  return { step, sparesGradient: true, memory: { arrays: [before, forces], records: [past] } }
}

/** SAV, with a step that keeps the first-order and the Crank–Nicolson result close. */
export function errorControlled(
  crystal: Crystal,
  settings: MethodNamed<'adaptive-sav' | 'adaptive-ssav'>,
): Scheme {
  const { stabilizer, minStep, maxStep, stepError, safety } = settings
  const auxiliary = new ScalarAuxiliary(crystal, settings.constant)
  const [first, second, last, work] = [0, 1, 2, 3].map(() => crystal.newVector())
  const middle = crystal.newFields()
  const clamped = (length: number) => Math.max(minStep, Math.min(length, maxStep))
  const past = { length: clamped(1e-3) }

  function step() {
    for (let restarts = 0; ; restarts++) {
      const taken = past.length
      const firstChange = auxiliary.solve(first.fill(0), crystal.fields, 1 / taken + stabilizer, 1)
      mix(work, 1, crystal.vector, 0.5, first)
      crystal.toFields(work, middle)
      mix(second, stabilizer, last, 0, last)
      const secondChange = auxiliary.solve(second, middle, 1 / taken + stabilizer, 0.5)
      mix(work, 1, crystal.vector, 1, second)
      const size = norm(work)
      mix(work, 1, first, -1, second)
      const error = norm(work) / size
      past.length = clamped(safety * Math.sqrt(stepError / error) * taken)
      if (error > stepError && taken > minStep) continue
      const isFirstOrder = settings.advance === 'first-order'
      last.set(isFirstOrder ? first : second)
      auxiliary.past.root += isFirstOrder ? firstChange : secondChange
      addScaled(crystal.vector, 1, last)
      crystal.refresh()
      return { steps: [taken], restarts }
    }
  }
  return { step, sparesGradient: true, memory: { arrays: [last], records: [past, auxiliary.past] } }
}
