import { DOMParser } from '@xmldom/xmldom'
import { expect, it } from 'vitest'
import { safeFileName } from '@/model/core/file-name'
import { figureCsv } from '@/workspace/export/csv'
import { drawFigure } from '@/workspace/export/figure-svg'

const hostile = '</text><script>alert("1")</script> {a} & \u0007'
const axis = { label: hostile }
const titled = { name: 'figure', title: hostile }
const grid = { shape: [2, 2], values: Float64Array.of(0, 1, 2, NaN) }

it.each([
  {
    ...titled,
    type: 'curves',
    x: axis,
    y: axis,
    series: [hostile, 'b'].map((label) => ({ label, x: [0, 1], y: [1, 2] })),
    rules: [{ axis: 'y', at: 1, label: hostile }],
  },
  {
    ...titled,
    type: 'field',
    bounds: { min: [0, 0], max: [1, 1] },
    grid,
    colour: { ...axis, map: 'sequential' },
    strokes: [{ points: [0, 0], text: hostile }],
  },
  { ...titled, type: 'table', columns: [axis], rows: [[hostile]] },
])('keeps text as text in the SVG of $type', (figure) => {
  const onError = (_, message) => expect.fail(message)
  const svg = new DOMParser({ onError }).parseFromString(
    drawFigure(figure, { units: 'none' }).svg,
    'image/svg+xml',
  )
  expect(svg.getElementsByTagName('script')).toHaveLength(0)
  expect(svg.documentElement.textContent).toContain('<script>alert("1")</script> {a} &')
})

it('never lets text become a formula in a CSV, and leaves negative numbers alone', () => {
  const rows = [
    ['=1+1', -2],
    ['@SUM(A1)', null],
    ['a,"b"', 1e-9],
    ['x;=2', 0],
  ]
  const csv = figureCsv(
    { ...titled, type: 'table', columns: [{ label: '+name' }, { label: 'Force', unit: 'force' }], rows },
    'SI',
  )
  expect(csv.split('\r\n')).toEqual([
    "'+name,Force (N)",
    "'=1+1,-2",
    "'@SUM(A1),",
    '"a,""b""",1e-9',
    `"x;'=2",0`,
    '',
  ])
})

it('makes a file name of any text', () => {
  expect(['../../a b', 'Crème: 1/2', 'NUL', '***'].map((text) => safeFileName(text))).toEqual([
    'a-b',
    'Crème-1-2',
    'NUL-1',
    'untitled',
  ])
})
