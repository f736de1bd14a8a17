// The window's quick questions: a mode's field, the mesh, and a diagram that follows a drag.
import type { Json } from '@/model/core/json'
import { InputError } from '@/model/core/problem'
import { combine, lengthOf } from '@/model/geometry/plane'
import type { Point } from '@/model/geometry/schema'
import { foldIntoZone, type Zone } from '@/model/geometry/zone'
import type { BandsInput, Polarization } from '@/model/kinds/bands/schema'
import { finish } from '@/solver/generators'
import { drawCell } from '@/solver/mesh/quads/drawing'
import { meshFigure } from '@/solver/mesh/quads/figure'
import { gradeCorners } from '@/solver/mesh/quads/grading'
import { withArena } from '@/solver/numerics/heap'
import { gapRatio, type Gap } from '@/solver/physics/bloch/gaps'
import { refinementLevels } from '@/solver/physics/bloch/levels'
import { pictureMode } from '@/solver/physics/bloch/mode-picture'
import { BandModel } from '@/solver/physics/bloch/model'
import type { Level } from '@/solver/physics/bloch/operator'
import { firstSelected } from '@/solver/physics/bloch/selection'
import { solveSpectrum, spreadPoints } from '@/solver/physics/bloch/spectrum'
import { type Inspection, type InspectionRequest } from '@/solver/solver'
import { diagramFigure, type DrawnSpectrum } from './figures/diagram'
import { modeFigures } from './figures/mode'
import { findCompleteGaps } from './outcome'
import { planBands, type Plan } from './plan'

/** Three digits are all that a picture or a diagram shows. */
const pictureTolerance = 1e-3
/** A field errs by the root of its eigenvalue's error, so its basis is held tighter. */
const fieldTolerance = 1e-6
/** The diagram that follows a drag: solved at a few points, at a degree that is lower on a large mesh. */
const sketch = { points: 3, tolerance: 2e-3, coarsening: 5e-4, degree: 4, largeMesh: 60 }
/** On a sampled path, a crossing of two bands can look like a gap of up to this gap–midgap ratio. */
const widestCrossing = 0.03

interface QuickSolve {
  polarization: Polarization
  level: Level
  /** The longest comes first. */
  points: Point[]
  tolerance: number
}

function indexFrom(value: Json | undefined, count: number): number {
  return Math.max(0, Math.min(count - 1, Math.round(Number(value)) || 0))
}

/** Calls `work` with a model that is solved at these points. */
function withModel<Result>(
  { crystal, input }: Plan,
  { polarization, level, points, tolerance }: QuickSolve,
  work: (model: BandModel) => Result,
): Result {
  const model = new BandModel({
    crystal,
    polarization,
    level,
    selection: input,
    maxWavenumber: lengthOf(points[0]),
  })
  try {
    finish(model.solveAt(points, tolerance))
    return work(model)
  } finally {
    model.dispose()
  }
}

/** The Cartesian wave vector of a point's name, or of reduced coordinates. */
function namedWaveVector(zone: Zone, k: Json): Point {
  if (Array.isArray(k)) return combine(zone.reciprocal, k as Point)
  const wanted = String(k)
    .toUpperCase()
    .replace(/^G(AMMA)?$/, 'Γ')
  const point = zone.points.find(({ name }) => name.toUpperCase() === wanted)
  if (point) return point.cartesian
  throw new InputError({
    field: '--k',
    problem: `This lattice has no point "${k}".`,
    remedy: `Give one of ${zone.points.map(({ name }) => name).join(', ')}, or reduced coordinates, as in 0.5,0.`,
  })
}

/** The query has the `polarization`, the `band` among those shown, and the wave vector `k` or its `index`. */
export function inspectMode(input: BandsInput, { query }: InspectionRequest): Inspection {
  const plan = planBands(input)
  const polarization =
    input.polarizations.find((name) => name === query.polarization) ?? input.polarizations[0]
  const { points } = plan.requestFor(polarization)
  const { zone } = plan.crystal
  const wanted = query.k ? namedWaveVector(zone, query.k) : points[indexFrom(query.index, points.length)]
  const k = foldIntoZone(zone, wanted)
  const level = refinementLevels(plan.crystal, polarization, input, { tolerance: pictureTolerance })[1]
  const picture = withModel(plan, { polarization, level, points: [k], tolerance: fieldTolerance }, (model) =>
    pictureMode(model, k, indexFrom(query.band, input.bands)),
  )
  return { figures: modeFigures(plan.crystal, polarization, picture, input.supercell !== undefined) }
}

export function inspectMesh(input: BandsInput): Inspection {
  const { crystal, requestFor } = planBands(input)
  const levels = input.polarizations.map(
    (polarization) => refinementLevels(crystal, polarization, input, requestFor(polarization))[1],
  )
  const mesh = gradeCorners(crystal.mesh, Math.max(...levels.map(({ layers }) => layers)))
  // The cell's own frame, since the mesh's may change with a refinement.
  const figure = meshFigure(drawCell(crystal.cell), mesh, 'cellLength')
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
    return ratio > widestCrossing ? [{ below: band + 1, from, to, ratio, fromK: [0, 0], toK: [0, 0] }] : []
  })
}

function roughSpectrum(plan: Plan, polarization: Polarization): DrawnSpectrum {
  const { crystal, input } = plan
  const points = plan.requestFor(polarization).points.map((k) => foldIntoZone(crystal.zone, k))
  const level = {
    degree: crystal.mesh.quads.length > sketch.largeMesh ? sketch.degree - 1 : sketch.degree,
    layers: 0,
  }
  const solve = {
    polarization,
    level,
    points: spreadPoints(points, sketch.points),
    tolerance: sketch.tolerance,
  }
  const samples = withModel(plan, solve, (model) =>
    withArena((arena) => {
      const pencil = model.coarsened(arena, sketch.coarsening)
      return points.map((k) => {
        const all = pencil.frequenciesAt(k)
        const below = firstSelected(model.selection, all)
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
  const plan = planBands(input)
  if (!query.sharp) {
    const figure = diagramFigure(
      input,
      plan.path,
      input.polarizations.map((polarization) => roughSpectrum(plan, polarization)),
    )
    return { figures: [{ ...figure, caption: 'A quick sketch. Gaps are judged on the path alone.' }] }
  }
  const accuracy = {
    tolerance: Math.max(input.tolerance, pictureTolerance),
    degree: undefined,
    grading: undefined,
    stops: [],
  }
  const spectra = input.polarizations.map((polarization) =>
    finish(solveSpectrum(plan.crystal, { ...plan.requestFor(polarization), ...accuracy })),
  )
  return { figures: [diagramFigure(input, plan.path, spectra, findCompleteGaps(spectra))] }
}
