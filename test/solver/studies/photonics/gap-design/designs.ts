import { projectOf } from '../../../../support/solve'

export const circle = (radius, epsilon) => ({ type: 'circle', center: [0, 0], radius, epsilon })

/** A project that varies the parameters in `vary`, which it holds at the values in `parameters`. */
export function tuned(cell, parameters, vary, study = {}, method = {}) {
  return projectOf(
    { kind: 'gap-design', method: { name: 'parameters', vary, ...method }, ...study },
    { type: 'cell', lattice: 'square', ...cell },
    { parameters },
  )
}

export function free(cell, method = {}, study = {}) {
  return projectOf(
    { kind: 'gap-design', method: { name: 'topology', ...method }, ...study },
    { type: 'cell', lattice: 'square', ...cell },
  )
}

export const tunedRod = (epsilon = 8.9, method = {}) =>
  tuned({ shapes: [circle('r', epsilon)] }, { r: 0.45 }, { r: [0.1, 0.48] }, {}, method)
