/** The flags under which the command starts its solvers, for those that tests and benchmarks start. */
export const engineFlags = [
  '--no-liftoff',
  ...(process.versions.v8.startsWith('11.') ? ['--experimental-wasm-relaxed-simd'] : []),
]
