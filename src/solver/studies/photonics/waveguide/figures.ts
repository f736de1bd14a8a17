import type { CurvesFigure, Figure, Series } from '@/model/api/figure'
import { add, exp, multiply, polar, type Complex } from '@/model/core/complex'
import { formatNumber } from '@/model/core/format'
import type { Point } from '@/model/geometry/schema'
import { arrivingMode, turnOf, type WaveguideInput } from '@/model/kinds/waveguide/schema'
import { arrange, interfaceLines } from '@/solver/mesh/quads/arrangement'
import { drawDomain, hole } from '@/solver/mesh/quads/drawing'
import type { ComplexMatrix } from '@/solver/numerics/dense/complex-matrix'
import { withArena } from '@/solver/numerics/heap'
import { bandLines, isTravelling, stopSpans } from '@/solver/physics/scattering/band-lines'
import { cellPicture, joinedLines, waveFigures } from '@/solver/physics/scattering/cell-picture'
import type { HelmholtzCell } from '@/solver/physics/scattering/helmholtz-cell'
import { checkedFormula } from '@/solver/physics/scattering/jumps'
import { incomingData, repeat, type Maps } from '@/solver/physics/scattering/maps'
import { chainAt, joinChain, type Chain, type Sample } from './chain'
import type { CellBands } from './stop-bands'

const hint = 'Click to see the field there.'

export function spectrumFigures(
  kSquared: number[],
  samples: Sample[],
  bands: (CellBands | null)[],
): Figure[] {
  const order = [...samples.keys()].sort((a, b) => kSquared[a] - kSquared[b])
  const levels = order.map((i) => kSquared[i])
  const style = samples.length < 20 ? 'points' : 'line'
  const series = (['T', 'R'] as const).map((key): Series => ({
    label: key === 'T' ? 'Transmitted' : 'Reflected',
    x: levels,
    y: order.map((i) => samples[i][key]),
    style,
  }))
  const share = { label: 'Fraction of the power', range: [0, 1] as [number, number] }
  const onPick = { inspection: 'field', query: { on: 'x' }, hint }
  const powers: CurvesFigure = {
    type: 'curves',
    name: 'powers',
    title: 'Reflection and transmission',
    x: { label: 'k²' },
    y: share,
    series,
    onPick,
  }
  const searched = bands.flatMap((own, block) => (own ? [{ ...own, block }] : []))
  if (searched.length === 0) return [powers]
  const y = { label: 'k²', range: [0, searched[0].levels.at(-1)!] as [number, number] }
  const panels = searched.slice(0, 3).map(({ levels: own, phases, stopBands, block }): CurvesFigure => ({
    type: 'curves',
    name: `bands-${block + 1}`,
    title: `Cell of block ${block + 1}`,
    x: {
      label: bands.length > 1 ? `Block ${block + 1}: Bloch phase / 2π` : 'Bloch phase per cell / 2π',
      range: [0, 0.5],
    },
    y,
    series: [bandLines('Bands', own, phases, 0, isTravelling)],
    spans: stopSpans('y', stopBands),
  }))
  const chain: CurvesFigure = {
    ...powers,
    title: 'The chain',
    x: share,
    y,
    series: [{ ...series[0], x: series[0].y, y: levels }],
    spans: panels.length === 1 ? panels[0].spans : [],
    onPick: { ...onPick, query: { on: 'y' } },
  }
  return [
    {
      type: 'panels',
      name: 'spectrum',
      title: 'Spectrum beside the bands',
      caption:
        'Stop bands are shaded. A band whose symmetry differs from the incident mode passes nothing either.',
      panels: [...panels, chain],
    },
    powers,
  ]
}

/** The cells that are pictured, with their left ends measured from the start of the chain. */
function shownCells({ blocks, field }: WaveguideInput) {
  let [passed, start] = [0, 0]
  const runs = blocks.map(({ geometry, count }, block) => {
    const length = count === 'infinite' ? Math.max(0, field.first - 1 + field.count - passed) : count
    const [from, to] = [field.first - 1, field.first - 1 + field.count].map((end) =>
      Math.max(0, Math.min(length, end - passed)),
    )
    const cells = Array.from({ length: to - from }, (_, i) => ({
      block,
      left: start + (from + i) * geometry.size[0],
      width: geometry.size[0],
    }))
    passed += length
    start += length * geometry.size[0]
    return { before: from, after: length - to, cells }
  })
  const cells = runs.flatMap((run) => run.cells)
  const height = blocks[0].geometry.size[1]
  const [left, right] = [cells[0].left, cells.at(-1)!.left + cells.at(-1)!.width]
  const showsOutlet = blocks.at(-1)!.count !== 'infinite' && field.first - 1 + field.count >= passed
  const bounds = {
    min: [left - (field.first === 1 ? height : 0), 0],
    max: [right + (showsOutlet ? height : 0), height],
  }
  const outlines = blocks.map(({ geometry }, block) =>
    runs[block].cells.length ? interfaceLines(arrange(drawDomain(geometry))) : [],
  )
  const lines = cells.flatMap((cell) =>
    outlines[cell.block].map((line) => line.map(([x, y]): Point => [x + cell.left, y])),
  )
  const walls: Point[][] = [0, height].map((y) => [
    [bounds.min[0], y],
    [bounds.max[0], y],
  ])
  const common = {
    bounds,
    x: { label: 'x', unit: 'length' as const },
    y: { label: 'y', unit: 'length' as const },
    strokes: [joinedLines([...lines, ...walls])],
  }
  const columns = Math.max(8, Math.round(Math.min(900, (80 * (bounds.max[0] - bounds.min[0])) / height)))
  const shape = [
    Math.max(24, Math.min(200, Math.round((columns * height) / (bounds.max[0] - bounds.min[0])))),
    columns,
  ]
  /** Calls `paint` for each pixel, with the place of its cell among those shown, or −1 in an empty guide. */
  function eachPixel(paint: (pixel: number, place: number, x: number, y: number) => void): void {
    for (let column = 0; column < columns; column++) {
      const x = bounds.min[0] + ((column + 0.5) * (bounds.max[0] - bounds.min[0])) / columns
      const place = x > right ? -1 : cells.findLastIndex((cell) => cell.left <= x)
      for (let row = 0; row < shape[0]; row++)
        paint(
          row * columns + column,
          place,
          x - (cells[place]?.left ?? (x > right ? right : left)),
          ((row + 0.5) * height) / shape[0],
        )
    }
  }
  return { runs, cells, common, shape, eachPixel }
}

/** The index along the chain, for the wizard. */
export function chainFigure(input: WaveguideInput): Figure {
  const { cells, common, shape, eachPixel } = shownCells(input)
  const drawings = input.blocks.map(({ geometry }) => drawDomain(geometry))
  const indices = input.blocks.map(({ index }, block) =>
    checkedFormula(`blocks[${block}].index`, index, ['x', 'y'], true),
  )
  const values = new Float32Array(shape[0] * shape[1]).fill(1)
  eachPixel((pixel, place, x, y) => {
    const block = cells[place]?.block
    if (place >= 0) values[pixel] = drawings[block].regionAt([x, y]) === hole ? NaN : indices[block](x, y)
  })
  const range: [number, number] = [0, values.reduce((most, value) => (value > most ? value : most), 2)]
  return {
    ...common,
    type: 'field',
    name: 'chain',
    title: 'The chain',
    caption: 'The wave arrives from the left.',
    grid: { shape, values },
    colour: { label: 'Refractive index', map: 'sequential', range },
  }
}

/** The field of an empty guide at a distance x from the chain, which is negative in the inlet. */
function guideField(
  input: WaveguideInput,
  { modes, betas }: Chain,
  amplitudes: ComplexMatrix,
  x: number,
  y: number,
): Complex {
  const height = input.blocks[0].geometry.size[1]
  return modes.reduce(
    (sum: Complex, mode, j) => {
      const turn = (turnOf(input, mode) * y) / height
      const standing = input.walls === 'dirichlet' ? Math.sin(turn) : Math.cos(turn)
      const profile: Complex =
        input.walls === 'quasi-periodic' ? polar(1, turn) : [standing * (mode ? Math.SQRT2 : 1), 0]
      const leaving = multiply(
        amplitudes.at(j),
        exp(add([-Math.log(height) / 2, 0], multiply([0, Math.abs(x)], betas[j]))),
      )
      const arriving = polar(Number(x < 0 && mode === arrivingMode(input)), betas[j][0] * x)
      return add(sum, multiply(profile, add(leaving, arriving)))
    },
    [0, 0],
  )
}

export function fieldFigures(input: WaveguideInput, cells: HelmholtzCell[], kSquared: number): Figure[] {
  const { runs, cells: shown, common, shape, eachPixel } = shownCells(input)
  const values = new Float32Array(2 * shape[0] * shape[1])
  withArena((arena) => {
    const chain = chainAt(arena, input, cells, kSquared)
    const blocks: Maps[] = [chain.inlet]
    const places: number[] = []
    runs.forEach(({ before, after, cells: own }, block) => {
      const { seam, cell } = chain.links[block]
      blocks.push(seam, repeat(cell, before))
      for (let i = 0; i < own.length; i++) places.push(blocks.push(cell) - 2)
      blocks.push(repeat(cell, after))
    })
    const data = incomingData([...blocks, chain.outlet])
    const pictures = shown.map(({ block }, i) => {
      const { cell } = chain.links[block]
      return cellPicture(
        cells[block].space,
        cell.expand(cell.response.times(data[places[i]])),
        shape[0] / common.bounds.max[1],
      )
    })
    const whole = joinChain(input, chain)
    eachPixel((pixel, place, x, y) => {
      const value =
        place < 0
          ? guideField(input, chain, x < 0 ? whole.a : whole.c, x, y)
          : pictures[place](x / shown[place].width, y / common.bounds.max[1])
      values.set(value, 2 * pixel)
    })
  })
  const caption = `Cells ${input.field.first} to ${input.field.first + shown.length - 1}. The wave arrives from the left.`
  return waveFigures(
    { ...common, title: `Field at k² = ${formatNumber(kSquared)}`, caption },
    'u',
    shape,
    values,
  )
}
