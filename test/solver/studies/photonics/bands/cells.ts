import { solveStudy } from '../../../../support/solve'

export const circle = (radius, epsilon, center = [0, 0]) => ({ type: 'circle', center, radius, epsilon })
export const rectangle = (size, epsilon, angle = 0) => ({
  type: 'rectangle',
  center: [0, 0],
  size,
  angle,
  epsilon,
})
export const cellOf = (shapes, lattice = 'square', background = 1) => ({
  type: 'cell',
  lattice,
  background,
  shapes,
})
export const rods = (radius = 0.2) => cellOf([circle(radius, 8.9)])

export const solveBands = (cell, study) => solveStudy({ kind: 'bands', ...study }, cell)

/** The frequencies of one polarization at one k, with their error estimate. */
export async function bandsAt(cell, polarization, k, study = {}) {
  const { results, status } = await solveBands(cell, {
    polarizations: [polarization],
    k: [k],
    searchZone: false,
    ...study,
  })
  return { found: results.frequencies[polarization][0], estimate: results.errorEstimate, status, results }
}

export const largestError = (found, expected) =>
  Math.max(...expected.map((value, i) => Math.abs(value - found[i])))

/** Chiang, Yu and Chang's three tables, converged. */
export const tables = [
  ['square rods', rods(), 'TE', [0.5, 0.5], [0.54884316088, 0.601898894966]],
  [
    'triangular rods',
    cellOf([circle(0.2, 11.4)], 'triangular'),
    'TE',
    [2 / 3, 1 / 3],
    [0.499105289323, 0.564150077968],
  ],
  [
    'large holes',
    cellOf([circle(0.45, 1)], 'square', 12.96),
    'TM',
    [0.5, 0.5],
    [0.220319473478, 0.291157417871],
  ],
]
