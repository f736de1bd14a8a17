import { Command } from 'commander'
import type { StartSolver } from '@/workspace/running/solver-process'
import { version } from '@/workspace/version'
import { collect, wholeNumber } from './options'

export interface Installation {
  startSolver: StartSolver
  /** The folder of the built window. */
  windowFolder: string
  /** The built command itself, which cluster jobs run. */
  commandPath: string
}

const setHelp = 'give a parameter another value; may be repeated'
const jsonHelp = 'print one JSON object on standard output'

/** The commands. Each loads its code only when it is called, so that all start quickly. */
export function createProgram(installation: Installation): Command {
  const { startSolver } = installation
  const program = new Command('fieldform')
    .description('Design studies: topology optimization, photonic crystals, phase fields and waves.')
    .version(version)
    .showSuggestionAfterError()
    .exitOverride()

  program
    .command('run')
    .description("run a project's studies, and save their results")
    .argument('<file>', 'the project')
    .option('--study <id>', 'run only this study; may be repeated', collect)
    .option('--set <name=value>', setHelp, collect)
    .option('--out <folder>', 'save results here, in place of NAME.results')
    .option(
      '--threads <count>',
      'threads for each run (default: one for each core, up to 8)',
      wholeNumber(1, 64),
    )
    .option('--resume', 'go on from the checkpoint of a run that was stopped')
    .option('--json', jsonHelp)
    .action(async (file, options) => (await import('./commands/run')).runCommand(file, options, startSolver))

  program
    .command('check')
    .description('check a project, and estimate memory and time')
    .argument('<file>', 'the project')
    .option('--study <id>', 'check only this study; may be repeated', collect)
    .option('--set <name=value>', setHelp, collect)
    .option('--json', jsonHelp)
    .action(async (file, options) =>
      (await import('./commands/check')).checkCommand(file, options, startSolver),
    )

  program
    .command('examples')
    .description('list the examples, or copy one')
    .argument('[name]', 'the example to copy, or to print')
    .option('--out <file>', 'where to put the copy')
    .option('--force', 'replace that file if it exists')
    .option('--json', jsonHelp)
    .action(async (name, options) => (await import('./commands/examples')).examplesCommand(name, options))

  return program
}
