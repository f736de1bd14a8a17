// Draws icon.png from icon.svg. electron-builder derives each system's icons from it.
import { readFileSync, writeFileSync } from 'node:fs'
import { initWasm, Resvg } from '@resvg/resvg-wasm'

await initWasm(readFileSync('node_modules/@resvg/resvg-wasm/index_bg.wasm'))
const drawing = new Resvg(readFileSync('resources/icons/icon.svg'), { fitTo: { mode: 'width', value: 1024 } })
writeFileSync('resources/icons/icon.png', drawing.render().asPng())
