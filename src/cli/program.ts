import { Command, Option } from 'commander'
import type { Installation } from '@/library/installation'
import { formatJson } from '@/model/core/json'
import { version } from '@/workspace/version'
import {
  collect,
  columnPair,
  figurePoint,
  mirrorSides,
  numberList,
  positiveNumber,
  tileCounts,
  waveVector,
  wholeNumber,
} from './options'
import { print } from './terminal'

const setHelp = 'give a parameter another value; may be repeated'
const resultsHelp = 'read results from here, in place of NAME.results'
const jsonHelp = 'print one JSON object on standard output'

/** The commands. Each loads its code only when it is called, so that all start quickly. */
export function createProgram(installation: Installation): Command {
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
    .action(async (file, options) => (await import('./commands/run')).runCommand(file, options, installation))

  program
    .command('check')
    .description('check a project, and estimate memory and time')
    .argument('<file>', 'the project')
    .option('--study <id>', 'check only this study; may be repeated', collect)
    .option('--set <name=value>', setHelp, collect)
    .option('--json', jsonHelp)
    .action(async (file, options) =>
      (await import('./commands/check')).checkCommand(file, options, installation),
    )

  program
    .command('examples')
    .description('list the examples, or copy one')
    .argument('[name]', 'the example to copy, or to print')
    .option('--out <file>', 'where to put the copy')
    .option('--force', 'replace that file if it exists')
    .option('--json', jsonHelp)
    .action(async (name, options) => (await import('./commands/examples')).examplesCommand(name, options))

  program
    .command('schema')
    .description("print the project file's JSON Schema, with which editors complete and check it")
    .action(async () => {
      const { projectJsonSchema } = await import('@/model/project/json-schema')
      print(formatJson(projectJsonSchema()))
    })

  program
    .command('import')
    .description('read a drawing, and add it to a project')
    .argument('<file>', 'ends in .step, .stp, .stl, .dxf, .svg, .csv, .tsv, .txt or .png')
    .option('--into <project>', 'the project, which is made if it does not exist')
    .option('--geometry <name>', "its geometry, which is made if need be (default: the project's only one)")
    .option(
      '--scale <factor>',
      "the length of one of the file's units (default: from the units)",
      positiveNumber,
    )
    .addOption(
      new Option('--role <role>', 'what the inside is')
        .choices(['design', 'solid', 'void'])
        .default('design'),
    )
    .option('--no-fit', "keep the domain's size and the file's coordinates")
    .option('--centre', "keep the domain's size, and put the drawing in its middle")
    .option('--replace', 'remove the shapes that the geometry has')
    .option('--extrude <depth>', 'sweep a 2D drawing along z, into a 3D domain', positiveNumber)
    .option('--layer <name>', 'take only this layer, even if it is hidden; may be repeated', collect)
    .option('--omit <numbers>', 'leave out these outlines, bodies or bores, as in 1,4', numberList)
    .addOption(new Option('--decimal <mark>', "a table's decimal mark").choices(['point', 'comma']))
    .option('--columns <x,y>', "a table's columns of x and y, counted from 1", columnPair)
    .option('--light', "take a picture's light pixels, not its dark ones")
    .option('--json', jsonHelp)
    .action(async (file, options) => (await import('./commands/import')).importCommand(file, options))

  program
    .command('export')
    .description('write a figure, its data, a part, or the whole project as a zip')
    .argument('<file>', 'the project')
    .requiredOption(
      '--to <file>',
      'ends in .png, .svg, .gif, .csv, .npy, .vtu, .vti, .stl, .3mf, .dxf, .inp or .zip',
    )
    .option('--study <id>', 'the study, if the project has several')
    .option('--figure <name>', 'the figure, array or part (default: the first that suits the format)')
    .option('--width <pixels>', 'the width of an image', wholeNumber(64, 6000))
    .option('--height <pixels>', 'its height (default: what suits the figure)', wholeNumber(64, 6000))
    .option('--frame <index>', 'the frame of an animation, from 0 (default: the last)', wholeNumber(0, 1e6))
    .option('--polarization <name>', 'with --band and --k, a mode of a band study: TE or TM')
    .option('--band <number>', "the mode's band, from 1", wholeNumber(1, 1e6))
    .option('--k <point>', "the mode's wave vector: a point such as M, or reduced, as in 0.5,0", waveVector)
    .option(
      '--click <figure=x,y>',
      'the mode or field that a click there opens, as in powers=0.2,1',
      figurePoint,
    )
    .option('--bare', 'leave out axes, legend and colour bar')
    .option('--outline', "for .svg: the part's outline at true scale, in place of a figure")
    .option(
      '--mirror <side>',
      'mirror a half model about left, right, bottom, top, back or front, unless the run has done so',
      mirrorSides,
    )
    .option('--tile <MxN>', 'repeat a crystal, as in 5x3', tileCounts)
    .option('--thickness <length>', 'the depth of an extruded part', positiveNumber)
    .option('--sweep <id>', "a sweep's figures, in place of a study's")
    .option('--run <name>', 'this run, in place of the newest current one')
    .option('--allow-stale', 'take a result whose input has changed since')
    .option('--set <name=value>', setHelp, collect)
    .option('--out <folder>', resultsHelp)
    .action(async (file, options) =>
      (await import('./commands/export')).exportCommand(file, options, installation),
    )

  program
    .command('report')
    .description('write a report of the newest results')
    .argument('<file>', 'the project')
    .requiredOption('--to <file>', 'ends in .html or .pdf')
    .option('--study <id>', 'only this study; may be repeated', collect)
    .option('--figure <name>', 'only this figure; may be repeated', collect)
    .option('--set <name=value>', setHelp, collect)
    .option('--out <folder>', resultsHelp)
    .action(async (file, options) => (await import('./commands/report')).reportCommand(file, options))

  program
    .command('unpack')
    .description('unpack a project with its results from a zip')
    .argument('<zip>', 'the zip')
    .argument('[folder]', 'where to put them; nothing there is replaced', '.')
    .action(async (zip, folder) => {
      const { unpackProject } = await import('@/workspace/export/archive')
      print(`Unpacked ${await unpackProject(zip, folder)}`)
    })

  program
    .command('sweep')
    .description('run a study over ranges of parameters; only missing or stale points are computed')
    .argument('<file>', 'the project')
    .option('--study <id>', 'the study, if the project has several')
    .option('--vary <name=values>', 'FROM:TO:COUNT, FROM:TO:COUNT:log or A,B,C; may be repeated', collect)
    .option('--sweep <id>', 'a sweep saved in the project, or the name for a new one')
    .option('--convergence', 'plot the error against the first parameter, and fit its order')
    .option('--no-save', 'do not add the sweep to the project')
    .option('--jobs <count>', 'points at a time (default: one for each core)', wholeNumber(1, 256))
    .option('--threads <count>', 'threads for each point (default: 1)', wholeNumber(1, 64))
    .addOption(new Option('--slurm', 'submit the points as a Slurm job array').conflicts('jobs'))
    .option('--partition <name>', 'passed to sbatch')
    .option('--account <name>', 'passed to sbatch')
    .option('--time <limit>', 'for each point, passed to sbatch')
    .option('--memory <size>', 'for each point, passed to sbatch (default: from the estimate)')
    .option('--set <name=value>', setHelp, collect)
    .option('--out <folder>', 'save results here, in place of NAME.results')
    .option('--json', jsonHelp)
    .action(async (file, options) =>
      (await import('./commands/sweep')).sweepCommand(file, options, installation),
    )

  program
    .command('sweep-task', { hidden: true })
    .argument('<folder>')
    .argument('<index>', '', wholeNumber(0, 1e6))
    .action(async (folder, index) =>
      (await import('@/workspace/sweeps/slurm')).runTask(folder, index, installation.startSolver),
    )

  program
    .command('serve')
    .description('serve the window to a browser on this machine, and print its address')
    .argument('[folder]', 'the only folder whose files the window may use', '.')
    .option('--port <number>', 'the port on 127.0.0.1 (default: a free one)', wholeNumber(0, 65535))
    .option('--open', 'open the address in a browser')
    .action(async (folder, options) =>
      (await import('./commands/serve')).serveCommand(folder, options, installation),
    )

  return program
}
