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
