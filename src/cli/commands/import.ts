import { existsSync } from 'node:fs'
import { basename, parse } from 'node:path'
import {
  defaultScale,
  extrudedSelection,
  movedSelection,
  trueScale,
  withDrawing,
  withRole,
  type Placement,
} from '@/formats/placement'
import { selectPieces, type Selection } from '@/formats/selection'
import type { Imported, ReadOptions } from '@/model/api/imported'
import { formatNumber } from '@/model/core/format'
import { withValue } from '@/model/core/json'
import { limits } from '@/model/core/limits'
import { describeProblem, formatPath, InputError, isWithin } from '@/model/core/problem'
import { spansOf } from '@/model/geometry/bounds'
import type { Role } from '@/model/geometry/schema'
import { emptyProject, type ProjectDocument } from '@/model/project/document'
import { resolveProject } from '@/model/project/resolve'
import { readLimited, readProject, writeProject } from '@/workspace/files/project-file'
import { readDrawing } from '@/workspace/import/read-drawing'
import { alignColumns, print, printError, printJson } from '../terminal'

export interface ImportOptions extends Pick<ReadOptions, 'decimal' | 'columns' | 'light'> {
  into?: string
  geometry?: string
  scale?: number
  role: Role
  fit: boolean
  centre?: boolean
  replace?: boolean
  extrude?: number
  layer?: string[]
  omit?: number[]
  json?: boolean
}

/** The project as resolved, with its geometry of this name, which must be sound. */
function soundGeometry(document: ProjectDocument, name: string) {
  const project = resolveProject(document)
  const geometry = project.geometries.get(name)
  const faults = project.problems.filter(({ field }) => isWithin(field, formatPath(['geometries', name])))
  if (geometry && faults.length === 0) return { project, geometry }
  throw new InputError(faults.length ? faults : project.problems)
}

/** The project and the geometry to import into. Either is made if it is missing. */
async function openTarget(file: string, path: string, wanted: string | undefined) {
  const isNewProject = !existsSync(path)
  let document = isNewProject
    ? { ...emptyProject(), title: parse(path).name, units: 'mm-N-MPa' }
    : (await readProject(path)).document
  const names = Object.keys(document.geometries ?? {})
  if (wanted === undefined && names.length > 1) {
    const remedy = `Name one, or a new one: ${names.join(', ')}.`
    throw new InputError({
      field: '--geometry',
      problem: `The project has ${names.length} geometries.`,
      remedy,
    })
  }
  const name = wanted ?? names[0] ?? parse(file).name
  if (!names.includes(name))
    document = withValue(document, ['geometries', name], { type: 'domain', size: [1, 1] })
  return { path, document, name, ...soundGeometry(document, name) }
}

type Target = Awaited<ReturnType<typeof openTarget>>

async function addToProject(
  target: Target,
  imported: Imported,
  selection: Selection,
  options: ImportOptions,
) {
  const { path, document, name, geometry, project } = target
  const placement: Placement = {
    scale: options.scale ?? defaultScale(imported, selection, geometry, project.units),
    role: options.role,
    position: options.centre ? 'centre' : options.fit ? 'fit' : 'keep',
    depth: options.extrude,
    replaces: options.replace,
  }
  const written = withDrawing(document.geometries![name], geometry, selection, placement)
  const changed = withValue(document, ['geometries', name], written)
  const { problems } = soundGeometry(changed, name).project
  await writeProject(path, changed)
  if (!options.scale && !trueScale(imported, geometry, project.units)) {
    const lacking = imported.millimetres ? 'project' : 'file'
    printError(
      `Warning: the ${lacking} names no unit, so the scale is ${placement.scale}. Set another with --scale.`,
    )
  }
  for (const problem of problems) printError(`Warning: ${describeProblem(problem)}`)
  return { project: path, geometry: name, scale: placement.scale, size: written.size }
}

const mostListed = 40

function describe({ shapes, numbers, bounds, measure, dimension }: Selection, imported: Imported): string {
  const rows = shapes.slice(0, mostListed).map((shape, i) => {
    const size = 'radius' in shape ? `, diameter ${formatNumber(2 * shape.radius, 6)}` : ''
    return [String(numbers[i]), shape.name!, shape.type + size]
  })
  const spans = spansOf(bounds).map((span) => formatNumber(span, 6))
  return [
    `Size ${spans.join(' × ')}, ${dimension === 3 ? 'volume' : 'area'} ${formatNumber(measure, 6)}`,
    alignColumns(rows, '  '),
    ...(shapes.length > mostListed ? [`  and ${shapes.length - mostListed} more`] : []),
    ...imported.layers.map(({ name, isTaken }) => `Layer ${name}: ${isTaken ? 'taken' : 'left out'}`),
    ...imported.dropped.map((line) => `Dropped: ${line}`),
  ].join('\n')
}

export async function importCommand(file: string, options: ImportOptions): Promise<void> {
  const { into, geometry, layer: layers, decimal, columns, light, scale = 1, extrude } = options
  if (geometry !== undefined && !into)
    throw new InputError({
      field: '--geometry',
      problem: 'No project is named.',
      remedy: 'Add --into PROJECT.',
    })
  const bytes = await readLimited(file, limits.fileBytes)
  const target = into ? await openTarget(file, into, geometry) : undefined
  const isForCell = target?.geometry.type === 'cell'
  const imported = await readDrawing(basename(file), bytes, { layers, decimal, columns, light, isForCell })
  const selection = selectPieces(imported, options.omit, options.replace ? [] : target?.geometry.shapes)
  const scaled = movedSelection(selection, scale)
  const shown = extrude ? extrudedSelection(scaled, extrude) : scaled
  const added = target && (await addToProject(target, imported, selection, options))
  if (!options.json) {
    print(describe(shown, imported))
    if (added) print(`Added to "${added.geometry}" in ${added.project}, at a scale of ${added.scale}`)
    return
  }
  printJson({
    [shown.dimension === 3 ? 'volume' : 'area']: shown.measure,
    bounds: shown.bounds,
    shapes: withRole(shown.shapes, options.role),
    numbers: shown.numbers,
    dropped: imported.dropped,
    layers: imported.layers,
    millimetres: imported.millimetres,
    into: added,
  })
}
