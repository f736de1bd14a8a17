import { expect, it } from 'vitest'
import { importCsv } from '@/formats/csv'
import { selectPieces } from '@/formats/selection'

const pointsIn = (text, options = {}) => importCsv(text, options).pieces[0].shape.points
const triangle = (width) => [
  [0, 0],
  [width, 0],
  [0, -2],
]

it.each([
  '0,0\n4.5,0\n0,-2\n',
  'Outline of a fin\r\nx (mm);y (mm)\r\n\r\n0;0\r\n4,5;0\r\n;\r\n0;−2',
  '"0","0"\n"4,5","0"\n"0","-2"',
  'n\ty\tx\n1\t0\t0\n2\t0\t4.5\n3\t-2\t0',
  '0 0\r4.5  0\r0 -2\r0 0',
  '0,0 0,0\n4,5 0,0\n0,0 -2,0',
  'Index,Position X,Position Y\n1,0,0\n2,4.5,0\n3,0,-2',
  '\tx\ty\n0\t0\t0\n1\t4.5\t0\n2\t0\t-2',
  '"x" "y"\n"1" 0 0\n"2" 4.5 0\n"3" 0 -2',
  '1,0,0\n2,4.5,0\n3,0,-2',
  'A,0,0,7\nB,4.5,0,7\nC,0,-2,7',
  '#######\n# posY posX\n0 0\n0 4.5\n# tip\n-2 0\nEnd of list',
])('reads %j', (text) => {
  expect(pointsIn(text)).toEqual(triangle(4.5))
})

it.each(['0,0\n"1,200.5",0\n0,-2', '0;0\n1.200,5;0\n0;-2', '0;0\n1 200,5;0\n0;-2', "0;0\n1'200.5;0\n0;-2"])(
  'reads the thousands in %j',
  (text) => expect(pointsIn(text)).toEqual(triangle(1200.5)),
)

it.each([
  ['x,y\n0,0\n"1,200",0\n0,-2', /line 3 is ambiguous.*--decimal/, { decimal: 'point' }, 1200],
  ['0;0\n1.200;0\n0;-2', /line 2 is ambiguous.*--decimal/, { decimal: 'point' }, 1.2],
  ['0,0,0,0\n4,5,0,0\n0,0,-2,0', /Line 1 is ambiguous.*decimal commas/, { decimal: 'comma' }, 4.5],
  ['7,0,0\n3,4.5,0\n5,0,-2', /ambiguous.*--columns/, { columns: [2, 3] }, 4.5],
])('refuses %j until a choice is made', (text, message, choice, width) => {
  expect(() => importCsv(text)).toThrow(message)
  expect(pointsIn(text, choice)).toEqual(triangle(width))
})

it.each([
  ['0,0\n1,0\nn/a,2\n', 3],
  ['x,y\nn/a,2\n0,0\n1,0\n1,1', 2],
  ['x,y\n0,0\n9,0\n#N/A,5\n0,5', 4],
  ['0;0\n9;0\n0;5\n#DIV/0!;#WERT!', 4],
  ['0,0\n9,0\n9,\n0,5', 3],
])('names the broken line of %j', (text, line) => {
  expect(() => importCsv(text)).toThrow(`Line ${line} is not a point`)
})

it('starts a new outline where one closes, and takes the unit from the title', () => {
  const imported = importCsv('x [in],y [in]\n0,0\n8,0\n0,8\n0,0\n\n1,1\n3,1\n1,3\n1,1')
  expect([selectPieces(imported).measure, imported.millimetres]).toEqual([32 - 2, 25.4])
})
