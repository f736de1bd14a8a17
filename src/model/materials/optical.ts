/** Permittivities ε = n² at room temperature, each with the wavelength at which it holds. */
export function opticalMaterials(): { label: string; value: number }[] {
  return [
    { label: 'Air', value: 1 },
    { label: 'Silicon, at 1550 nm', value: 12.08 },
    { label: 'GaAs, at 1550 nm', value: 11.38 },
    { label: 'Alumina, at 3 cm', value: 8.9 },
    { label: 'Silica, at 1550 nm', value: 2.085 },
  ]
}

/** Time goes as exp(−iωt), so Im ε < 0 amplifies. Those who write n − ik mean loss by it. */
export function gainWarnings(
  permittivities: { field: string; value: number | readonly number[] }[],
  mention: (field: string) => string,
): string[] {
  const fields = permittivities
    .filter(({ value }) => typeof value !== 'number' && value[1] < 0)
    .map(({ field }) => mention(field))
  if (fields.length === 0) return []
  const named = fields.slice(0, 3).join(', ') + (fields.length > 3 ? ` and ${fields.length - 3} more` : '')
  return [
    `There is a negative imaginary part in ${named}, which is gain: R + T may exceed 1. For loss, write (n + k*i)^2, since time goes as exp(−iωt).`,
  ]
}
