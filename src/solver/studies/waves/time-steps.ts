/** The fewest equal steps, none longer than `step`, that reach the end time. */
export function stepCount(endTime: number, step: number): number {
  return Math.max(1, Math.ceil(endTime / step - 1e-9))
}

/** exp(−i time E) for each energy E, with re and im in turn. */
export function phaseFactors(energies: Float64Array, time: number): Float64Array {
  const factors = new Float64Array(2 * energies.length)
  for (let i = 0; i < energies.length; i++) {
    factors[2 * i] = Math.cos(time * energies[i])
    factors[2 * i + 1] = -Math.sin(time * energies[i])
  }
  return factors
}
