import { resolve } from 'node:path'
import { defineConfig } from 'vitest/config'
import { engineFlags } from './test/support/engine.js'

function project(name, include, exclude, options) {
  return {
    resolve: { alias: { '@': resolve('src') } },
    test: {
      name,
      execArgv: engineFlags,
      setupFiles: ['test/support/guard-heap.ts'],
      include: [include],
      exclude,
      ...options,
    },
  }
}

const long = 'test/**/*.long.test.ts'

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      project('unit', 'test/**/*.test.ts', [long, 'test/e2e/**'], {
        testTimeout: 120_000,
        hookTimeout: 120_000,
      }),
      project('browser', 'test/e2e/**/*.test.ts', [long], { testTimeout: 300_000, hookTimeout: 120_000 }),
      project('long', long, [], { testTimeout: 3_600_000, hookTimeout: 3_600_000 }),
    ],
  },
})
