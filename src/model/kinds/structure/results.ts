import { partResults } from '../shared/elasticity/part-results'
import type { ResultCaption } from '../study-kind'

const verifiedResults: Record<string, ResultCaption> = {
  'verified.maxStress': {
    label: 'Verified maximum stress',
    unit: 'stress',
    digits: 3,
    headline: true,
    help: 'The peak von Mises stress of the part that is exported, in any load case, with no averaging.',
  },
  'verified.peakSettled': {
    label: 'Peak stress is mesh-converged',
    headline: true,
    help: 'Whether it changes by under 8 % on a grid of half the cells. At a sharp inner corner, the end of a clamp or a point load the stress is singular.',
  },
  'verified.safetyFactor': {
    label: 'Safety factor',
    digits: 3,
    headline: true,
    help: 'The yield strength over the verified maximum stress. It says nothing of buckling or fatigue.',
  },
  'verified.maxDisplacement': {
    label: 'Verified maximum displacement',
    unit: 'length',
    digits: 3,
    headline: true,
  },
  'verified.mass': {
    label: 'Mass',
    unit: 'mass',
    digits: 3,
    headline: true,
    help: 'Of the whole part, with its mirror images.',
  },
  'verified.compliance': {
    label: 'Verified compliance',
    unit: 'energy',
    digits: 4,
    error: { path: 'verified.errorEstimate', isRelative: true },
    headline: true,
  },
  'verified.volume': {
    label: 'Verified volume fraction',
    digits: 4,
    help: 'The fraction of the box that the part fills.',
  },
  'verified.errorEstimate': {
    label: 'Error estimate of the verified compliance',
    digits: 2,
    help: 'Its relative change on a grid of half the cells: about three times the true error on a smooth part, and about equal to it with a sharp inner corner. It says nothing about stress.',
  },
  'verified.maxStressAt': { label: 'Position of the peak stress', unit: 'length', digits: 4 },
  'verified.maxStressCase': { label: 'Load case of the peak stress' },
  'verified.coarseMaxStress': { label: 'Peak stress on a grid of half the cells', unit: 'stress', digits: 3 },
  'verified.caseCompliance': { label: 'Verified compliance of each load case', unit: 'energy', digits: 4 },
  'verified.reactions': { label: 'Verified reactions', unit: 'force', digits: 4 },
  'verified.cells': { label: 'Cells of the verification' },
  'verified.unknowns': { label: 'Unknowns of the verification' },
}

/** The verified part leads, or else the thresholded design. The grey one does so only in a run that was cancelled. */
const thresholded = { headline: true, supersededBy: ['verified'] }
const grey = { headline: true, supersededBy: ['verified', 'sharp'] }

export const results: Record<string, ResultCaption> = {
  ...verifiedResults,
  compliance: {
    label: 'Compliance as optimized',
    unit: 'energy',
    digits: 5,
    ...grey,
    help: 'Force times displacement, fᵀu, summed over the weighted load cases, with any grey material. Lower is stiffer.',
  },
  'sharp.compliance': {
    label: 'Compliance, thresholded',
    unit: 'energy',
    digits: 5,
    ...thresholded,
    help: 'Of the design with every cell either solid or empty. Lower is stiffer.',
  },
  'drawn.compliance': { label: 'Compliance of your drawing', unit: 'energy', digits: 5, headline: true },
  volume: {
    label: 'Volume fraction',
    digits: 4,
    ...thresholded,
    help: 'The fraction of the box that is material.',
  },
  maxDisplacement: { label: 'Maximum displacement as optimized', unit: 'length', digits: 4, ...grey },
  maxStress: { label: 'Maximum stress as optimized', unit: 'stress', digits: 4, ...grey },
  'sharp.maxDisplacement': {
    label: 'Maximum displacement, thresholded',
    unit: 'length',
    digits: 4,
    ...thresholded,
  },
  'sharp.maxStress': {
    label: 'Maximum stress, thresholded',
    unit: 'stress',
    digits: 4,
    ...thresholded,
    help: 'Von Mises stress at the cell centres, which misses the peak at a hole or a corner. Verify the part to find that.',
  },
  'sharp.safetyFactor': { label: 'Safety factor, not verified', digits: 3, ...thresholded },
  'sharp.mass': { label: 'Mass, thresholded', unit: 'mass', digits: 3, ...thresholded },
  initialCompliance: { label: 'Initial compliance', unit: 'energy' },
  caseCompliance: { label: 'Compliance of each load case', unit: 'energy', digits: 5 },
  grey: {
    label: 'Non-discreteness',
    digits: 3,
    help: 'How much material is grey: the mean of 4ρ(1 − ρ), which is 0 for a black-and-white design.',
  },
  'sharp.volume': { label: 'Volume fraction, thresholded', digits: 4 },
  'sharp.pieces': { label: 'Pieces, thresholded' },
  'drawn.volume': { label: 'Volume fraction of your drawing', digits: 4 },
  'drawn.maxDisplacement': { label: 'Maximum displacement of your drawing', unit: 'length', digits: 4 },
  'drawn.maxStress': { label: 'Maximum stress of your drawing', unit: 'stress', digits: 4 },
  profileDefect: {
    label: 'Interface profile error',
    digits: 3,
    help: 'For the phase field, the largest |ε|∇φ| − φ(1 − φ)|: how far its interface is from the ideal profile.',
  },
  ...partResults,
  iterations: { label: 'Iterations' },
  history: { label: 'History', help: 'The compliance and the volume at each analysis.' },
}
