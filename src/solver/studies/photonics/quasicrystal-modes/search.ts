/** The eigenpairs that a search found. A complex vector has re and im in turn. */
export interface Found {
  values: number[]
  vectors: Float64Array[]
  converged: boolean
  residual: number
}

export type Search = Generator<unknown, Found, void>
