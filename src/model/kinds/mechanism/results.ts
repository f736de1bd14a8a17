import { partResults } from '../shared/elasticity/part-results'
import type { ResultCaption } from '../study-kind'

const measures: Record<string, ResultCaption> = {
  outputStroke: {
    label: 'Output stroke',
    unit: 'length',
    digits: 4,
    headline: true,
    help: 'Positive along the wanted direction.',
  },
  inputStroke: { label: 'Input stroke', unit: 'length', digits: 4, headline: true },
  efficiency: {
    label: 'Efficiency',
    digits: 4,
    headline: true,
    help: 'The fraction of the input work that ends in the output spring; negative if the output goes the wrong way.',
  },
  geometricAdvantage: { label: 'Geometric advantage', digits: 4, help: 'Output stroke over input stroke.' },
  mechanicalAdvantage: { label: 'Mechanical advantage', digits: 4, help: 'Output force over input force.' },
  volume: {
    label: 'Volume fraction',
    digits: 4,
    headline: true,
    help: 'The fraction of the box that is material.',
  },
  maxDisplacement: { label: 'Maximum displacement', unit: 'length', digits: 4 },
  maxStress: {
    label: 'Maximum von Mises stress',
    unit: 'stress',
    digits: 4,
    help: 'In the cells. It usually lies in a hinge.',
  },
}

function measuresOf(prefix: string, suffix: string, leads = false): [string, ResultCaption][] {
  return Object.entries(measures).map(([key, caption]) => [
    `${prefix}.${key}`,
    {
      ...caption,
      label: caption.label + suffix,
      headline: leads ? caption.headline : key === 'outputStroke' || key === 'efficiency',
    },
  ])
}

export const results: Record<string, ResultCaption> = {
  ...Object.fromEntries(
    Object.entries(measures).map(([key, caption]) => [key, { ...caption, supersededBy: [`sharp.${key}`] }]),
  ),
  ...Object.fromEntries([
    ...measuresOf('sharp', ', thresholded', true),
    ...measuresOf('drawn', ' of your drawing'),
  ]),
  'sharp.pieces': { label: 'Pieces, thresholded' },
  'eroded.outputStroke': {
    label: 'Output stroke, eroded',
    unit: 'length',
    digits: 4,
    help: 'With every edge eroded by half the minimum hinge width.',
  },
  grey: {
    label: 'Non-discreteness',
    digits: 3,
    help: 'How much material is grey: the mean of 4ρ(1 − ρ), which is 0 for a black-and-white design.',
  },
  ...partResults,
  iterations: { label: 'Iterations' },
  history: { label: 'History', help: 'The strokes, the efficiency and the volume at each iteration.' },
  loadStroke: {
    label: 'Load–stroke curve',
    help: 'The `force`, `inputStroke` and `outputStroke` as the force rises.',
  },
}
