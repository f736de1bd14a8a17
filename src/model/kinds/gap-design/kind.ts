import { formatNumber, quote } from '../../core/format'
import { formatPath, type Problem } from '../../core/problem'
import { lengthOf, shortestBasis } from '../../geometry/plane'
import { latticeVectors } from '../../geometry/shapes'
import { checkLossless } from '../bands/check'
import { defineKind } from '../study-kind'
import { gapDesignSchema, type GapDesignInput, type ParametersMethod, type TopologyMethod } from './schema'
import { templates } from './templates'

const mostParameters = 40

function checkRanges({ vary }: ParametersMethod): Problem[] {
  const entries = Object.entries(vary)
  if (entries.length === 0 || entries.length > mostParameters) {
    const problem = entries.length ? `${entries.length} parameters are varied.` : 'No parameter is varied.'
    const remedy = `Name 1 to ${mostParameters} that the drawing uses, each with its range.`
    return [{ field: 'method.vary', problem, remedy }]
  }
  return entries
    .filter(([, [from, to]]) => !(from < to))
    .map(([name, value]) => ({
      field: formatPath(['method', 'vary', name]),
      value,
      problem: `The range of ${quote(name)} is empty.`,
      remedy: 'Give its minimum, then a greater maximum.',
    }))
}

function checkTopology({ geometry }: GapDesignInput, method: TopologyMethod): Problem[] {
  const problems: Problem[] = []
  const [shortest, longest] = shortestBasis(latticeVectors(geometry))
    .map(lengthOf)
    .sort((a, b) => a - b)
  if (method.epsilon[0] === method.epsilon[1]) {
    const problem = 'The two materials are the same, so no gap can open.'
    problems.push({ field: 'method.epsilon', problem, remedy: 'Enter two different permittivities.' })
  }
  if (longest > 6 * shortest) {
    const problem =
      'The cell is more than 6 times as long as it is wide, which is too slender to design freely.'
    problems.push({ field: 'geometry.lattice', problem, remedy: 'Shorten it, or optimize its parameters.' })
  }
  if (method.start === 'drawing' && geometry.shapes.length === 0) {
    const remedy = 'Draw one, or start from random patterns.'
    problems.push({ field: 'method.start', problem: 'The drawing has no shape to start from.', remedy })
  }
  if (method.smallestFeature && method.smallestFeature > shortest / 2) {
    problems.push({
      field: 'method.smallestFeature',
      problem: 'Two materials this wide do not fit in the cell side by side.',
      remedy: `Enter at most ${formatNumber(shortest / 2, 3)}.`,
    })
  }
  return problems
}

function check(input: GapDesignInput): Problem[] {
  const { geometry, method, polarization, aboveBand } = input
  const problems = method.name === 'parameters' ? checkRanges(method) : checkTopology(input, method)
  if (method.name === 'parameters' || method.start === 'drawing') problems.push(...checkLossless(geometry))
  if (Array.isArray(aboveBand) && polarization !== 'both') {
    const problem = 'Two counts are given for one polarization.'
    problems.push({ field: 'aboveBand', problem, remedy: 'Give one, or choose both polarizations.' })
  }
  return problems
}

function describeMethod({ method }: GapDesignInput) {
  const search =
    method.name === 'parameters'
      ? 'Sample points are spread over the ranges of the parameters, and the best are improved with shape derivatives. '
      : 'A density on a periodic grid is filtered and given an ever sharper Heaviside projection, with its bands found in plane waves, and is then traced into shapes of two materials. '
  return {
    summary:
      search +
      'Each step of the method of moving asymptotes solves a bound formulation: it moves two frequencies apart, while the bands at several wave vectors stay outside them. ' +
      'The reported gap is that of the final shapes, solved again on curved spectral elements over the whole zone.',
    citations: [
      'K. Svanberg, "The method of moving asymptotes: a new method for structural optimization" (1987)',
      'P.-J. Chiang, C.-P. Yu and H.-C. Chang, "Analysis of two-dimensional photonic crystals using a multidomain pseudospectral method" (2007)',
    ],
  }
}

export default defineKind<GapDesignInput>({
  name: 'gap-design',
  title: 'Band gap optimization',
  family: 'Photonics',
  order: 2,
  question: 'Which crystal has the widest gap?',
  keywords: [
    'photonic crystal',
    'gap–midgap ratio',
    'inverse design',
    'topology optimization',
    'shape optimization',
  ],
  cover: 'widest-gap-walls',
  schema: gapDesignSchema,
  varies: 'method.vary',
  check,
  equations: [
    String.raw`\max \, 2 (f_+ - f_-) / (f_+ + f_-)`,
    String.raw`f_- = \max_k f_n(k), \quad f_+ = \min_k f_{n+1}(k)`,
  ],
  describeMethod,
  results: {
    ratio: {
      label: 'Gap–midgap ratio',
      digits: 5,
      headline: true,
      help: 'The width of the final design’s gap over its middle frequency, from the whole Brillouin zone. It is 0 if no gap opens.',
    },
    closestApproach: {
      label: 'Signed gap–midgap ratio',
      digits: 3,
      headline: true,
      help: 'Only if no gap opens: negative by the overlap of the bands over its middle frequency, or 0 if they touch.',
    },
    gap: { label: 'Gap', unit: 'frequency', headline: true, help: 'As a band diagram lists it.' },
    parameters: { label: 'Best parameters', digits: 5, headline: true },
    fill: {
      label: 'Filling fraction',
      digits: 3,
      headline: true,
      help: 'The area fraction of the high ε, in topology optimization.',
    },
    cell: { label: 'Design', help: 'The final crystal, as a geometry that a project can hold.' },
    iterations: { label: 'Iterations', help: 'Of all searches together.' },
    errorEstimate: {
      label: 'Error estimate',
      unit: 'frequency',
      digits: 2,
      help: 'Of any frequency or gap edge of the final design.',
    },
    'gaps.TE': { label: 'TE (H along z) gaps', unit: 'frequency' },
    'gaps.TM': { label: 'TM (E along z) gaps', unit: 'frequency' },
    'gaps.complete': { label: 'Complete gaps', unit: 'frequency' },
    'frequencies.TE': {
      label: 'TE (H along z) frequencies',
      unit: 'frequency',
      help: 'By wave vector, then by band.',
    },
    'frequencies.TM': {
      label: 'TM (E along z) frequencies',
      unit: 'frequency',
      help: 'By wave vector, then by band.',
    },
    k: { label: 'Wave vectors, reduced', help: "The lattice's usual path, in the reciprocal basis." },
  },
  templates,
  steps: [
    {
      title: 'Lattice',
      help: 'How the pattern repeats. Lengths are in lattice constants a.',
      fields: ['geometry.lattice', 'geometry.latticeConstant'],
    },
    {
      title: 'Drawing',
      help: 'To tune a number, turn it into a parameter. Topology optimization from random patterns needs no drawing.',
      fields: ['geometry.background', 'geometry.shapes'],
    },
    {
      title: 'Gap',
      help: 'Which light to stop. Rods suit TM light, and connected walls TE light.',
      fields: ['polarization', 'aboveBand'],
    },
    { title: 'Method', help: 'What the search may change.', fields: ['method', 'tolerance'] },
  ],
})
