// The built program on real threads, beside one thread. Each case is large enough for its work to be shared out.
import { expect, it } from 'vitest'
import { changed } from '../support/layouts'
import { fieldform, savedProject } from '../support/projects'
import { exampleProject } from '../support/solve'

it.each([
  ['sparse factors and filters', 'mbb-beam', { cellSize: 0.5, maxIterations: 3 }],
  ['cut elements', 'stress-benchmarks', { cells: [10, 10, 10] }, 'ball'],
  ['bands', 'square-rods', { path: { steps: 2 }, tolerance: 1e-4 }],
  ['frequencies', 'slab-spectrum', { frequencies: [0.2, 0.25, 0.3, 0.35], tolerance: 1e-4 }],
  ['transforms', 'crystal-gyroid', { grid: 64 }],
])('gives the same results on three threads as on one, for %s', (_, name, changes, id) => {
  const project = exampleProject(name)
  const { file } = savedProject({
    ...changed(project, id ?? project.studies[0].id, changes),
    sweeps: undefined,
  })
  const [one, three] = ['1', '3'].map(
    (count) => fieldform('run', file, '--threads', count, '--json').json.runs[0],
  )
  expect(three.warnings).toEqual(one.warnings)
  const rounded = (results) =>
    JSON.parse(JSON.stringify(results), (_, value) =>
      // Sums are taken in another order, which changes the last digits.
      typeof value === 'number' ? expect.closeTo(value, 9 - Math.log10(Math.max(1, Math.abs(value)))) : value,
    )
  expect(three.results).toEqual(rounded(one.results))
})
