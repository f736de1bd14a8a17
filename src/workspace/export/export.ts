// Chooses what a format takes from a result, and writes it. The window and the command line both come here.
import { extname } from 'node:path'
import { figuresWithGeometry } from '@/figures/field/geometry-figure'
import { shownValues, type GriddedFigure } from '@/figures/grid-values'
import { frameCount, frameOf } from '@/figures/sampling'
import { encodeNpy } from '@/formats/npy'
import { exportFormats, formatsOf, type ExportFormat, type ExportOptions } from '@/model/api/export-options'
import type { Figure } from '@/model/api/figure'
import { InputError } from '@/model/core/problem'
import { suggest } from '@/model/core/suggest'
import { figureCsv } from './csv'
import type { Exportable } from './exportable'
import type { Exported, PartFormat } from './parts/files'
import { exportPart, partsOf } from './parts/part'
import { figureVtk } from './vtk'

const partNames = (source: Exportable) => partsOf(source).map(({ name }) => name)
const deckNames = (source: Exportable) =>
  partsOf(source).flatMap(({ name, hasDeck }) => (hasDeck ? [name] : []))

function formatsThatFit(source: Exportable, name?: string): string {
  const isMeant = (candidate: string) => name === undefined || candidate === name
  const fitting = figuresWithGeometry(source)
    .filter((figure) => isMeant(figure.name))
    .flatMap(formatsOf)
  if (Object.keys(source.arrays).some(isMeant)) fitting.push('npy')
  if (partNames(source).some(isMeant)) fitting.push('stl', '3mf', 'dxf')
  if (deckNames(source).some(isMeant)) fitting.push('inp')
  const extensions = exportFormats.filter((format) => fitting.includes(format)).map((format) => `.${format}`)
  return extensions.join(', ')
}

export function formatOfPath(path: string, source: Exportable, name?: string): ExportFormat {
  const extension = extname(path).toLowerCase()
  const format = exportFormats.find((candidate) => `.${candidate}` === extension)
  if (format) return format
  throw new InputError({
    field: '--to',
    problem: extension ? `The extension "${extension}" is not known.` : 'The name has no extension.',
    remedy: `These fit: ${formatsThatFit(source, name) || formatsThatFit(source)}. For a report, use "fieldform report".`,
  })
}

/** The wanted name if it is among those that suit the format, or else the first of them. */
function choose(source: Exportable, format: ExportFormat, names: string[], wanted?: string): string {
  const found =
    wanted === undefined ? names[0] : names.find((name) => name === wanted.toLowerCase() || name === wanted)
  if (found !== undefined) return found
  const others = formatsThatFit(source, wanted)
  if (wanted !== undefined && !others && names.length > 0) {
    const problem = `This result has no figure "${wanted}".`
    throw new InputError({ field: '--figure', problem, remedy: suggest(wanted, names, 'figures') })
  }
  const problem = `${wanted === undefined ? 'Nothing in this result can' : `"${wanted}" cannot`} be written as .${format}.`
  const alternatives = names.length ? ` Or choose one of: ${names.join(', ')}.` : ''
  throw new InputError({
    field: '--to',
    problem,
    remedy: `These fit: ${others || formatsThatFit(source)}.${alternatives}`,
  })
}

async function figureData(figure: Figure, source: Exportable, format: ExportFormat, options: ExportOptions) {
  const { units } = source
  const { view, frame = view?.frame, width, height } = options
  const gridded = figure as GriddedFigure
  if (frame !== undefined && frame >= frameCount(gridded)) {
    const problem = `"${figure.name}" has no frame ${frame}.`
    throw new InputError({ field: '--frame', problem, remedy: `Enter 0 to ${frameCount(gridded) - 1}.` })
  }
  if (format === 'csv') return figureCsv(figure, units, { ...view, frame })
  if (format === 'vtu' || format === 'vti') return figureVtk(gridded, source.figures, format, frame)
  if (format === 'npy')
    return encodeNpy({ shape: gridded.grid.shape, data: shownValues(gridded, frameOf(gridded, frame)) })
  if (format === 'svg') {
    const { drawFigure, drawingOptions } = await import('./figure-svg')
    return drawFigure(figure, { ...drawingOptions(options, units), width, height }).svg
  }
  const { figureGif, figurePng } = await import('./images')
  return format === 'gif' ? figureGif(gridded, units, options) : figurePng(figure, units, options)
}

/** The solvers' code and the cutting library are loaded only for the parts that need them. */
async function partData(
  source: Exportable,
  format: PartFormat | 'inp',
  options: ExportOptions,
): Promise<Exported> {
  const name = choose(source, format, (format === 'inp' ? deckNames : partNames)(source), options.figure)
  if (format === 'inp') return (await import('./deck/deck')).exportDeck(source)
  const part = source.parts.find((candidate) => candidate.name === name)
  if (options.tile || !(part?.shape || part?.isUnbuilt)) return exportPart(source, name, format, options)
  return (await import('./parts/finished-part')).exportFinishedPart(source, part, format, options)
}

/** Whoever is handed the part may never see the run, so all of its warnings go with it. */
function partWarnings({ warnings = [], parts }: Exportable): string[] {
  const all = new Set([...warnings, ...parts.flatMap((part) => part.warnings ?? [])])
  return [...all].map((warning) => `Warning: ${warning}`)
}

export async function exportResult(
  source: Exportable,
  format: ExportFormat,
  options: ExportOptions,
): Promise<Exported> {
  const isOutline = options.outline || options.mirror?.length || options.tile
  if (
    format === 'stl' ||
    format === '3mf' ||
    format === 'dxf' ||
    format === 'inp' ||
    (format === 'svg' && isOutline)
  ) {
    const { data, notes } = await partData(source, format, options)
    return { data, notes: [...notes, ...partWarnings(source)] }
  }
  const figures = figuresWithGeometry(source).filter((figure) => formatsOf(figure).includes(format))
  // Curves and tables suit a spreadsheet better than the values of a grid.
  const rank = (figure: Figure) => ('grid' in figure ? 2 : Number(figure.name !== 'table'))
  if (format === 'csv') figures.sort((a, b) => rank(a) - rank(b))
  const arrays = format === 'npy' ? Object.keys(source.arrays) : []
  const name = choose(source, format, [...arrays, ...figures.map((figure) => figure.name)], options.figure)
  if (arrays.includes(name)) return { data: encodeNpy(source.arrays[name]), notes: [] }
  const figure = figures.find((each) => each.name === name)!
  const isRaster = format === 'png' || format === 'gif'
  const notes = isRaster ? (await import('./images')).fontNotes(figure) : []
  return { data: await figureData(figure, source, format, options), notes }
}
