import type { Figure } from '@/model/api/figure'
import type { Outcome } from '@/model/api/result'
import { formatNumber } from '@/model/core/format'
import { structureMarkers } from '@/model/kinds/structure/kind'
import { phaseFieldTiming } from '@/model/kinds/structure/phase-field'
import { caseNames, type StructureInput } from '@/model/kinds/structure/schema'
import { follow } from '@/solver/generators'
import type { Body } from '@/solver/physics/elasticity/body'
import { caseContacts, caseForces, loadContacts } from '@/solver/physics/elasticity/contacts'
import { verifyPart } from '@/solver/physics/elasticity/verification/verify'
import type { Solving } from '@/solver/solver'
import { assessAll, largest } from '../layout/assess'
import { hasFallenApart, honestyWarnings } from '../layout/cautions'
import type { ElasticAnalyser } from '../layout/elastic-analyser'
import {
  deformedFigure,
  progressFigure,
  layoutFigures,
  liveDesignFigure,
  planeAxes,
  sceneOf,
} from '../layout/figures'
import { thinShapeWarnings } from '../layout/mesh-preview'
import { commonOutcome, type Reporter } from '../layout/outcome'
import type { Reached } from '../layout/trail'
import { Interface } from './interface'
import { massAndSafety, reactionsFigure, strengthWarnings } from './strength'
import { verificationEvidence, verificationWarnings, verifiedFigure, verifiedResults } from './verified'

/** These lead the run's warnings, and are repeated when its part is exported. */
function withPartWarnings(outcome: Outcome, own: string[]): Outcome {
  const parts = outcome.parts?.map((part) => ({ ...part, warnings: [...own, ...(part.warnings ?? [])] }))
  return { ...outcome, parts, warnings: [...own, ...(outcome.warnings ?? [])] }
}

function adviceFor({ method }: StructureInput): string {
  if (method.name === 'density' && method.projection === 'none')
    return 'Trust the thresholded result, or choose a Heaviside projection, which leaves little grey material.'
  return 'Trust the thresholded result. Smaller cells leave less grey material.'
}

function phaseFigures({ grid }: Body, { trail: { history } }: Reached, defect: Float64Array): Figure[] {
  const energy: Figure = {
    type: 'curves',
    name: 'energy',
    title: 'Energy',
    caption:
      'The weighted compliance and the volume penalty, per unit of volume. Reinitialization leaves cusps.',
    x: { label: 'Step' },
    y: { label: 'Energy', log: true },
    series: [{ label: 'Energy', x: history.iteration.slice(), y: history.energy.slice() }],
  }
  if (grid.dimension === 3) return [energy]
  const field: Figure = {
    type: 'field',
    name: 'profile-defect',
    title: 'Interface profile error',
    caption: '|ε|∇φ| − φ(1 − φ)|, which is zero where the interface has its ideal profile.',
    ...planeAxes,
    bounds: grid.bounds,
    grid: { shape: grid.shape, values: Float32Array.from(defect) },
    colour: { label: 'Profile error', map: 'sequential' },
  }
  return [energy, field]
}

/** `spareBytes` is the memory that is left for a verification. */
export function structureReporter(
  body: Body,
  input: StructureInput,
  analyser: ElasticAnalyser,
  spareBytes: number,
): Reporter {
  const scene = sceneOf(body, structureMarkers(input))
  const names = caseNames(input)

  function historyOf({ trail }: Reached): Figure {
    const values = Float64Array.from(trail.history.compliance)
    const log = largest(values) > 10 * values.at(-1)!
    return progressFigure(trail, 'compliance', { label: 'Compliance', unit: 'energy', log }, body.budget)
  }

  /** All but what follows from the stress that leads the results. */
  function assessed(reached: Reached) {
    const assessments = assessAll(body, analyser, reached)
    const { smooth, sharp } = assessments
    const { smoothPart, ...common } = commonOutcome(body, loadContacts(input), reached, assessments)
    const finished = { ...scene, part: smoothPart }
    const deformed = smooth.displacements.map((displacement, index) => {
      const title = names.length > 1 ? `Deformed shape: ${names[index]}` : 'Deformed shape'
      return deformedFigure(
        { ...finished, markers: structureMarkers(input, names[index]) },
        { name: index ? `deformed-${index + 1}` : 'deformed', title },
        smooth,
        displacement,
      )
    })
    const columns = [{ key: 'compliance', label: 'Compliance', unit: 'energy' } as const]
    const figures = layoutFigures(finished, reached, assessments, [historyOf(reached), ...deformed], columns)
    common.results.initialCompliance = reached.trail.history.compliance[0]
    if (sharp) {
      const { volume, maxStress } = sharp.results
      common.results.sharp = { ...sharp.results, ...massAndSafety(input, volume, maxStress) }
    }
    if (names.length > 1) {
      const works = caseForces(body, input).map((forces, index) =>
        forces.reduce((sum, force, place) => sum + force * smooth.displacements[index][place], 0),
      )
      common.results.caseCompliance = Object.fromEntries(names.map((name, index) => [name, works[index]]))
    }
    const isPhase = input.method.name === 'phase-field'
    if (input.method.name === 'phase-field') {
      const defect = new Interface(body.grid, body.roles, phaseFieldTiming(input, input.method).width).defect(
        smooth.density,
      )
      common.results.profileDefect = largest(defect)
      figures.push(...phaseFigures(body, reached, defect))
    }
    const scrutiny = {
      contacts: loadContacts(input),
      compared: { compliance: 'compliance' },
      advice: adviceFor(input),
      volumeSlack: isPhase ? 0.015 : 0.002,
    }
    const warnings = [
      ...reached.warnings,
      ...common.warnings,
      ...honestyWarnings(body, assessments, scrutiny),
      ...thinShapeWarnings(body),
    ]
    const sound = hasFallenApart(assessments) ? undefined : sharp
    return { outcome: { ...common, figures, warnings }, smoothPart, sound, reactions: smooth.reactions }
  }

  function unverified(
    { outcome, sound, reactions }: ReturnType<typeof assessed>,
    own: string[] = [],
  ): Outcome {
    const { maxStress, maxDisplacement } = sound?.results ?? { maxStress: 0, maxDisplacement: 0 }
    const figures = [
      ...outcome.figures,
      reactionsFigure(input, [reactions], 'the design as it was optimized'),
    ]
    return withPartWarnings({ ...outcome, figures }, [
      ...own,
      ...strengthWarnings(input, { maxStress, maxDisplacement }),
    ])
  }

  function* finish(reached: Reached): Solving {
    const plain = assessed(reached)
    const { outcome, smoothPart } = plain
    if (!input.verify) return unverified(plain)
    const task = smoothPart && {
      definition: smoothPart.definition,
      input,
      grid: body.grid,
      cases: caseContacts(input),
      bytes: spareBytes,
    }
    const snapshot = () => unverified(plain)
    const verification = task
      ? yield* follow(verifyPart(task), (progress) => ({ ...progress, snapshot }))
      : 'there is no smooth part'
    if (typeof verification === 'string' || !smoothPart)
      return unverified(plain, [`The part could not be verified, because ${verification}.`])
    const { fine } = verification
    const verified = {
      ...outcome,
      results: { ...outcome.results, verified: verifiedResults(input, verification) },
      figures: [
        verifiedFigure(scene, smoothPart, input, verification),
        ...outcome.figures,
        reactionsFigure(input, fine.reactions, 'the verified part'),
      ],
      evidence: [...outcome.evidence, ...verificationEvidence(input, verification)],
    }
    return withPartWarnings(verified, [
      ...strengthWarnings(input, fine),
      ...verificationWarnings(input, verification),
    ])
  }

  return {
    message: ({ trail: { history } }) =>
      `Iteration ${history.iteration.at(-1)}, compliance ${formatNumber(history.compliance.at(-1)!, 5)}`,
    preview: (reached) => [liveDesignFigure(scene, reached.material.density), historyOf(reached)],
    outcome: (reached) => unverified(assessed(reached)),
    finish,
  }
}
