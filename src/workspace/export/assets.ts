import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

/** The files of dependencies that exports read. A packaged application must hold each of them. */
export const assetFiles = {
  regular: 'dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf',
  bold: 'dejavu-fonts-ttf/ttf/DejaVuSansCondensed-Bold.ttf',
  mono: 'dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf',
  rasterizer: '@resvg/resvg-wasm/index_bg.wasm',
}

export function readAsset(name: keyof typeof assetFiles): Buffer {
  return readFileSync(createRequire(import.meta.url).resolve(assetFiles[name]))
}
