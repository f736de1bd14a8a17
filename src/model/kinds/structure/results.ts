import { partResults } from '../../elasticity/part-results'
import type { ResultCaption } from '../../study-kind'

export const results: Record<string, ResultCaption> = {
  compliance: {
    label: 'Compliance',
    unit: 'energy',
    digits: 5,
    headline: true,
    help: 'Force times displacement, fᵀu, summed over the weighted load cases. Lower is stiffer.',
  },
  'sharp.compliance': {
    label: 'Compliance, made sharp',
    unit: 'energy',
    digits: 5,
    headline: true,
    help: 'Of the design with no grey material: what a manufactured part would give.',
  },
  'drawn.compliance': { label: 'Compliance of your drawing', unit: 'energy', digits: 5, headline: true },
  volume: { label: 'Volume', digits: 4, headline: true, help: 'The share of the box that is material.' },
  maxDisplacement: { label: 'Largest displacement', unit: 'length', digits: 4, headline: true },
  maxStress: {
    label: 'Largest von Mises stress',
    unit: 'stress',
    digits: 4,
    headline: true,
    help: 'At the cell centres. Beside a point load or a sharp corner it grows as the cells shrink.',
  },
  initialCompliance: { label: 'Compliance at the start', unit: 'energy' },
  caseCompliance: { label: 'Compliance of each load case', unit: 'energy', digits: 5 },
  grey: { label: 'Grey material', digits: 3, help: 'The mean of 4ρ(1 − ρ): 0 for a crisp design.' },
  'sharp.volume': { label: 'Volume, made sharp', digits: 4 },
  'sharp.pieces': { label: 'Pieces, made sharp' },
  'sharp.maxDisplacement': { label: 'Largest displacement, made sharp', unit: 'length', digits: 4 },
  'sharp.maxStress': { label: 'Largest stress, made sharp', unit: 'stress', digits: 4 },
  'drawn.volume': { label: 'Volume of your drawing', digits: 4 },
  'drawn.maxDisplacement': { label: 'Largest displacement of your drawing', unit: 'length', digits: 4 },
  'drawn.maxStress': { label: 'Largest stress of your drawing', unit: 'stress', digits: 4 },
  profileDefect: {
    label: 'Profile defect',
    digits: 3,
    help: 'For the phase field, the largest |ε|∇φ| − φ(1 − φ)|: how far its edge is from the ideal profile.',
  },
  ...partResults,
  iterations: { label: 'Iterations' },
  history: { label: 'History', help: 'The compliance and the volume at each analysis.' },
}
