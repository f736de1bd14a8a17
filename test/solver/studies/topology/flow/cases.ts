import { expect } from 'vitest'
import { solveStudy } from '../../../../support/solve'

export const inlet = (side, center, width, speed = 1) => ({ side, direction: 'in', center, width, speed })
export const outlet = (side, center, width, speed = 1) => ({ side, direction: 'out', center, width, speed })
export const box = (size, ...shapes) => ({ type: 'domain', size, shapes })
export const run = (study, geometry = box([1, 1])) => solveStudy({ kind: 'flow', ...study }, geometry)
export const within = (value, expected, tolerance) =>
  expect(Math.abs(value - expected), `${value}`).toBeLessThan(tolerance)

export const straight = [inlet('left', 0.5, 1), outlet('right', 0.5, 1)]
export const diffuser = {
  cells: [48, 48],
  ports: [inlet('left', 0.5, 1), outlet('right', 0.5, '1/3', 3)],
  solidVolume: 0.55,
  start: 'abs(y - 0.5) > 0.25',
}
export const manifold = {
  ports: [
    inlet('left', [0.25, 0.5], 0.48, 2),
    inlet('left', [0.75, 0.25], 0.48, 2),
    inlet('left', [0.75, 0.75], 0.48, 2),
    outlet('right', [0.5, 0.25], 0.48, 3),
    outlet('right', [0.5, 0.75], 0.48, 3),
  ],
  solidVolume: 0.5,
}
