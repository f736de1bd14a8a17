import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { growthGrid, type GrowthInput, type GrowthStart } from '@/model/kinds/crystal-growth/schema'
import { patterns, scaledProjection, turnedProjection } from '@/model/kinds/shared/phase-field/patterns'
import { asComplex, type ModeList } from '@/model/kinds/shared/quasiperiodic/mode-list'
import { waveVectorOf, type Projection } from '@/model/kinds/shared/quasiperiodic/projection'
import { sizeOf } from '@/solver/numerics/fft/fft'
import {
  halfSpectrumOf,
  modesOf,
  roundedModes,
  uniformNoise,
  valuesOfSpectrum,
} from '@/solver/physics/phase-field/states'
import { alongAxis, meanOf, sampleReal } from '@/solver/physics/quasiperiodic/sampling'
import { multiplesOf } from '@/solver/physics/quasiperiodic/torus'
import type { EarlierResults } from '@/solver/solver'
import { earlierField } from '../earlier'
import { boxLattice } from './box'

type PatternStart = Extract<GrowthStart, { type: 'pattern' | 'nucleus' }>

export const startIn = ({ start, exact }: GrowthInput): GrowthStart =>
  exact ?? start ?? { type: 'noise', seed: 1 }

/** A formula in x, y, z and t at the grid's points. */
export function sampleInBox(text: string, input: GrowthInput, field: string, time = 0): Float64Array {
  const grid = growthGrid(input)
  const axes = grid.map((length, axis) => [
    'xyz'[axis],
    alongAxis(grid.length - 1 - axis, multiplesOf(input.box[axis] / length, length)),
  ])
  const variables = { ...Object.fromEntries(axes), t: { offset: time } }
  return sampleReal(text, { shape: grid.toReversed(), variables }, field)
}

/** The pattern's modes, turned and scaled, each with the amplitude of its strongest cosine as asked. */
function patternModes(
  start: PatternStart,
  { alpha }: GrowthInput,
): { modes: ModeList; projection: Projection } {
  const pattern = patterns[start.pattern]
  const rings = pattern.rings()
  const amplitude = start.amplitude ?? (alpha < 0 ? -1 : 1) * (rings.length > 1 ? 0.08 : 0.2)
  const factor = amplitude / 2 / Math.max(...rings.flat().map(({ value }) => Math.hypot(...asComplex(value))))
  return {
    modes: rings.flat().map(({ index, value }) => ({
      index,
      value: asComplex(value).map((part) => factor * part) as [number, number],
    })),
    projection: turnedProjection(scaledProjection(pattern.projection, start.scale), start.angle),
  }
}

/** The pattern on the box's lattice. Throws if the box or its grid cannot hold it. */
function fittedModes(start: PatternStart, input: GrowthInput): { modes: ModeList; strain: number } {
  const { projection, shape } = boxLattice(input)
  const ideal = patternModes(start, input)
  const modes = roundedModes(ideal.modes, ideal.projection, projection)
  if (modes.some(({ index }) => index.some((entry, axis) => 2 * Math.abs(entry) >= shape[axis]))) {
    const problem = `The grid is too coarse for the initial condition: it cannot hold the waves of the ${start.pattern} pattern.`
    throw new InputError({ field: 'grid', problem, remedy: 'Raise it, to a spacing of about 0.5.' })
  }
  const strains = modes.map(({ index }, i) => {
    const wanted = Math.hypot(...waveVectorOf(ideal.projection, ideal.modes[i].index))
    return Math.abs(Math.hypot(...waveVectorOf(projection, index)) / wanted - 1)
  })
  return { modes, strain: Math.max(...strains) }
}

function valuesOfModes(modes: ModeList, input: GrowthInput): Float64Array {
  const lattice = boxLattice(input)
  return valuesOfSpectrum(halfSpectrumOf(modes, lattice), lattice.shape)
}

/** ½(1 − tanh((ρ − R)/2)), with ρ the distance from the nearest image of the centre. */
function nucleusMask(
  { radius, center }: { radius: number; center?: number[] },
  input: GrowthInput,
): Float64Array {
  const offsets = input.box.map((side, axis) => {
    const middle = center?.[axis] ?? side / 2
    return `(mod(${'xyz'[axis]} - (${middle}) + ${side / 2}, ${side}) - ${side / 2})^2`
  })
  return sampleInBox(`(1 - tanh((sqrt(${offsets.join(' + ')}) - ${radius})/2))/2`, input, 'start')
}

function withMean(values: Float64Array, mean: number): Float64Array {
  const shift = mean - meanOf(values)
  for (let i = 0; i < values.length; i++) values[i] += shift
  return values
}

/** Patterns and noise have a mean of zero. Without `earlier`, a result is left empty. */
function valuesOf(
  start: GrowthStart,
  input: GrowthInput,
  path: string,
  earlier?: EarlierResults,
): Float64Array {
  const points = sizeOf(growthGrid(input))
  if (typeof start === 'string') return sampleInBox(start, input, path)
  if (start.type === 'noise')
    return withMean(
      uniformNoise(points, start.amplitude ?? (input.box.length === 2 ? 0.01 : 0.1), start.seed),
      0,
    )
  if (start.type === 'result') {
    if (!earlier) return new Float64Array(points)
    const source = earlierField(earlier, start, 0, path)
    return valuesOfModes(
      roundedModes(modesOf(source, 0, 1e-10), source.lattice.projection, boxLattice(input).projection),
      input,
    )
  }
  const pattern = withMean(valuesOfModes(fittedModes(start, input).modes, input), 0)
  if (start.type === 'pattern') return pattern
  const outside = valuesOf(start.within, input, `${path}.within`, earlier)
  const mean = meanOf(outside)
  const blend = nucleusMask(start, input).map(
    (share, i) => share * (mean + pattern[i]) + (1 - share) * outside[i],
  )
  return withMean(blend, mean)
}

export function startValues(input: GrowthInput, earlier?: EarlierResults): Float64Array {
  const values = valuesOf(startIn(input), input, input.exact === undefined ? 'start' : 'exact', earlier)
  return input.mean === undefined ? values : withMean(values, input.mean)
}

/** The far end of a path has the start's mass. */
export function endValues(input: GrowthInput, mean: number, earlier?: EarlierResults): Float64Array {
  return withMean(valuesOf(input.path!.to, input, 'path.to', earlier), mean)
}

/** One state inside another, out to a share of the way to the box's corners. */
export function nucleusOf(
  input: GrowthInput,
  inside: Float64Array,
  outside: Float64Array,
  share: number,
): Float64Array {
  const mask = nucleusMask({ radius: (share * Math.hypot(...input.box)) / 2 }, input)
  return withMean(
    mask.map((part, i) => part * inside[i] + (1 - part) * outside[i]),
    meanOf(outside),
  )
}

/** Warns of patterns that the box strains, and refuses those that the grid cannot hold. */
export function patternWarnings(input: GrowthInput): string[] {
  const start = startIn(input)
  const states = [start, input.path?.to].flatMap((state) =>
    typeof state === 'object' && state.type === 'nucleus' ? [state, state.within] : [state],
  )
  return states.flatMap((state) => {
    if (typeof state !== 'object' || (state.type !== 'pattern' && state.type !== 'nucleus')) return []
    const { strain } = fittedModes(state, input)
    if (strain < 0.02) return []
    return [
      `The box strains the ${state.pattern} pattern by ${formatNumber(100 * strain, 2)} %, which may melt it. Choose sides that hold whole periods, or a larger box.`,
    ]
  })
}
