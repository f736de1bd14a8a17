import { decodeMessage, encodeMessage } from '@/model/core/typed-json'
import { finish } from '@/solver/generators'
import { exampleProject, prepare, projectOf, solveProject } from '../../../support/solve'

/** One study of an example, with some keys changed. */
export function studyOf(example, id, keys = {}) {
  const { studies, parameters } = exampleProject(example)
  const study = { ...studies.find((each) => each.id === id), ...keys }
  return projectOf(study, undefined, { parameters })
}

export const solveExample = (example, id, keys) => solveProject(studyOf(example, id, keys))

export const figureOf = ({ figures }, name) => figures.find((figure) => figure.name === name)

export const seriesOf = (outcome, name, label) =>
  figureOf(outcome, name).series.find((each) => each.label === label)

/** The most by which a value exceeds the one before it. */
export const largestRise = (values) =>
  Math.max(...Array.from(values.slice(1), (value, i) => value - values[i]))

/** Stops a run at one of its yields, and takes it on from the checkpoint. Also runs it unbroken. */
export async function interrupted(project, yields) {
  const { solver, input } = await prepare(project)
  const solving = solver.solve(input, {})
  let progress
  for (let i = 0; i < yields; i++) progress = solving.next().value
  const resume = decodeMessage(encodeMessage(progress.checkpoint()))
  const [snapshot, preview] = [progress.snapshot(), progress.preview()]
  return { snapshot, preview, unbroken: finish(solving), resumed: finish(solver.solve(input, { resume })) }
}
