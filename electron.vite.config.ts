import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'

const alias = { '@': resolve('src') }

const libraryTypes = {
  name: 'library-types',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'library.d.ts', source: readFileSync('src/library/api.d.ts') })
  },
}

const main = {
  resolve: { alias },
  plugins: [libraryTypes],
  build: {
    target: 'node20',
    // Every process loads these, and starts sooner from one bundle than from their many files.
    externalizeDeps: { exclude: ['zod', 'jsep', 'commander'] },
    rolldownOptions: {
      input: {
        shell: 'src/main/shell.ts',
        cli: 'src/cli/cli.ts',
        library: 'src/library/index.ts',
        solver: 'src/solver/process/entry.ts',
      },
    },
  },
}

const preload = {
  resolve: { alias },
  build: {
    rolldownOptions: {
      input: { preload: 'src/main/preload.ts' },
      // A sandboxed preload must be one CommonJS file.
      output: { format: 'cjs', entryFileNames: '[name].cjs' },
    },
  },
}

const renderer = {
  resolve: { alias },
  plugins: [vue()],
  build: { minify: true, chunkSizeWarningLimit: 2000, assetsInlineLimit: 0 },
}

// The mode "solver" leaves out the window, for a quick turn while working on a solver.
export default defineConfig(({ mode }) => (mode === 'solver' ? { main } : { main, preload, renderer }))
