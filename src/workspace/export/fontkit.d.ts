declare module 'fontkit' {
  export interface Font {
    postscriptName: string
    directory: { tables: Record<string, unknown> }
    hasGlyphForCodePoint(codePoint: number): boolean
  }
  export function create(bytes: Uint8Array): Font | { fonts: Font[] }
}
