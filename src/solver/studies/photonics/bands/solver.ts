import { polarizationLabels, type BandsInput, type Polarization } from '@/model/kinds/bands/schema'
import { follow } from '@/solver/generators'
import { collocate } from '@/solver/physics/bloch/collocated-bands'
import { meshCrystal } from '@/solver/physics/bloch/crystal'
import type { Gap } from '@/solver/physics/bloch/gaps'
import type { Working } from '@/solver/physics/bloch/model'
import { solveSpectrum, type Spectrum } from '@/solver/physics/bloch/spectrum'
import { defineSolver, type SolveOptions, type Solving } from '@/solver/solver'
import { diagramFigure } from './figures/diagram'
import { inspectLive, inspectMesh, inspectMode } from './inspections'
import { buildOutcome } from './outcome'
import { checkBandsInput, checkPlan, estimateBands, planBands, type Plan } from './plan'

/** The gaps of a supercell's perfect crystal that its bands reach, roughly, for the diagram. */
function* findHostGaps(
  { geometry, supercell }: BandsInput,
  { polarization, samples }: Spectrum,
): Working<Gap[]> {
  const frequencies = samples.flatMap((sample) => sample.frequencies)
  const [low, high] = [Math.min, Math.max].map((pick) => frequencies.reduce((a, b) => pick(a, b)))
  const count = samples[0].below + samples[0].frequencies.length
  const request = {
    polarization,
    bands: Math.ceil(count / (supercell!.repeat[0] * supercell!.repeat[1])) + 1,
    tolerance: 1e-3,
  }
  const { gaps } = yield* solveSpectrum(meshCrystal(geometry, request), {
    ...request,
    points: [[0, 0]],
    searchZone: true,
  })
  return gaps.filter(({ from, to }) => from < high && to > low)
}

function* solvePolarization(
  { input, crystal, requestFor }: Plan,
  polarization: Polarization,
): Working<Spectrum> {
  const request = requestFor(polarization)
  const spectrum = yield* solveSpectrum(crystal, request)
  if (input.supercell && !request.searchZone) spectrum.hostGaps = yield* findHostGaps(input, spectrum)
  if (input.method.name === 'galerkin') return spectrum
  return yield* collocate(
    crystal,
    { ...request, tolerance: input.tolerance },
    spectrum,
    input.method.degree ?? input.mesh.degree,
  )
}

/** A checkpoint holds the polarizations that are done. */
/** The progress bar takes a polarization to be two thirds done after so many steps. */
const usualSteps = 50

function* solve(input: BandsInput, { resume }: SolveOptions): Solving {
  const plan = planBands(input)
  checkPlan(plan)
  const spectra = [...((resume?.spectra as Spectrum[] | undefined) ?? [])]
  const sofar = {
    preview: () => [diagramFigure(input, plan.path, spectra)],
    snapshot: () => buildOutcome(plan, spectra),
    checkpoint: () => ({ spectra: [...spectra] }),
  }
  for (const polarization of input.polarizations.slice(spectra.length)) {
    let steps = 0
    const spectrum = yield* follow(solvePolarization(plan, polarization), (doing) => ({
      fraction: (spectra.length + 1 - Math.exp(-++steps / usualSteps)) / input.polarizations.length,
      message: `${polarizationLabels[polarization]}: ${doing}`,
      ...(spectra.length > 0 && sofar),
    }))
    spectra.push(spectrum)
  }
  return buildOutcome(plan, spectra)
}

export default defineSolver<BandsInput>({
  estimate: estimateBands,
  check: checkBandsInput,
  solve,
  inspect: { mode: inspectMode, mesh: inspectMesh, live: inspectLive },
})
