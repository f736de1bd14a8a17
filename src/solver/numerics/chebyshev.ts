/** Jacobi dampings whose product is Chebyshev's polynomial for this range of the spectrum of D⁻¹K. */
export function chebyshevDampings(smallest: number, largest: number, sweeps: number): number[] {
  return Array.from({ length: sweeps }, (_, sweep) => {
    const cosine = Math.cos((Math.PI * (sweep + 0.5)) / sweeps)
    return 2 / (largest + smallest + (largest - smallest) * cosine)
  })
}
