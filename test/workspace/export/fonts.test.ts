import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { expect, it, vi } from 'vitest'
import { assetFiles } from '@/workspace/export/assets'
import { fontNotes } from '@/workspace/export/images'
import { reportPdf } from '@/workspace/report/pdf'

// The other fonts of the bundled font's package stand in for the system's. They have 𝒜, and no Chinese.
vi.stubEnv('FIELDFORM_FONTS', dirname(createRequire(import.meta.url).resolve(assetFiles.regular)))

async function pdfWith(title, label) {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 30"><text y="20">${label}</text></svg>`
  const blocks = [{ type: 'figure', svg, width: 90, height: 30, caption: 'Figure' }]
  const notes = []
  const pdf = await reportPdf({ title, subtitle: '', blocks }, (note) => notes.push(note))
  return { notes, hasSystemFont: /BaseFont \/\w+\+DejaVuMath/.test(pdf.toString('latin1')) }
}

it("embeds a system's font for what the bundled one lacks, in text and in figures", async () => {
  expect(await pdfWith('Bracket é', 'σ')).toEqual({ notes: [], hasSystemFont: false })
  expect(await pdfWith('Bracket 𝒜', 'σ')).toEqual({ notes: [], hasSystemFont: true })
  expect(await pdfWith('Bracket', 'σ in 𝒜')).toEqual({ notes: [], hasSystemFont: true })
})

it('warns of characters that no font has, in a PDF and in a picture', async () => {
  const warning = [expect.stringMatching(/^Warning: no font was found for 支 架.*Noto Sans CJK/)]
  expect((await pdfWith('支架', 'σ')).notes).toEqual(warning)
  expect(fontNotes({ type: 'curves', title: '支架' })).toEqual(warning)
})
