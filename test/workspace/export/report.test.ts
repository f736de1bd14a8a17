import { expect, it } from 'vitest'
import { kinds } from '@/model/kinds'
import { lineText, resultLines } from '@/model/project/headline'
import { resolveProject } from '@/model/project/resolve'
import { bundledFont, lacking } from '@/workspace/export/fonts'
import { equationGlyphs } from '@/workspace/report/equations'
import { readNotes } from '@/workspace/report/notes'
import { writeReport } from '@/workspace/report/report'
import { cantilever } from '../../support/layouts'
import { runOf } from '../../support/parts'

it('reads simple Markdown, and leaves formulas alone', () => {
  expect(readNotes('# Aim\n\nA **stiff**, *light* `part` of 2*r*h\n- one\n2. two')).toEqual([
    { spans: [{ text: 'Aim', style: 'strong' }] },
    {
      spans: [
        { text: 'A ' },
        { text: 'stiff', style: 'strong' },
        { text: ', ' },
        { text: 'light', style: 'emphasis' },
        { text: ' ' },
        { text: 'part', style: 'code' },
        { text: ' of 2*r*h' },
      ],
    },
    { marker: '•', spans: [{ text: 'one' }] },
    { marker: '2.', spans: [{ text: 'two' }] },
  ])
})

it("sets every kind's equations in letters that the PDF's font has", () => {
  expect(equationGlyphs('-a_1 = b^2').map(({ text, rise }) => [text, Math.sign(rise)])).toEqual([
    ['−', 0],
    ['a', 0],
    ['1', -1],
    [' = ', 0],
    ['b', 0],
    ['2', 1],
  ])
  for (const { name, equations } of kinds) {
    const text = equations
      .flatMap(equationGlyphs)
      .map(({ text }) => text)
      .join('')
    expect([name, lacking(bundledFont(), text), text.includes('=')]).toEqual([name, [], true])
  }
})

it('begins with a summary and contents, names what it leaves out, and keeps notes as text', async () => {
  const project = cantilever([8, 4], { cells: [8, 4], maxIterations: 1, notes: '**<script>x</script>**' })
  const studies = ['a', 'b', 'c', 'd'].map((id) => ({ ...project.studies[0], id, title: `Beam ${id}` }))
  const solved = { ...(await runOf(project)), parameters: {}, started: '', seconds: 1 }
  const items = ['a', 'b', 'c'].map((study) => ({ run: { ...solved, study }, figures: [] }))
  const html = await writeReport(resolveProject({ ...project, studies }), items, 'html')
  expect(html).toMatch(
    /Summary.*Beam b.*Not converged.*Left out of this report: the runs of &quot;Beam d&quot;.*Contents.*href="#section-3">Beam c.*<h2 id="section-3">Beam c.*<math/s,
  )
  expect(html).toContain('<strong>&lt;script&gt;')
})

it('shows the digits that the error estimate supports, and a gap in nm and THz', () => {
  const gaps = { TM: [{ from: 0.3221234, to: 0.4425678, ratio: 0.3149 }] }
  const results = { gaps, frequencies: { TM: [[0.123456789]] }, errorEstimate: 3e-3 }
  const lines = resultLines({
    kind: 'bands',
    results,
    units: 'none',
    input: { geometry: { latticeConstant: 500 } },
  })
  expect(lines.slice(0, 2).map(lineText)).toEqual([
    '0.322 to 0.443 (31.5 %) a/λ (1130 to 1552 nm, 193.1 to 265.4 THz)',
    '0.123 a/λ',
  ])
})

it('gives a mass and a pressure in a handy unit', () => {
  const shown = (kind, results) => resultLines({ kind, results, units: 'mm-N-MPa', input: {} }).map(lineText)
  expect(shown('structure', { verified: { maxStress: 157, mass: 1.24e-4 } })).toEqual(['157 MPa', '124 g'])
  expect(shown('flow', { sharp: { pressureDrop: 3e-6 } })).toEqual(['3 Pa'])
})
