// The window's quick questions: a mode's field, the mesh, and a diagram that follows a drag.
import type { Json } from '@/model/core/json'
import { lengthOf } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { foldIntoZone } from '@/model/geometry/zone'
import type { BandsInput, Polarization } from '@/model/kinds/bands/schema'
import { finish } from '@/solver/generators'
import { meshFigure } from '@/solver/mesh/quads/figure'
import { gradeCorners } from '@/solver/mesh/quads/grading'
import { withArena } from '@/solver/numerics/heap'
import { gapRatio, type Gap } from '@/solver/physics/bloch/gaps'
import { ladderOf } from '@/solver/physics/bloch/levels'
import { pictureOf } from '@/solver/physics/bloch/mode-picture'
import { BandModel } from '@/solver/physics/bloch/model'
import type { Level } from '@/solver/physics/bloch/operator'
import { solveSpectrum, spreadPoints } from '@/solver/physics/bloch/spectrum'
import { type Inspection, type InspectionRequest } from '@/solver/solver'
import { diagramFigure, type DrawnSpectrum } from './figures/diagram'
import { modeFigures } from './figures/mode'
import { completeGapsOf } from './outcome'
import { planOf, type Plan } from './plan'

function indexFrom(value: Json | undefined, count: number): number {
  return Math.max(0, Math.min(count - 1, Math.round(Number(value)) || 0))
}

/** Calls `work` with a model that is trained on these points. */
function withModel<Result>(
  plan: Plan,
  polarization: Polarization,
  level: Level,
  points: Point[],
  tolerance: number,
  work: (model: BandModel) => Result,
): Result {
  const model = new BandModel(plan.crystal, polarization, level, plan.input, lengthOf(points[0]))
  try {
    finish(model.train(points, tolerance))
    return work(model)
  } finally {
    model.dispose()
  }
}

/** The query has the `polarization`, the `band` among those shown, and the `index` of the wave vector. */
export function inspectMode(input: BandsInput, { query }: InspectionRequest): Inspection {
  const plan = planOf(input)
  const polarization =
    input.polarizations.find((name) => name === query.polarization) ?? input.polarizations[0]
  const { points } = plan.requestFor(polarization)
  const k = foldIntoZone(plan.crystal.zone, points[indexFrom(query.index, points.length)])
  const level = ladderOf(plan.crystal, polarization, input, { tolerance: 1e-3 })[1]
  const picture = withModel(plan, polarization, level, [k], 1e-6, (model) =>
    pictureOf(model, k, indexFrom(query.band, input.bands)),
  )
  return { figures: modeFigures(plan.crystal, polarization, picture, input.supercell !== undefined) }
}

export function inspectMesh(input: BandsInput): Inspection {
  const { crystal, requestFor } = planOf(input)
  const levels = input.polarizations.map(
    (polarization) => ladderOf(crystal, polarization, input, requestFor(polarization))[1],
  )
  const mesh = gradeCorners(crystal.mesh, Math.max(...levels.map(({ layers }) => layers)))
  const figure = meshFigure(crystal.drawing, mesh, 'cellLength')
  const degree = Math.max(...levels.map((level) => level.degree))
  const caption = `${figure.caption} Degree ${degree} gives ${mesh.quads.length * degree ** 2} unknowns. The cell is cut where its edges avoid slivers.`
  return { figures: [{ ...figure, caption }] }
}

/** The ranges that no band reaches on the path, if they are too wide to be a crossing between two samples. */
function gapsOnPath(rows: number[][]): Gap[] {
  return rows[0].slice(1).flatMap((_, band) => {
    const from = Math.max(...rows.map((row) => row[band]))
    const to = Math.min(...rows.map((row) => row[band + 1]))
    const ratio = gapRatio(from, to)
    return ratio > 0.03 ? [{ below: band + 1, from, to, ratio, fromK: [0, 0], toK: [0, 0] }] : []
  })
}

function roughSpectrum(plan: Plan, polarization: Polarization): DrawnSpectrum {
  const { crystal, input } = plan
  const points = plan.requestFor(polarization).points.map((k) => foldIntoZone(crystal.zone, k))
  const level = { degree: crystal.mesh.quads.length > 60 ? 3 : 4, layers: 0 }
  const samples = withModel(plan, polarization, level, spreadPoints(points, 3), 2e-3, (model) =>
    withArena((arena) => {
      const pencil = model.coarsened(arena, 5e-4)
      return points.map((k) => {
        const all = pencil.frequenciesAt(k)
        const below = model.firstOf(all)
        return { below, frequencies: all.slice(below, below + input.bands), velocities: [], shares: [] }
      })
    }),
  )
  return {
    polarization,
    samples,
    gaps: input.k || input.near ? [] : gapsOnPath(samples.map(({ frequencies }) => frequencies)),
  }
}

export function inspectLive(input: BandsInput, { query }: InspectionRequest): Inspection {
  const plan = planOf(input)
  if (!query.sharp) {
    const figure = diagramFigure(
      input,
      plan.path,
      input.polarizations.map((polarization) => roughSpectrum(plan, polarization)),
    )
    return { figures: [{ ...figure, caption: 'A quick sketch. Gaps are judged on the path alone.' }] }
  }
  const accuracy = {
    tolerance: Math.max(input.tolerance, 1e-3),
    degree: undefined,
    grading: undefined,
    stops: [],
  }
  const spectra = input.polarizations.map((polarization) =>
    finish(solveSpectrum(plan.crystal, { ...plan.requestFor(polarization), ...accuracy })),
  )
  return { figures: [diagramFigure(input, plan.path, spectra, completeGapsOf(spectra))] }
}
