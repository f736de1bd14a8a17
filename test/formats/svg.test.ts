import { describe, expect, it } from 'vitest'
import { movedSelection } from '@/formats/placement'
import { selectPieces } from '@/formats/selection'
import { importSvg } from '@/formats/svg/svg'

const { PI } = Math
const plate = '<rect width="80" height="40"/>'
const hole = (attributes = '') => `<circle cx="20" cy="20" r="5" ${attributes}/>`
const [whole, drilled] = [3200, 3200 - 25 * PI]

function read(body, page = 'width="10cm" height="5cm" viewBox="0 0 200 100"', layers = undefined) {
  const imported = importSvg(
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="i" xmlns:x="x" ${page}>${body}</svg>`,
    { layers },
  )
  return { ...imported, ...movedSelection(selectPieces(imported), 1) }
}

describe('gives the net area of', () => {
  it.each([
    ['a rounded rectangle', '<rect width="80" height="40" ry="4"/>', whole - (4 - PI) * 16],
    ['a parabolic segment', '<path d="M0 0q20 40 40 0z"/>', (2 / 3) * 40 * 20, 3e-4],
    ['a turned ellipse by arcs', '<path d="M0 0A20 10 90 0 1 0 40A20 10 90 1 1 0 0"/>', 200 * PI, 3e-4],
    ['three quarters of a disc', '<path d="M0 0H5A5 5 0 1 1 0 -5Z"/>', 18.75 * PI],
    ['an arc whose radius is too small', '<path d="M0 0A1 1 0 0 0 10 0"/>', 12.5 * PI],
    [
      'a fill and a stroke of one outline',
      `${plate}<rect width="80" height="40" fill="none" stroke="red"/>${hole()}`,
      drilled,
    ],
    ['a filled path that does not close', '<path d="M0 0H80V40H0"/>', whole],
    [
      'strokes that continue each other',
      '<g stroke="red"><path d="M0 0H80V40"/><polyline points="80,40 0,40 0,0"/></g>',
      whole,
    ],
    ['a nonzero path that turns one way', '<path d="M0 0H80V40H0Z m10 10h10v10h-10z"/>', whole],
    ['a nonzero path that turns both ways', '<path d="M0 0H80V40H0Z m10 10v10h10v-10z"/>', whole - 100],
    [
      'an even-odd path',
      '<g fill-rule="evenodd"><path d="M0 0H80V40H0Z m10 10h10v10h-10z"/></g>',
      whole - 100,
    ],
    ['shapes that overlap', `${plate}<rect x="70" y="10" width="30" height="10"/>`, whole + 200],
    ['a white notch', `${plate}<circle cx="80" cy="20" r="5" fill="#FFF"/>`, whole - 12.5 * PI, 1e-5],
    ['a part on a white page', `<rect width="100%" height="100%" fill="white"/>${plate}${hole()}`, drilled],
    [
      'hidden elements',
      plate +
        ['visibility="hidden"', 'style="display: none"', 'opacity="0"', 'fill="none"'].map(hole).join(''),
      whole,
    ],
    [
      'a visible child of a hidden group',
      `${plate}<g visibility="hidden">${hole('visibility="visible"')}<circle cx="50" cy="9" r="3"/></g>`,
      drilled,
    ],
    [
      'a class that hides',
      `<style>/* a */ g > .a, #b { display: none }</style>${plate}<g>${hole('class="x a"')}</g>`,
      whole,
    ],
    [
      'the more specific rule',
      `<style>#h{display:inline} circle{display:none} @media print{#h{display:none}}</style>${plate}${hole('id="h"')}`,
      drilled,
    ],
    [
      'an important rule',
      `<style><![CDATA[svg circle{display:none!important}]]></style>${plate}${hole('style="display:inline"')}`,
      whole,
    ],
    [
      'the first choice of a switch',
      `<switch><foreignObject requiredExtensions="x"/>${plate}${hole()}</switch>`,
      whole,
    ],
  ])('%s', (_, body, area, tolerance = 1e-9) => {
    expect(Math.abs(read(body).measure / area - 1)).toBeLessThan(tolerance)
  })
})

describe('places', () => {
  const square = (attributes = '') => `<rect width="10" height="10" ${attributes}/>`
  const nested = (fit) =>
    `<svg x="50" y="10" width="40" height="20" viewBox="0 0 10 10" preserveAspectRatio="${fit}">${square()}</svg>`
  it.each([
    ['percentages', '<rect x="10%" width="50%" height="50%"/>', [20, 0, 120, 50]],
    ['units', '<rect width="1in" height="2em" font-size="6pt"/>', [0, 0, 96, 16]],
    ['a nested viewport', nested('xMidYMid'), [60, 10, 80, 30]],
    ['an aligned viewport', nested('xMaxYMin meet'), [70, 10, 90, 30]],
    ['a stretched viewport', nested('none'), [50, 10, 90, 30]],
    [
      'a symbol',
      `<symbol id="s" viewBox="0 0 10 10">${square()}</symbol><use x:href="#s" x="5" width="30" height="30"/>`,
      [5, 0, 35, 30],
    ],
    [
      'a copy',
      `<defs>${square('id="s"')}</defs><use href="#s" x="5" transform="scale(2)"/>`,
      [10, 0, 30, 20],
    ],
    ['a turn about a point', square('transform="translate(1,2) rotate(90 10 10)"'), [11, 2, 21, 12]],
    [
      'a CSS transform',
      square('transform="scale(9)" style="transform: translateX(10%) rotate(0.25turn) scale(2)"'),
      [0, 0, 20, 20],
    ],
    [
      'a transform about its own centre',
      square('style="transform:scale(3);transform-origin:center;transform-box:fill-box"'),
      [-10, -10, 20, 20],
    ],
  ])('%s', (_, body, [left, top, right, bottom]) => {
    expect(read(body).bounds).toEqual({ min: [left, 0 - bottom], max: [right, 0 - top] })
  })
})

it('keeps arcs, also those drawn as cubics', () => {
  const { shapes } = read(
    '<path d="M0 0H30C35.523 0 40 4.477 40 10V40H0Z"/><circle cx="20" cy="20" r="5" transform="rotate(30 20 20)"/>',
  )
  expect(shapes[0].bulges).toEqual([0, expect.closeTo(-Math.tan(PI / 8), 4), 0, 0, 0])
  expect(shapes[1]).toMatchObject({ type: 'circle', center: [20, -20], radius: 5, name: 'hole 1' })
})

it.each([
  ['width="10cm" height="5cm" viewBox="0 0 200 100"', 0.5],
  ['width="10cm" height="2cm" viewBox="0 0 200 100"', 0.2],
  ['height="1in" viewBox="0 0 200 100"', 0.254],
  ['width="100%" viewBox="0 0 200 100"', undefined],
])('takes the unit from %s', (page, millimetres) => {
  expect(read(plate, page).millimetres).toBe(millimetres)
})

it('offers a hidden layer', () => {
  const body = `${plate}<g inkscape:groupmode="layer" inkscape:label="Holes" style="display:none">${hole()}</g>`
  expect(read(body)).toMatchObject({ measure: whole, layers: [{ name: 'Holes', isTaken: false }] })
  expect(read(body, undefined, ['Holes']).measure).toBeCloseTo(drilled, 9)
})

it('lists what it drops', () => {
  const { dropped } = read(`${plate}<text>A</text><path d="M0 0L5 5"/>`)
  expect(dropped).toEqual(['1 × <text>, which has no outline', '1 × line that is part of no closed outline'])
})

it('refuses a syntax error by its line, and copies that multiply without end', () => {
  expect(() => importSvg('<svg>\n<g>\n</svg>')).toThrow(/at line \d/)
  expect(() => read('<g id="a"><use href="#a"/><use href="#a"/></g>')).toThrow(/too large/)
})
