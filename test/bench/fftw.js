import { debianPython, requirePackages, runProgram } from '../support/programs.js'

const script = `
import sys, time, numpy, pyfftw
shape = [int(length) for length in sys.argv[1:]]
axes = tuple(range(len(shape)))
values = pyfftw.empty_aligned(shape, 'float64')
spectrum = pyfftw.empty_aligned(shape[:-1] + [shape[-1] // 2 + 1], 'complex128')
forward = pyfftw.FFTW(values, spectrum, axes, 'FFTW_FORWARD', ['FFTW_MEASURE'], 1)
inverse = pyfftw.FFTW(spectrum, values, axes, 'FFTW_BACKWARD', ['FFTW_MEASURE'], 1)
values[:] = numpy.random.default_rng(1).random(shape)
least, end = 1e9, time.perf_counter() + 1
while time.perf_counter() < end:
    start = time.perf_counter()
    forward.execute()
    inverse.execute()
    least = min(least, time.perf_counter() - start)
    values /= values.size
print(least / 2)
`

/** The least time of one real FFTW transform, with a measured plan on one thread: the mean of both directions. */
export function fftwSeconds(shape) {
  requirePackages('python3-pyfftw')
  return Number(runProgram(debianPython, ['-c', script, ...shape.map(String)]).output)
}
