// Each format is read back by a program that is not ours.
import { join } from 'node:path'
import { beforeAll, expect, it } from 'vitest'
import { debianPython, requirePackages, runProgram } from '../support/programs.js'
import { fieldform, savedProject, smallBeam, smallCrystal } from '../support/projects'
import { overlaps } from '../support/text-boxes'

beforeAll(() =>
  requirePackages(
    'poppler-utils',
    'admesh',
    'python3-meshio',
    'python3-numpy',
    'python3-pil',
    'python3-ezdxf',
  ),
)

function ran(project) {
  const { file, folder } = savedProject(project)
  const [run] = fieldform('run', file, '--json').json.runs
  function write(command, name, ...args) {
    expect(fieldform(command, file, '--to', join(folder, name), ...args).status).toBe(0)
    return join(folder, name)
  }
  return { ...run, write }
}

const python = (code, ...paths) =>
  JSON.parse(runProgram(debianPython, ['-c', `import json, sys\n${code}`, ...paths]).output)

function admesh(path) {
  const { output } = runProgram('admesh', [path])
  for (const fault of [
    'Total disconnected facets',
    'Degenerate facets',
    'Edges fixed',
    'Facets added',
    'Facets reversed',
    'Backwards edges',
  ]) {
    expect(output).toMatch(new RegExp(`${fault} *: *0\\b`))
  }
  return Number(/Volume *: *([\d.]+)/.exec(output)[1])
}

it('writes a 2D design that admesh, numpy, meshio, ezdxf and Pillow read', () => {
  const { write, results } = ran(smallBeam())
  const area = 36 * 12 * results.volume
  expect(admesh(write('export', 'a.stl')) / (2 * area)).toBeCloseTo(1, 2)
  const [shape, mean] = python(
    'import numpy\na = numpy.load(sys.argv[1])\nprint(json.dumps([a.shape, a.mean()]))',
    write('export', 'a.npy'),
  )
  expect([shape, mean]).toEqual([[12, 36], expect.closeTo(results.volume, 9)])
  const mesh =
    'import meshio\nm = meshio.read(sys.argv[1])\nprint(json.dumps([m.points.max(0).tolist(), m.cell_data["design"][0].mean()]))'
  expect(python(mesh, write('export', 'a.vtu'))).toEqual([[36, 12, 0], expect.closeTo(results.volume, 6)])
  const outline = `import ezdxf
rings = [[v.dxf.location for v in line.vertices] for line in ezdxf.readfile(sys.argv[1]).modelspace() if line.is_closed]
print(sum(a.x * b.y - a.y * b.x for ring in rings for a, b in zip(ring, ring[1:] + ring[:1])) / 2)`
  expect(python(outline, write('export', 'a.dxf')) / area).toBeCloseTo(1, 2)
  const film = 'from PIL import Image\ni = Image.open(sys.argv[1])\nprint(json.dumps([i.width, i.n_frames]))'
  const [width, frames] = python(film, write('export', 'a.gif', '--width', '400'))
  expect(width).toBe(400)
  expect(frames).toBeGreaterThan(5)
})

it('writes a 3D design that admesh and meshio read', () => {
  const study = {
    cells: [16, 8, 6],
    supports: [{ at: { x: 0 } }],
    loads: [{ at: { x: 16, y: 0 }, force: [0, -1, 0] }],
    maxIterations: 30,
  }
  const { write, results } = ran(
    smallBeam(study, { geometries: { beam: { type: 'domain', size: [16, 8, 6] } } }),
  )
  expect(admesh(write('export', 'a.stl')) / (768 * results.volume)).toBeCloseTo(1, 2)
  const mesh =
    'import meshio\nc = meshio.read(sys.argv[1]).cells[0]\nprint(json.dumps([c.type, len(c.data)]))'
  expect(python(mesh, write('export', 'a.vtu'))).toEqual(['hexahedron', 768])
})

it('writes a PDF with selectable text, embedded fonts, page numbers and vector plots', () => {
  const { write } = ran(smallCrystal({}, { title: 'Tiges d’alumine, ε = 8.9, Ångström' }))
  const pdf = write('report', 'a.pdf', '--figure', 'bands')
  expect(runProgram('pdftotext', [pdf, '-']).output).toMatch(
    /Tiges d’alumine, ε = 8.9, Ångström[^]*Frequency \(a\/λ\)[^]*Page 1 of \d/,
  )
  const fonts = runProgram('pdffonts', [pdf]).output.trim().split('\n').slice(2)
  expect(fonts.length).toBeGreaterThan(0)
  for (const font of fonts) expect(font).toMatch(/DejaVu.* yes +yes +yes/)
  expect(runProgram('pdfimages', ['-list', pdf]).output.trim().split('\n')).toHaveLength(2)
  expect(admesh(write('export', 'a.stl', '--tile', '3x2')) / (6 * Math.PI * 0.04)).toBeCloseTo(1, 2)
})

it('keeps the titles of three frequency axes clear of all other words in a PDF', () => {
  const project = smallCrystal()
  project.geometries.rods.latticeConstant = 420
  const pdf = ran(project).write('report', 'a.pdf', '--figure', 'bands')
  const pages = runProgram('pdftotext', ['-bbox', pdf, '-']).output.split('<page ')
  const word = /xMin="([\d.]+)" yMin="([\d.]+)" xMax="([\d.]+)" yMax="([\d.]+)">([^<]*)/g
  const boxes = [...pages.find((page) => page.includes('(THz)')).matchAll(word)].map((match) => {
    const numbers = match.slice(1, 5).map(Number)
    return { text: match[5], min: numbers.slice(0, 2), max: numbers.slice(2) }
  })
  const isUpright = ({ min, max }) => max[1] - min[1] > max[0] - min[0]
  const titles = boxes.filter((box) => /^(Frequency|Wavelength|\(.{2,3}\))$/.test(box.text) && isUpright(box))
  expect(titles).toHaveLength(6)
  expect(titles.filter((title) => boxes.some((other) => overlaps(title, other)))).toEqual([])
})
