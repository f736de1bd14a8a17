import { readFileSync } from 'node:fs'
import { quickest, requirePackages, runBuilt, runProgram } from '../support/programs.js'

function example(name, changes) {
  const project = JSON.parse(readFileSync(`resources/examples/${name}.fieldform`, 'utf8'))
  return { ...project, studies: [{ ...project.studies[0], ...changes }] }
}

/** The diffuser's first Stokes system on a staggered grid, with one pressure fixed. Only the solve is timed. */
const octaveStokes = (n) => `
  n = ${n}; h = 1/n; e = ones(n, 1); I = speye(n); J = speye(n - 1);
  D = spdiags([e -e], [0 -1], n, n - 1)/h; normal = D'*D;
  tangential = D*D' + sparse([1 n], [1 n], 2/h^2, n, n);
  solid = repmat(abs(((1:n) - 0.5)*h - 0.5) > 0.25, n, 1);
  drag = @(m) spdiags(100*m(:), 0, numel(m), numel(m));
  A = blkdiag(kron(I, normal) + kron(tangential, J) + drag(solid(1:end-1, :) + solid(2:end, :)),
              kron(normal, I) + kron(J, tangential) + drag(solid(:, 1:end-1) + solid(:, 2:end)));
  B = -[kron(I, D), kron(D, I)];
  share = @(t) 3*t.^2 - 2*t.^3; y = (0:n)*h;
  inlet = diff(share(y))/h; outlet = diff(share(min(1, max(0, 3*y - 1))))/h;
  f = zeros(n - 1, n); f(1, :) = inlet/h^2; f(end, :) = outlet/h^2;
  g = zeros(n, n); g(1, :) = -inlet/h; g(end, :) = outlet/h;
  K = [A B'; B sparse(n^2, n^2)]; b = [f(:); zeros(n*(n - 1), 1); g(:)];
  K = K(1:end-1, 1:end-1); b = b(1:end-1);
  tic; x = K\\b; seconds = toc;
  p = [x(2*n*(n - 1) + 1:end); 0];
  printf('%g %.12g', seconds, max(p) - min(p));`

function planeStep() {
  requirePackages('octave')
  const runFor = (maxIterations) =>
    quickest(2, () => runBuilt(example('flow-diffuser', { cells: [256, 256], maxIterations })))
  const [start, later] = [runFor(0), runFor(20)]
  const peer = quickest(2, () => {
    const env = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' }
    const { output } = runProgram('octave-cli', ['--quiet', '--eval', octaveStokes(256)], { env })
    const [seconds, span] = output.split(' ').map(Number)
    return { seconds, span }
  })
  const [low, high] = start.results.pressureRange
  return {
    name: 'Flow: a whole step on 256²',
    seconds: (later.seconds - start.seconds) / 20,
    peer: "Octave's backslash",
    peerSeconds: peer.seconds,
    target: 5,
    note: `The pressure ranges differ by ${Math.abs((high - low) / peer.span - 1).toExponential(0)}`,
  }
}

export default async function* () {
  yield planeStep()
  const { seconds, results } = runBuilt(example('flow-diffuser'))
  yield { name: 'Flow: the diffuser on 96²', seconds, note: `${results.iterations} steps` }
  for (const [n, drag] of [
    [24, 1e2],
    [24, 1e4],
    [48, 1e2],
    [48, 1e4],
    [100, 200],
  ]) {
    const run = runBuilt(example('flow-diffuser-3d', { cells: [n, n, n], drag, maxIterations: 0 }))
    yield {
      name: `Flow: ${n}³ with drag ${drag}, leaky and solid walls`,
      seconds: run.seconds,
      note: `${run.results.flowIterations} MINRES iterations, ${Math.round(run.peakBytes / 2 ** 20)} MB`,
    }
  }
}
