import { choice, either, flag, group, integer, list, number, record, text } from '../schema/builders'

export const valuesSchema = either({ label: 'Values' }, [
  group(
    { label: 'Range', example: { from: 0, to: 1, count: 5 } },
    {
      from: number({ label: 'From' }),
      to: number({ label: 'To' }),
      count: integer({ label: 'Points', example: 5 }),
      spacing: choice({ label: 'Spacing' }, { even: 'Linear', log: 'Logarithmic' }).default('even'),
    },
  ),
  list(number({ label: 'Value' }), { label: 'List', example: [1, 2] }),
])

export const sweepSchema = group(
  { label: 'Sweep' },
  {
    id: text({ label: 'Name' }),
    title: text({ label: 'Title', help: 'What the window and reports call it.' }).optional(),
    study: text({ label: 'Study', help: 'The id of the study to run at each point.' }),
    vary: record(valuesSchema, {
      label: 'Parameters to vary',
      help: 'Every combination of their values is a point.',
    }),
    convergence: flag({
      label: 'Convergence study',
      help: 'The first parameter is a step or a resolution: plot the error against it, and fit its order.',
    }).default(false),
  },
)
