import type { Axis, Figure } from '@/model/api/figure'
import type { Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { mechanismMarkers } from '@/model/kinds/mechanism/kind'
import { objectiveOf, type MechanismInput, type Objective } from '@/model/kinds/mechanism/schema'
import { cellMeans } from '@/solver/mesh/cell-material'
import type { Body } from '@/solver/physics/elasticity/body'
import { portContacts } from '@/solver/physics/elasticity/contacts'
import { assessAll, type Assessments } from '../layout/assess'
import { honestyWarnings } from '../layout/cautions'
import type { ElasticAnalyser } from '../layout/elastic-analyser'
import {
  deformedFigure,
  progressFigure,
  layoutFigures,
  liveDesignFigure,
  sceneOf,
  type Column,
} from '../layout/figures'
import { thinShapeWarnings } from '../layout/mesh-preview'
import { commonOutcome, type Reporter } from '../layout/outcome'
import type { Reached } from '../layout/trail'
import type { Linkage, Pose } from './linkage'
import { loadStrokeFigure, strokeFigure } from './stroke-figures'

const columns: Record<Objective, Column & Axis> = {
  'output-stroke': { key: 'outputStroke', label: 'Output stroke', unit: 'length' },
  compliance: { key: 'inputStroke', label: 'Input stroke', unit: 'length' },
  efficiency: { key: 'efficiency', label: 'Efficiency' },
  'geometric-advantage': { key: 'geometricAdvantage', label: 'Geometric advantage' },
  'mechanical-advantage': { key: 'mechanicalAdvantage', label: 'Mechanical advantage' },
}
const travelSteps = 10

const isNonlinear = ({ method }: MechanismInput) =>
  method.name === 'meshless' && method.kinematics === 'nonlinear'

function strokeWarnings(study: MechanismInput, { smooth, sharp }: Assessments, poses: Pose[]): string[] {
  const warnings: string[] = []
  const limit = study.input?.maxStroke ?? Infinity
  const { inputStroke, outputStroke, maxDisplacement } = smooth.results
  if (inputStroke > 1.002 * limit)
    warnings.push(`The input stroke is ${formatNumber(inputStroke, 4)}, which misses its limit of ${limit}.`)
  else if (sharp && sharp.results.inputStroke > 1.02 * limit)
    warnings.push(
      `In the thresholded design the input stroke is ${formatNumber(sharp.results.inputStroke, 4)}, which misses its limit of ${limit}.`,
    )
  if (study.maxIterations !== 0 && objectiveOf(study) !== 'compliance' && outputStroke <= 1e-3 * inputStroke)
    warnings.push(
      'The output hardly moves in the wanted direction. Try other initial holes, a larger volume fraction or other supports.',
    )
  if (!isNonlinear(study) && maxDisplacement > 0.1 * Math.max(...study.geometry.size))
    warnings.push(
      'The part moves by more than a tenth of its size, too far for a linear analysis. Set a stroke limit, or use the meshless method.',
    )
  if (poses.length <= travelSteps)
    warnings.push(
      `Loaded from rest, the design buckles beyond a force of ${formatNumber(poses.at(-1)!.force, 3)}.`,
    )
  return warnings
}

export function mechanismReporter(
  body: Body,
  study: MechanismInput,
  linkage: Linkage,
  analyser: ElasticAnalyser,
): Reporter {
  const scene = sceneOf(body, mechanismMarkers(study))
  const { key, label, unit } = columns[objectiveOf(study)]
  const historyOf = ({ trail }: Reached) => progressFigure(trail, key, { label, unit }, body.budget)
  const scrutiny = {
    contacts: portContacts(study),
    compared: { outputStroke: 'output stroke', inputStroke: 'input stroke', efficiency: 'efficiency' },
    advice: `The hinges depend on grey material: ${study.hingeWidth ? 'raise the' : 'set a'} "Minimum hinge width" (hingeWidth).`,
    volumeSlack: 0.002,
  }

  function outcome(reached: Reached): Outcome {
    const assessments = assessAll(body, analyser, reached)
    const { smooth } = assessments
    const { smoothPart, ...common } = commonOutcome(body, portContacts(study), reached, assessments)
    const finished = { ...scene, part: smoothPart }
    const poses = linkage.travel(reached.material.density, reached.material.interpolation, travelSteps)
    const own: Figure[] = [
      ...(body.grid.dimension === 2
        ? [strokeFigure(body, smooth, poses, isNonlinear(study), smoothPart)]
        : []),
      historyOf(reached),
      deformedFigure(
        finished,
        { name: 'deformed', title: 'Deformed shape' },
        smooth,
        smooth.displacements[0],
      ),
      ...(isNonlinear(study) ? [loadStrokeFigure(poses, study.input?.maxStroke)] : []),
    ]
    const curve = (name: Exclude<keyof Pose, 'displacement'>) => [name, poses.map((pose) => pose[name])]
    common.results.loadStroke = Object.fromEntries([
      curve('force'),
      curve('inputStroke'),
      curve('outputStroke'),
    ])
    const eroded = reached.trail.history.erodedOutputStroke
    if (eroded) common.results.eroded = { outputStroke: eroded.at(-1)! }
    return {
      ...common,
      figures: layoutFigures(finished, reached, assessments, own, Object.values(columns)),
      warnings: [
        ...reached.warnings,
        ...common.warnings,
        ...honestyWarnings(body, assessments, scrutiny),
        ...strokeWarnings(study, assessments, poses),
        ...thinShapeWarnings(body),
      ],
    }
  }

  return {
    message: ({ trail: { history } }) =>
      `Iteration ${history.iteration.at(-1)}, ${label.toLowerCase()} ${formatNumber(history[key].at(-1)!, 4)}`,
    preview: (reached) => [
      liveDesignFigure(scene, cellMeans(reached.material.density, analyser)),
      historyOf(reached),
    ],
    outcome,
  }
}
