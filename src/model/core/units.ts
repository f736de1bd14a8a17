export const unitSystems = ['none', 'mm-N-MPa', 'SI', 'µm-µN-MPa'] as const
export type UnitSystem = (typeof unitSystems)[number]

/** Each quantity's unit in mm-N-MPa, SI and µm-µN-MPa. The second is the unit of time in all three. */
const systemUnits = {
  length: ['mm', 'm', 'µm'],
  area: ['mm²', 'm²', 'µm²'],
  volume: ['mm³', 'm³', 'µm³'],
  force: ['N', 'N', 'µN'],
  forceDensity: ['N/mm³', 'N/m³', 'µN/µm³'],
  stress: ['MPa', 'Pa', 'MPa'],
  stiffness: ['N/mm', 'N/m', 'µN/µm'],
  energy: ['N·mm', 'J', 'pJ'],
  moment: ['N·mm', 'N·m', 'µN·µm'],
  mass: ['t', 'kg', 'kg'],
  power: ['mW', 'W', 'pW'],
  powerPerLength: ['mW/mm', 'W/m', 'pW/µm'],
  time: ['s', 's', 's'],
  speed: ['mm/s', 'm/s', 'µm/s'],
  diffusivity: ['mm²/s', 'm²/s', 'µm²/s'],
  viscosity: ['MPa·s', 'Pa·s', 'MPa·s'],
  massDensity: ['t/mm³', 'kg/m³', 'kg/µm³'],
} as const

/** Units that are the same in every system. */
const fixedUnits = {
  angle: '°',
  percent: '%',
  cellLength: 'a',
  frequency: 'a/λ',
  waveNumber: '2π/a',
  lightSpeed: 'c',
  nanometre: 'nm',
  terahertz: 'THz',
} as const

/** In nm·THz. */
export const lightSpeed = 299_792.458

export type Quantity = keyof typeof systemUnits | keyof typeof fixedUnits

/** The unit's symbol, or an empty string where there is none. */
export function unitOf(quantity: Quantity | undefined, system: UnitSystem): string {
  if (quantity === undefined) return ''
  if (quantity in fixedUnits) return fixedUnits[quantity as keyof typeof fixedUnits]
  return systemUnits[quantity as keyof typeof systemUnits]?.[unitSystems.indexOf(system) - 1] ?? ''
}

/** A label with its unit in brackets, such as "Force (N)". */
export function withUnit(label: string, quantity: Quantity | undefined, system: UnitSystem): string {
  const unit = unitOf(quantity, system)
  return unit ? `${label} (${unit})` : label
}
