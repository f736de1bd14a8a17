import { describe, expect, it } from 'vitest'
import structure from '@/model/kinds/structure/kind'
import { conversionFault, convertUnits } from '@/model/project/convert-units'
import { templateProject, withStudy } from '@/model/project/new-study'
import { resolveProject } from '@/model/project/resolve'
import { renameParameter } from '@/model/project/usage'
import { planSweep } from '@/model/sweep/plan'
import { box, circle } from '../../support/layouts'
import { exampleProject, projectOf, solveProject } from '../../support/solve'

const bracket = (changes, rest) =>
  projectOf(
    {
      kind: 'structure',
      material: { E: '210 GPa', thickness: '0.5 in', density: '7,85 g/cm³' },
      supports: [{ at: { x: 0 } }],
      loads: [
        { at: { x: '4 cm', y: [0, '1cm'] }, force: [0, '−2 kN'] },
        { at: { on: 'hole' }, moment: '3 Nm' },
      ],
      volume: '40 %',
      cellSize: 2,
      ...changes,
    },
    box([40, '2e-2 m'], [circle('void', [20, 10], 'r', 'hole')]),
    { units: 'mm-N-MPa', parameters: { r: 4 }, ...rest },
  )

describe('a number with a unit', () => {
  it("is converted to the project's", () => {
    expect(resolveProject(bracket({}, { parameters: { r: '0.25 in' } })).studies[0].input).toMatchObject({
      geometry: { size: [40, 20], shapes: [{ radius: 6.35 }] },
      material: { E: 210_000, thickness: 12.7, density: 7.85e-9 },
      loads: [{ at: { x: 40, y: [0, 10] }, force: [0, -2000] }, { moment: 3000 }],
      volume: 0.4,
    })
  })

  it('is converted by the lattice constant in a cell, and a frequency may be a wavelength', () => {
    const shapes = [{ type: 'circle', radius: '84 nm', epsilon: 8.9 }]
    const cell = { type: 'cell', lattice: 'square', latticeConstant: '0.42 µm', shapes }
    const study = { kind: 'transmission', periods: 3, frequencies: ['1400 nm', '299.792458 THz'] }
    expect(resolveProject(projectOf(study, cell)).studies[0].input).toMatchObject({
      geometry: { latticeConstant: 420, shapes: [{ radius: 0.2 }] },
      frequencies: [0.3, 0.42],
    })
    const [{ problem, remedy }] = resolveProject(
      projectOf(study, { ...cell, latticeConstant: undefined }),
    ).problems
    expect(problem + remedy).toMatch(/84 nm.*Lattice constant/)
  })

  it.each([
    [{ cellSize: '2 kN' }, {}, /"2 kN" is not a value in mm/],
    [{ cellSize: '2 r' }, {}, /"r" is no unit, or an operator is missing/],
    [{ cellSize: '1,200 mm' }, {}, /1.200 or 1200/],
    [{ maxIterations: '5 s' }, {}, /not a plain number/],
    [{}, { units: 'none' }, /the project has none/],
  ])('is refused in %j %j', (changes, rest, message) => {
    expect(resolveProject(bracket(changes, rest)).problems[0].problem).toMatch(message)
  })

  it('may be swept, and is no use of a parameter of the same name', () => {
    const sweep = { id: 'w', study: 's', vary: { r: { from: '0.2 cm', to: '4 mm', count: 3 } } }
    expect(planSweep(bracket(), sweep).axes[0].values).toEqual([2, 3, 4])
    const renamed = renameParameter(bracket({}, { parameters: { r: 4, m: 1 } }), 'm', 'n')
    expect(renamed.geometries.g.size[1]).toBe('2e-2 m')
  })
})

describe('converting a project', () => {
  const gripper = exampleProject('gripper')
  const study = { ...gripper.studies[0], maxIterations: 2 }

  it.each([
    [
      'a structure',
      bracket({ material: { E: 70_000 }, start: '0.3 + x/100', method: 'density', maxIterations: 2 }),
    ],
    ['a verified structure', bracket({ verify: true, method: { name: 'level-set' }, maxIterations: 2 })],
    ['a mechanism', { ...gripper, units: 'mm-N-MPa', studies: [study] }],
  ])('leaves %s the same part', async (_, project) => {
    expect(conversionFault(project, 'SI')).toBeUndefined()
    const [before, after] = [await solveProject(project), await solveProject(convertUnits(project, 'SI'))]
    expect(after.results.maxDisplacement / before.results.maxDisplacement).toBeCloseTo(1e-3, 8)
    expect(after.results.maxStress / before.results.maxStress / 1e6).toBeCloseTo(1, 5)
  })

  it('is done to a template that joins a project in other units', () => {
    const empty = { format: 'fieldform', version: 1, units: 'SI' }
    const joined = withStudy(empty, templateProject(structure, structure.templates[0]))
    expect(resolveProject(joined).studies[0].input).toMatchObject({
      geometry: { size: [0.12, 0.06] },
      material: { E: 7e10, density: 2700 },
    })
  })

  it('is refused where it could go wrong in silence', () => {
    expect(conversionFault({ ...exampleProject('front-vortex'), units: 'SI' }, 'mm-N-MPa')).toMatch(
      /not known/,
    )
    expect(conversionFault(bracket({}, { parameters: { r: '4 mm' } }), 'SI')).toMatch(/parameter/)
  })
})
