// The sizes that method `topology` chooses for itself. They follow the wavelength, which shrinks as √bands.
import type { Estimate } from '@/model/api/result'
import { cross, lengthOf, shortestBasis } from '@/model/geometry/plane'
import { latticeVectors } from '@/model/geometry/shapes'
import type { GapDesignInput, TopologyMethod } from '@/model/kinds/gap-design/schema'
import { fastLength } from '@/solver/numerics/fft/fft'
import { candidateSplits, type Split } from '../goal'

export interface Settings {
  /** Those that the starts take in turn. */
  splits: Split[]
  /** The most bands of one polarization under the gap. */
  bands: number
  starts: number
  resolution: number
  filterRadius: number
  /** The number of plane waves while starts are tried, and while the best is finished. */
  waves: { rough: number; fine: number }
}

export const roughIterations = 24

export function chooseSettings(input: GapDesignInput, method: TopologyMethod): Settings {
  const sides = shortestBasis(latticeVectors(input.geometry))
  const splits = candidateSplits(input).slice(0, 3)
  const bands = Math.max(...splits.flat().map(({ below }) => below))
  const [scale, longest] = [Math.sqrt(cross(...sides)), Math.max(...sides.map(lengthOf))]
  const wanted = method.smallestFeature ?? 0.075 * scale * bands ** -0.2
  const needed = Math.max(48, (3.2 * longest) / wanted)
  const resolution = method.resolution ?? fastLength(2 * Math.ceil(Math.min(96, needed) / 2))
  // TE fields have kinks at interfaces, which plane waves follow slowly. Complex matrices cost thrice as much.
  const richness = (input.polarization === 'TM' ? 1 : 1.6) * (method.symmetry === 'none' ? 0.75 : 1)
  const patterns = method.starts ?? Math.min(24, 2 + 2 * bands) * (input.polarization === 'both' ? 2 : 1)
  const most = (resolution / 2) ** 2 * (scale / longest) ** 2
  const [rough, fine] = [50 + 10 * bands, 160 + 14 * bands].map((count) =>
    Math.max(bands + 12, Math.min(most, Math.round(richness * count))),
  )
  return {
    splits,
    bands,
    starts: method.start === 'drawing' ? splits.length : patterns,
    resolution,
    filterRadius: Math.max(wanted, (2 * longest) / resolution),
    waves: { rough, fine },
  }
}

export function estimateTopology(input: GapDesignInput, method: TopologyMethod): Estimate {
  const { splits, bands, starts, resolution, waves } = chooseSettings(input, method)
  const complexity = splits[0].length * { lattice: 1, inversion: 1.5, none: 4 }[method.symmetry]
  const step = (count: number) => complexity * (3e-9 * count ** 3 + 4e-6 * resolution ** 2)
  const search =
    starts * Math.min(method.maxIterations, roughIterations) * step(waves.rough) +
    Math.min(method.maxIterations, 50) * step(waves.fine)
  const tracing = bands * (input.polarization === 'TM' ? 1 : 3)
  return {
    unknowns: resolution ** 2,
    bytes: 1.3e8 + 1.5e7 * tracing + 1000 * resolution ** 2,
    seconds: search + 0.4 * tracing,
    field: 'method.resolution',
  }
}
