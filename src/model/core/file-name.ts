/** A name that is safe as part of a file name on every system, made from any text. */
export function safeFileName(text: string, fallback = 'untitled'): string {
  const words = text.normalize('NFC').match(/[\p{L}\p{N}_]+/gu) ?? []
  const name = [...words.join('-')].slice(0, 50).join('')
  // Windows keeps these names for devices.
  return /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(name) ? `${name}-1` : name || fallback
}
