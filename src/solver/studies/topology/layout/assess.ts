// The final analyses of a design: as optimized, with a sharp boundary, and of the user's own drawing.
import { cellMeans, type Interpolation } from '@/solver/mesh/cell-material'
import { cornerOffsets, firstCorners, nodeCount } from '@/solver/mesh/nodes'
import { findPieces } from '@/solver/mesh/pieces'
import { mean } from '@/solver/numerics/arrays'
import type { Body } from '@/solver/physics/elasticity/body'
import type { Fields, ElasticAnalyser } from './elastic-analyser'
import { drawnDensity } from './starts'
import type { Reached } from './trail'

export interface Assessment extends Fields {
  /** In each cell. */
  density: Float64Array
  /** The analyser' measures, with `volume`, `pieces`, `maxDisplacement` and `maxStress`. */
  results: Record<string, number>
  converged: boolean
}

/** One that buckles is missing. */
export interface Assessments {
  smooth: Assessment
  sharp?: Assessment
  drawn?: Assessment
}

export const largest = (values: Float64Array) => values.reduce((a, b) => Math.max(a, b), 0)

/** Over the nodes of cells that hold material, for void may move any amount. */
function largestDisplacement({ grid }: Body, material: Float64Array, displacement: Float64Array): number {
  const nodes = nodeCount(grid.cells)
  const firsts = firstCorners(grid.cells)
  let square = 0
  for (const offset of cornerOffsets(grid.cells)) {
    for (let cell = 0; cell < grid.count; cell++) {
      if (!material[cell]) continue
      let sum = 0
      for (let place = firsts[cell] + offset; place < displacement.length; place += nodes)
        sum += displacement[place] ** 2
      square = Math.max(square, sum)
    }
  }
  return Math.sqrt(square)
}

function assess(
  body: Body,
  analyser: ElasticAnalyser,
  points: Float64Array,
  interpolation: Interpolation,
): Assessment | undefined {
  const analysis = analyser.analyse(points, interpolation)
  if (!analysis) return undefined
  const fields = analyser.fields()
  const density = cellMeans(points, analyser)
  const level = largest(density) / 2
  const material = density.map((value) => Number(value >= level))
  // A level set's hinge may fill less than half of its cells.
  const joined = density.map((value) => Number(value > level / 2))
  const results = {
    ...analysis.measures,
    volume: mean(density),
    pieces: findPieces(joined, body.grid.shape, { diagonal: true }).count,
    maxDisplacement: Math.max(
      ...fields.displacements.map((field) => largestDisplacement(body, material, field)),
    ),
    maxStress: largest(fields.stress),
  }
  return { ...fields, density, results, converged: analysis.converged }
}

/** The analyser is left as it was found, so that a run may go on. */
export function assessAll(body: Body, analyser: ElasticAnalyser, { material, status }: Reached): Assessments {
  const guess = analyser.guess.slice()
  function assessed(density: Float64Array): Assessment | undefined {
    const assessment = assess(body, analyser, density, material.interpolation)
    analyser.guess.set(guess)
    return assessment
  }
  const smooth = assessed(material.density)
  if (!smooth) throw new Error('The last design buckles when it is analysed again. Lower the force.')
  // An unfinished design breaks up when made sharp, and is then slow to solve; who cancels does not want to wait.
  if (status === 'cancelled') return { smooth }
  const drawing = body.input.compareWith && drawnDensity(body.input.compareWith, body)
  const perCell = analyser.shares.length
  return {
    smooth,
    sharp: assessed(material.sharp()),
    drawn: drawing && assessed(material.density.map((_, point) => drawing[Math.floor(point / perCell)])),
  }
}
