// Starts that more than one crystal study offers.
import { group, integer, number, text } from '../../../schema/builders'

export const seedField = integer({
  label: 'Random seed',
  help: 'The same seed gives the same numbers on every machine.',
  min: 0,
  max: 2 ** 31 - 1,
}).default(1)

export const noiseStart = group(
  { label: 'Noise' },
  {
    amplitude: number({
      label: 'Amplitude',
      help: 'Each grid value is uniform between minus and plus this.',
      above: 0,
      max: 1000,
      automatic: '0.01 for growth in 2D, and otherwise 0.1',
    }).optional(),
    seed: seedField,
  },
)

export const resultStart = group(
  { label: 'An earlier result' },
  {
    study: text({
      label: 'Study',
      help: 'The id of a crystal-phase or crystal-growth study that stands before this one. It is solved first.',
    }),
    field: integer({
      label: 'Field',
      help: 'Which of its fields to take.',
      min: 1,
      max: 16,
      automatic: 'the one with the same index',
      advanced: true,
    }).optional(),
  },
)

/** The kinds whose results can serve as a start. */
export const startingKinds = ['crystal-phase', 'crystal-growth']
