import type { Method, MethodNamed } from '@/model/kinds/shared/phase-field/methods'
import { norm } from '@/solver/numerics/vector'
import { mix, type Crystal } from '../crystal'
import { conjugateDescent } from '../descent'
import { joinMemories } from '../memory'
import type { Scheme } from '../scheme'
import { energyControlled, errorControlled } from './adaptive-flows'
import { Bregman } from './bregman'
import { quadratization, scalarAuxiliary, secondOrder, semiImplicit } from './flows'
import { newton } from './newton'

/** A first scheme until it slows down, then Newton's method. A restart changes nothing, so it does not count. */
function hybrid(crystal: Crystal, { first, energyChange, gradientChange }: MethodNamed<'hybrid'>): Scheme {
  const opening = schemeOf(crystal, first)
  const before = gradientChange > 0 ? crystal.newVector() : undefined
  const past = { isSlow: false }
  let closing: Scheme | undefined
  return {
    memory: joinMemories(opening.memory, { arrays: [], records: [past] }),
    get sparesGradient() {
      return !past.isSlow && opening.sparesGradient
    },
    step() {
      if (past.isSlow) return (closing ??= newton(crystal)).step()
      const energy = crystal.energy
      before?.set(crystal.gradient())
      const report = opening.step()
      if (before) mix(before, 1, before, -1, crystal.gradient())
      const isFlat = Math.abs(crystal.energy - energy) < energyChange
      const isSteady = before !== undefined && norm(before) < gradientChange
      past.isSlow = (isFlat || isSteady) && !report.restarts
      return report
    },
  }
}

export function schemeOf(crystal: Crystal, method: Method): Scheme {
  switch (method.name) {
    case 'conjugate-gradient':
      return conjugateDescent(crystal)
    case 'bregman':
      return new Bregman(crystal, method)
    case 'hybrid':
      return hybrid(crystal, method)
    case 'sis':
    case 'ssis1':
      return semiImplicit(crystal, method)
    case 'ssis2':
      return secondOrder(crystal, method)
    case 'sav':
      return scalarAuxiliary(crystal, method)
    case 'ieq':
      return quadratization(crystal, method)
    case 'adaptive-sis':
    case 'adaptive-bdf2':
      return energyControlled(crystal, method)
    case 'adaptive-sav':
    case 'adaptive-ssav':
      return errorControlled(crystal, method)
  }
}
