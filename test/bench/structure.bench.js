import { fork } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { engineFlags } from '../support/engine.js'
import { builtCommand, debianPython, quickest, requirePackages, runProgram } from '../support/programs.js'

/** The resolved input of the half MBB beam in 2D, or of a cantilever loaded along its lower edge in 3D. */
function problem(cells) {
  const [nx, ny] = cells
  const isPlane = cells.length === 2
  const rollers = [
    { at: { x: 0 }, fix: 'x' },
    { at: { x: nx, y: 0 }, fix: 'y' },
  ]
  const load = isPlane ? { at: { x: 0, y: ny }, force: [0, -1] } : { at: { x: nx, y: 0 }, force: [0, -1, 0] }
  return {
    geometry: { type: 'domain', size: cells, shapes: [] },
    cells,
    material: { E: 1, nu: 0.3, thickness: 1, law: 'plane-stress' },
    supports: isPlane ? rollers : [{ at: { x: 0 }, fix: 'all' }],
    loads: [{ ...load, case: 'main' }],
    volume: isPlane ? 0.5 : 0.12,
    linearSolver: 'automatic',
    method: {
      name: 'density',
      radius: isPlane ? 0.04 * nx : Math.sqrt(3),
      filter: 'density',
      projection: 'none',
      penalty: 3,
      tolerance: 0.01,
      voidStiffness: 1e-9,
    },
  }
}

/** The first system of the same problem. Only the solve is timed. */
const octaveSolve = (cells) => `
  n = [${cells}]; d = numel(n); nu = 0.3; mu = 1/(2 + 2*nu); lambda = nu/((1 + nu)*(1 - (d - 1)*nu));
  bits = mod(floor((0:2^d - 1)' ./ 2.^(0:d - 1)), 2); k = zeros(d*2^d);
  for point = (0.5 + (2*bits - 1)/sqrt(12))'
    factors = bits.*point' + (1 - bits).*(1 - point');
    slopes = (2*bits - 1).*prod(factors, 2)./factors; flat = reshape(slopes', [], 1);
    crossed = reshape(permute(reshape(flat*flat', d, 2^d, d, 2^d), [3 2 1 4]), d*2^d, []);
    k += (lambda*(flat*flat') + mu*crossed + mu*kron(slopes*slopes', eye(d)))/2^d;
  end
  nodes = reshape(1:prod(n + 1), n + 1); strides = cumprod([1, n(1:end - 1) + 1]);
  first = reshape(nodes(1:end - 1, 1:end - 1, 1:max(1, end - 1)), [], 1);
  unknowns = d*(first - 1) + reshape((d*bits*strides')' + (1:d)', 1, []);
  rows = repmat(unknowns, 1, d*2^d)'; columns = kron(unknowns, ones(1, d*2^d))';
  K = sparse(rows(:), columns(:), repmat(k(:), numel(first), 1)); f = zeros(size(K, 1), 1);
  left = d*(reshape(nodes(1, :, :), 1, []) - 1);
  if d == 2
    K = (K + K')/2*0.5^3; f(2*nodes(1, end)) = -1; fixed = [left + 1, 2*nodes(end, 1)];
  else
    K = (K + K')/2*0.12^3; f(3*nodes(end, 1, :) - 1) = -[0.5, ones(1, n(3) - 1), 0.5]/n(3); fixed = left + (1:3)';
  end
  free = setdiff(1:numel(f), fixed(:)); K = K(free, free); f = f(free);
  tic; u = K\\f; seconds = toc;
  printf('%g %.12g', seconds, f'*u);`

function octave(cells) {
  requirePackages('octave')
  return quickest(cells.length === 2 ? 2 : 1, () => {
    const { output } = runProgram('octave-cli', ['--quiet', '--eval', octaveSolve(cells)])
    const [seconds, compliance] = output.split(' ').map(Number)
    return { seconds, compliance }
  })
}

/** Factoring and solving a definite system with the size and the band of this grid's stiffness matrix. */
const bandedSolve = ([nx, ny]) => `
import numpy, scipy.linalg, time
size, band = 2 * ${nx + 1} * ${ny + 1}, 2 * ${ny} + 6
matrix = numpy.asfortranarray(numpy.random.default_rng(1).uniform(-1, 1, (band, size)))
matrix[0] = 2 * band
start = time.perf_counter()
scipy.linalg.solveh_banded(matrix, numpy.ones(size), lower=True, overwrite_ab=True, check_finite=False)
print(time.perf_counter() - start)`

function besideLapack(cells, { name, seconds }) {
  requirePackages('python3-scipy', 'libopenblas0-pthread')
  const options = { env: { OPENBLAS_NUM_THREADS: '1' } }
  const peer = quickest(2, () => ({
    seconds: Number(runProgram(debianPython, ['-c', bandedSolve(cells)], options).output),
  }))
  return { name, seconds, peer: "LAPACK's banded Cholesky, one thread", peerSeconds: peer.seconds, target: 4 }
}

/** Checkpoints are still made, but not sent: a large one would hold up the reports behind it in the pipe. */
const dropCheckpoints = `const send = process.send;
  process.send = (message, sent) => message.type === 'checkpoint' ? sent() : send.call(process, message, sent)`

/** The mean time of the first iterations on two threads, by the solver's own reports. Setting up is left out. */
function iteration(cells, iterations) {
  const solver = fork(join(dirname(builtCommand), 'solver.js'), {
    serialization: 'advanced',
    execArgv: [...engineFlags, '--import', `data:text/javascript,${encodeURIComponent(dropCheckpoints)}`],
  })
  solver.send({ type: 'run', kind: 'structure', input: problem(cells), threads: 2, previews: false })
  let first
  return new Promise((resolve, reject) => {
    solver.on('exit', () => reject(new Error('The solver ended early.')))
    solver.on('message', ({ type, message, error }) => {
      if (type !== 'progress') return reject(new Error(`The solver said "${type}". ${error ?? ''}`))
      const [, count, compliance] = message.match(/Iteration (\d+), compliance (\S+)/)?.map(Number) ?? []
      if (count === undefined) return
      first ??= { count, compliance, time: performance.now() }
      if (count < iterations) return
      const [, kilobytes] = readFileSync(`/proc/${solver.pid}/status`, 'utf8').match(/VmHWM:\s*(\d+)/)
      resolve({
        name: `Structure: a whole iteration on ${cells.join(' × ')}`,
        seconds: (performance.now() - first.time) / 1000 / (count - first.count),
        note: `Mean of ${iterations}; ${Math.round(kilobytes / 1024)} MB`,
        compliance: first.compliance,
      })
    })
  }).finally(() => solver.removeAllListeners('message').kill())
}

async function besideOctave(cells, iterations, target) {
  const { compliance, note, ...row } = await iteration(cells, iterations)
  const peer = octave(cells)
  const notes = `${note}; first compliance ${compliance}, Octave's ${peer.compliance.toPrecision(5)}`
  return { ...row, peer: "Octave's backslash", peerSeconds: peer.seconds, target, note: notes }
}

export default async function* rows() {
  yield besideOctave([300, 100], 50, 8)
  const large = await besideOctave([600, 200], 20, 8)
  yield large
  yield besideLapack([600, 200], large)
  yield iteration([950, 316], 6)
  yield besideOctave([48, 24, 24], 40, 20)
  yield iteration([96, 48, 48], 12)
}
