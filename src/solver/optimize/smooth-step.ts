/** Φ passes from void to solid between −w and w. */
const halfWidth = 0.3

export function smoothStep(level: number): number {
  const z = level / halfWidth
  return z <= -1 ? 0 : z >= 1 ? 1 : 0.5 + 0.75 * z - 0.25 * z * z * z
}

export function smoothStepSlope(level: number): number {
  const z = level / halfWidth
  return z * z < 1 ? (0.75 * (1 - z * z)) / halfWidth : 0
}

export const sharpStep = (level: number): number => Number(level >= 0)
