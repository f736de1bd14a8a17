// The study's fields, however they were given, as values and as coefficients on a grid.
import { InputError } from '@/model/core/problem'
import { compileComplex } from '@/model/formula/evaluate'
import { namesIn, parseFormula } from '@/model/formula/syntax'
import {
  diffusionShape,
  indexVariables,
  type DiffusionInput,
  type TorusField,
} from '@/model/kinds/quasiperiodic-diffusion/schema'
import { asComplex, unpairedMode, type ModeList } from '@/model/kinds/shared/quasiperiodic/mode-list'
import { projectionMatrix } from '@/model/kinds/shared/quasiperiodic/projection'
import { expandWaves } from '@/model/kinds/shared/quasiperiodic/torus-formula'
import { signedIndex, sizeOf } from '@/solver/numerics/fft/fft'
import { LiftedLattice } from '@/solver/physics/quasiperiodic/lattice'
import type { Medium } from '@/solver/physics/quasiperiodic/medium'
import { spectrumOfModes } from '@/solver/physics/quasiperiodic/mode-list'
import {
  alongAxis,
  isRealFormula,
  sampleComplex,
  sampleReal,
  type SampleGrid,
} from '@/solver/physics/quasiperiodic/sampling'
import {
  checkPositive,
  gridValuesOf,
  sampleComplexOnTorus,
  spectrumOf,
  torusGrid,
} from '@/solver/physics/quasiperiodic/torus'

/** A real field of listed modes at any phases, a mode at a time. */
function sampleModes(modes: ModeList, grid: SampleGrid): Float64Array {
  const values = new Float64Array(sizeOf(grid.shape))
  for (const { index, value } of modes) {
    const [re, im] = asComplex(value)
    const phase = index.map((entry, j) => `(${entry})*x${j + 1}`).join(' + ')
    const term = sampleReal(
      `${Math.hypot(re, im)}*cos(${phase} + (${Math.atan2(im, re)}))`,
      grid,
      'conductivity',
    )
    for (let i = 0; i < values.length; i++) values[i] += term[i]
  }
  return values
}

export function conductivityOf({ conductivity, projection }: DiffusionInput): Medium {
  const sample = (grid: SampleGrid) =>
    typeof conductivity === 'string'
      ? sampleReal(expandWaves(conductivity, projection), grid, 'conductivity')
      : sampleModes(conductivity, grid)
  return { title: 'Conductivity', label: 'α', projection: projectionMatrix(projection), sample }
}

export function conductivityOn(input: DiffusionInput, shape: readonly number[]): Float64Array {
  const { conductivity } = input
  const values = Array.isArray(conductivity)
    ? gridValuesOf(spectrumOfModes(conductivity, shape, 'fold'), shape).filter((_, i) => i % 2 === 0)
    : conductivityOf(input).sample(torusGrid(shape))
  return checkPositive(values, 'conductivity', 'The conductivity')
}

export function resampled(
  spectrum: Float64Array,
  from: readonly number[],
  to: readonly number[],
): Float64Array {
  const target = new Float64Array(2 * sizeOf(to))
  new LiftedLattice([], from).resample(spectrum, new LiftedLattice([], to), target)
  return target
}

/** A formula is sampled on the grid; coefficients that are given are cut to it. */
export function coefficientsOf(
  input: DiffusionInput,
  value: TorusField,
  shape: readonly number[],
  field: string,
  time = 0,
): Float64Array {
  if (typeof value === 'string')
    return spectrumOf(sampleComplexOnTorus(expandWaves(value, input.projection), shape, field, time), shape)
  if (Array.isArray(value)) return spectrumOfModes(value, shape, 'cut')
  const given = shape.map((length) => Math.min(length, value.grid))
  const indices = given.map((length, j) => [
    indexVariables[j],
    alongAxis(
      j,
      new Float64Array(length).map((_, i) => signedIndex(i, length)),
    ),
  ])
  const spectrum = sampleComplex(
    value.coefficients,
    { shape: given, variables: Object.fromEntries(indices) },
    `${field}.coefficients`,
  )
  return resampled(spectrum, given, shape)
}

/** The grid that holds all of a field that is given by its coefficients. */
export function ownGrid(value: TorusField | undefined): number | undefined {
  if (typeof value !== 'object') return undefined
  if (!Array.isArray(value)) return value.grid
  return value.reduce(
    (most, { index }) => Math.max(most, ...index.map((entry) => (entry < 0 ? -2 * entry : 2 * entry + 1))),
    1,
  )
}

/** The grid on which an exact solution is known. A formula is sampled twice as finely as the run. */
export function exactGrid(input: DiffusionInput): number {
  const [grid] = diffusionShape(input)
  return Math.max(grid, ownGrid(input.exact?.field) ?? 2 * grid)
}

/** The factor of a source that is a fixed field. */
export function sourceFactor(text: string): (time: number) => readonly number[] {
  const factor = compileComplex(text, ['t'])
  return (time) => {
    const value = factor([time])
    if (value.every(Number.isFinite)) return value
    throw new InputError({
      field: 'source.factor',
      problem: `The formula has no finite value at t = ${time}.`,
      remedy: 'Look for a division by zero.',
    })
  }
}

export function dependsOnTime(text: string): boolean {
  return namesIn(parseFormula(text)).includes('t')
}

function isRealField(value: TorusField | undefined): boolean {
  if (typeof value !== 'object') return isRealFormula(value ?? '0')
  return Array.isArray(value) && unpairedMode(value) < 0
}

/** Whether the solution is real, but for the modes without a partner. */
export function hasRealData({ initial, source, exact }: DiffusionInput): boolean {
  if (exact) return asComplex(exact.frequency)[0] === 0 && isRealField(exact.field)
  return (
    isRealField(initial) &&
    (typeof source === 'object'
      ? isRealField(source.field) && isRealFormula(source.factor)
      : isRealField(source))
  )
}
