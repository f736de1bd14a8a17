// The manual's reference pages, written from the schemas and the commands.
import { createProgram } from '@/cli/program'
import { formatBytes } from '@/model/core/format'
import { limits } from '@/model/core/limits'
import { unitOf } from '@/model/core/units'
import { functionNames } from '@/model/formula/functions'
import { geometrySchema } from '@/model/geometry/schema'
import { kinds } from '@/model/kinds'
import { headingSchema } from '@/model/project/resolve'
import { expectationOf } from '@/model/schema/expectation'
import { fieldOf } from '@/model/schema/field'
import { isPlainList } from '@/model/schema/walk'
import { sweepSchema } from '@/model/sweep/schema'

const notice = '<!-- Written by "npm run docs". Change the schemas or the commands, not this page. -->'
const cell = (text = '') => String(text).replace(/[|*<]/g, '\\$&')
const code = (text) => `\`${text}\``
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')
const unitText = (unit) =>
  unit && (unitOf(unit, 'none') || unit.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`))
const meaning = ({ label, unit, help }) =>
  cell(`${label}${unit ? ` (${unitText(unit)})` : ''}. ${help ?? ''}`.trim())

function fallback({ optional, automatic, default: value }) {
  if (value !== undefined) return code(JSON.stringify(value))
  return optional ? cell(automatic ?? 'none') : 'required'
}

/** A row for each key. The options of a variant go into `sections`, to get tables of their own. */
function rowsOf(field, path, sections, isEntry = false) {
  const own = (values) =>
    path && !isEntry ? [[code(path), meaning(field), cell(values), fallback(field)]] : []
  const inner = (key) => (path ? `${path}.${key}` : key)
  if (field.type === 'group' && Object.keys(field.fields).join() === 'x,y,z') return own('a place')
  if (field.type === 'group')
    return [
      ...own('an object'),
      ...Object.entries(field.fields).flatMap(([key, child]) => rowsOf(child, inner(key), sections)),
    ]
  if (field.type === 'list' && !isPlainList(field))
    return [
      ...own(`a list, each ${field.item.type === 'group' ? 'an object' : expectationOf(field.item)}`),
      ...rowsOf(field.item, `${path}[]`, sections, true),
    ]
  if (field.type === 'either')
    return [
      ...own(expectationOf(field)),
      ...field.options.flatMap((option) => rowsOf(option, path, sections, true)),
    ]
  if (field.type === 'variant') {
    for (const [name, option] of Object.entries(field.options))
      sections.push({ title: `${code(inner(field.tag))} = ${code(name)}`, option, path })
  }
  return own(expectationOf(field))
}

function keyTables(field, path = '') {
  const sections = [{ option: field, path }]
  const parts = []
  for (const { title, option, path: own } of sections) {
    const rows = rowsOf(option, own, sections, true)
    if (title) parts.push(`### ${title}`, meaning(option))
    if (rows.length) parts.push(table(['Key', 'Meaning', 'Values', 'If left out'], rows))
  }
  return parts
}

function kindPage(kind) {
  const results = Object.entries(kind.results).map(([path, caption]) => [code(path), meaning(caption)])
  return [
    `# ${kind.title}: keys and results`,
    `The keys of a study whose \`kind\` is ${code(kind.name)}. [Its own page](../studies/${kind.name}.md) explains the method.`,
    ...(kind.keywords ? [`Topics: ${kind.keywords.join(', ')}.`] : []),
    '## Keys',
    ...keyTables(fieldOf(kind.schema)),
    '## Results',
    table(['Name', 'Meaning'], results),
  ]
}

function projectPage() {
  const rows = [
    ['A project or an imported file', formatBytes(limits.fileBytes)],
    ['Nesting in a project', limits.nesting],
    ['Characters in a formula', limits.formulaLength],
    ['Nested brackets in a formula', limits.formulaNesting],
    ['Parameters', limits.parameters],
    ['Shapes in a geometry', limits.shapes],
    ['Points of a polygon', limits.polygonPoints],
    ['Points of a sweep', limits.sweepPoints],
    ['Estimated memory of a run', formatBytes(limits.memoryBytes)],
    ['Contents of a zip', `${formatBytes(limits.archiveBytes)}, in ${limits.archiveEntries} entries`],
  ]
  return [
    '# Keys of the project file',
    'See [the project file](../project-file.md) for how these fit together.',
    '## The project',
    ...keyTables(fieldOf(headingSchema)),
    '## Studies',
    table(
      ['Kind', 'Question', 'Reference'],
      kinds.map(({ name, title, question }) => [
        `[${title}](../studies/${name}.md)`,
        question,
        `[${code(name)}](${name}.md)`,
      ]),
    ),
    '## Geometries',
    ...keyTables(fieldOf(geometrySchema)),
    '## Sweeps',
    ...keyTables(fieldOf(sweepSchema)),
    '## Functions in formulas',
    functionNames.map(code).join(', '),
    '## Limits',
    table(['What', 'At most'], rows),
  ]
}

function commandPage() {
  const program = createProgram({})
  const shown = program
    .createHelp()
    .visibleCommands(program)
    .filter((command) => command.name() !== 'help')
  return [
    '# Commands and flags',
    'See [the command line](../command-line.md) for exit statuses and JSON output.',
    ...shown.flatMap((command) => [
      `## ${command.name()}`,
      `\`\`\`text\n${command.configureHelp({ helpWidth: 110 }).helpInformation()}\`\`\``,
    ]),
  ]
}

/** Each page's text, by its name. */
export function referencePages() {
  const pages = [
    ['project', projectPage()],
    ['commands', commandPage()],
    ...kinds.map((kind) => [kind.name, kindPage(kind)]),
  ]
  return pages.map(([name, parts]) => ({ name, text: `${[notice, ...parts].join('\n\n')}\n` }))
}
