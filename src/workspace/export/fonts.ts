// The bundled font has no Chinese, Japanese or Korean, among other scripts. For those, the system's fonts are searched.
import { readdirSync, readFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, delimiter, join } from 'node:path'
import { create, type Font } from 'fontkit'
import { readAsset } from './assets'

export interface SystemFont {
  bytes: Buffer
  /** Which font to take, if the file holds several. */
  face?: string
  font: Font
}

function fontFolders(): string[] {
  const { FIELDFORM_FONTS, WINDIR = 'C:\\Windows', LOCALAPPDATA = '' } = process.env
  if (FIELDFORM_FONTS) return FIELDFORM_FONTS.split(delimiter)
  if (process.platform === 'win32')
    return [join(WINDIR, 'Fonts'), join(LOCALAPPDATA, 'Microsoft/Windows/Fonts')]
  if (process.platform === 'darwin')
    return ['/System/Library/Fonts', '/Library/Fonts', join(homedir(), 'Library/Fonts')]
  return [
    '/usr/share/fonts',
    '/usr/local/share/fonts',
    join(homedir(), '.local/share/fonts'),
    join(homedir(), '.fonts'),
  ]
}

/** Sans-serif fonts with many scripts, best first, by their files' names on Linux, Windows and macOS. */
const preferred = [
  /^(NotoSans(CJK|SC)|SourceHanSans).*(Regular|VF)/i,
  /^(msyh\.|Hiragino Sans GB|wqy|Arial Unicode)/i,
  /^(msjh\.|simsun|malgun\.|YuGothR|meiryo\.|STHeiti|AppleSDGothic|DroidSansFallback|Nirmala\.)/i,
  /Sans.*Regular/i,
  /./,
]
/** A character that no font has must not cost the reading of them all. */
const mostSearchedBytes = 300 * 2 ** 20

function fontFiles(): string[] {
  const files = fontFolders().flatMap((folder) => {
    try {
      return readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name))
    } catch {
      return []
    }
  })
  const rank = (path: string) => preferred.findIndex((pattern) => pattern.test(basename(path)))
  return files.filter((path) => /\.(ttf|otf|ttc)$/i.test(path)).sort((a, b) => rank(a) - rank(b))
}

/** Undefined for a file that cannot be read, or whose glyphs are not plain outlines. */
function openFont(path: string): SystemFont | undefined {
  try {
    const bytes = readFileSync(path)
    const opened = create(bytes)
    const faces = 'fonts' in opened ? opened.fonts : [opened]
    const font = faces.find(({ postscriptName }) => /CJKsc/.test(postscriptName)) ?? faces[0]
    const { tables } = font.directory
    const isPlain = (tables.glyf || tables['CFF ']) && !tables.COLR && !tables.sbix && !tables.CBDT
    // This fails here, and not later, if its table of characters is damaged.
    font.hasGlyphForCodePoint(32)
    return isPlain ? { bytes, face: 'fonts' in opened ? font.postscriptName : undefined, font } : undefined
  } catch {
    return undefined
  }
}

/** The characters of a text that a font cannot draw, each once. */
export function lacking(font: Font, text: Iterable<string>): string[] {
  const isInvisible = (character: string) => /[\s\p{C}\p{Variation_Selector}]/u.test(character)
  return [...new Set(text)].filter(
    (each) => !isInvisible(each) && !font.hasGlyphForCodePoint(each.codePointAt(0)!),
  )
}

let regular: Font | undefined
export const bundledFont = (): Font => (regular ??= create(readAsset('regular')) as Font)

/** The last search, since each frame of a film asks the same. */
let last: { key: string; found: { fonts: SystemFont[]; missing: string[] } } | undefined

/** The system's fonts that have what the bundled one lacks of a text, and the characters that none has. */
export function fallbackFonts(text: string): { fonts: SystemFont[]; missing: string[] } {
  let missing = lacking(bundledFont(), text)
  if (missing.length === 0) return { fonts: [], missing }
  const key = [...missing, ...fontFolders()].join()
  if (last?.key === key) return last.found
  const fonts: SystemFont[] = []
  let searched = 0
  for (const path of fontFiles()) {
    if (missing.length === 0 || searched > mostSearchedBytes) break
    const candidate = openFont(path)
    if (!candidate) continue
    searched += candidate.bytes.length
    const left = lacking(candidate.font, missing)
    if (left.length < missing.length) fonts.push(candidate)
    missing = left
  }
  last = { key, found: { fonts, missing } }
  return last.found
}

export function missingFontWarning(missing: string[], alternative: string): string {
  const shown = missing.slice(0, 8).join(' ') + (missing.length > 8 ? ' …' : '')
  return `Warning: no font was found for ${shown}, so boxes are drawn there. Install one, such as Noto Sans CJK for Chinese, Japanese and Korean, or write ${alternative}.`
}
