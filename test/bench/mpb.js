import { runProgram, withFiles } from '../support/programs.js'

/** MPB's input for the same cell and wave vectors. Its places and axes are in the lattice's basis. */
function controlFile({ lattice, shapes }, k, resolution) {
  const vector = (values) => `(vector3 ${values.join(' ')})`
  const inLattice = (values) => `(cartesian->lattice ${vector(values)})`
  const objects = shapes.map(({ type, center, radius, radii, size, angle = 0, epsilon }) => {
    const common = `(center ${inLattice(center)}) (material (make dielectric (epsilon ${epsilon})))`
    if (type === 'circle') return `(make cylinder ${common} (radius ${radius}) (height infinity))`
    const [cos, sin] = [Math.cos, Math.sin].map((part) => part((angle * Math.PI) / 180))
    const extents = (size ?? radii.map((value) => 2 * value)).join(' ')
    const axes = `(e1 ${inLattice([cos, sin])}) (e2 ${inLattice([-sin, cos])})`
    return `(make ${size ? 'block' : 'ellipsoid'} ${common} ${axes} (size ${extents} infinity))`
  })
  return `
    (set! geometry-lattice (make lattice (size 1 1 no-size) (basis1 ${vector(lattice[0])}) (basis2 ${vector(lattice[1])})
      (basis-size ${lattice.map((side) => Math.hypot(...side)).join(' ')} 1)))
    (set! geometry (list ${objects.join(' ')}))
    (set! k-points (list ${k.map(vector).join(' ')}))
    (set! resolution ${resolution}) (set! num-bands 8) (run-te) (run-tm)`
}

/** Eight bands of both polarizations, on one thread. */
export function runMpb(cell, k, resolution) {
  const env = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' }
  const { output, seconds } = withFiles({ 'cell.ctl': controlFile(cell, k, resolution) }, (cwd) =>
    runProgram('mpb', ['cell.ctl'], { cwd, env }),
  )
  const rowsOf = (tag) =>
    output
      .split('\n')
      .filter((line) => line.startsWith(`${tag}freqs:`))
      .slice(1)
      .map((line) => line.split(',').slice(6).map(Number))
  return { seconds, frequencies: { TE: rowsOf('te'), TM: rowsOf('tm') } }
}
