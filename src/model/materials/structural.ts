import { roundToDigits } from '../core/format'
import type { UnitSystem } from '../core/units'

/**
 * Typical values at room temperature, in MPa and t/mm³. The yield strengths are the least that each standard allows
 * in thin plate; PLA has no such standard, and its figure is a usual tensile strength along the layers.
 */
export const materials = {
  steel: { label: 'Steel, S355 (EN 10025-2)', E: 210_000, nu: 0.3, density: 7.85e-9, yield: 355 },
  aluminium: { label: 'Aluminium, 6061-T6 (EN 485-2)', E: 70_000, nu: 0.33, density: 2.7e-9, yield: 240 },
  titanium: { label: 'Titanium, Ti-6Al-4V (ASTM B265)', E: 114_000, nu: 0.34, density: 4.43e-9, yield: 828 },
  pla: { label: 'PLA, printed solid (typical)', E: 3500, nu: 0.36, density: 1.24e-9, yield: 50 },
}

/** What turns MPa and t/mm³ into each system's units. */
const presetFactors: Partial<Record<UnitSystem, { stress: number; density: number }>> = {
  SI: { stress: 1e6, density: 1e12 },
  'µm-µN-MPa': { stress: 1, density: 1e-6 },
}

export function materialPresets(units: UnitSystem) {
  const factors = presetFactors[units] ?? { stress: 1, density: 1 }
  return Object.values(materials).map((preset) => ({
    label: preset.label,
    value: {
      E: preset.E * factors.stress,
      nu: preset.nu,
      density: roundToDigits(preset.density * factors.density, 6),
      yield: preset.yield * factors.stress,
    },
  }))
}
