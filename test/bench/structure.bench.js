import { quickest, requirePackages, runBuilt, runProgram } from '../support/programs.js'

/** The half MBB beam in 2D, and a cantilever loaded along its lower edge in 3D, on unit cells. */
function problem(cells, maxIterations) {
  const [nx, ny] = cells
  const study =
    cells.length === 2
      ? {
          supports: [
            { at: { x: 0 }, fix: 'x' },
            { at: { x: nx, y: 0 }, fix: 'y' },
          ],
          loads: [{ at: { x: 0, y: ny }, force: [0, -1] }],
          volume: 0.5,
        }
      : {
          supports: [{ at: { x: 0 } }],
          loads: [{ at: { x: nx, y: 0 }, force: [0, -1, 0] }],
          volume: 0.12,
          method: { radius: Math.sqrt(3) },
        }
  return {
    format: 'fieldform',
    version: 1,
    geometries: { box: { type: 'domain', size: cells } },
    studies: [{ id: 'bench', kind: 'structure', geometry: 'box', cells, maxIterations, ...study }],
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

/** The mean time of an iteration, from the difference between a short run and a longer one. */
function iteration(cells, iterations) {
  const [short, long] = [2, 2 + iterations].map((count) => runBuilt(problem(cells, count), { threads: 2 }))
  return {
    name: `Structure: a whole iteration on ${cells.join(' × ')}`,
    seconds: (long.seconds - short.seconds) / iterations,
    note: `Mean of ${iterations}; ${Math.round(long.peakBytes / 2 ** 20)} MB`,
    compliance: long.results.initialCompliance,
  }
}

function besideOctave(cells, iterations, target) {
  const { compliance, note, ...row } = iteration(cells, iterations)
  const peer = octave(cells)
  const gap = Math.abs(compliance / peer.compliance - 1).toExponential(0)
  const notes = `${note}; the first compliances differ by ${gap}`
  return { ...row, peer: "Octave's backslash", peerSeconds: peer.seconds, target, note: notes }
}

export default async function* rows() {
  yield besideOctave([300, 100], 50, 8)
  yield besideOctave([600, 200], 20, 8)
  yield iteration([950, 316], 6)
  yield besideOctave([48, 24, 24], 40, 20)
  yield iteration([96, 48, 48], 6)
}
