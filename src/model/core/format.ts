/** Rounds to significant digits, for a number that a person will read or edit. It never gives −0. */
export function roundToDigits(value: number, digits: number): number {
  return Number(value.toPrecision(digits)) + 0
}

/** The same to decimal places, for a number of known scale, in which rounding noise about zero should vanish. */
export function roundToDecimals(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0
}

/** A number for reading: `digits` significant digits, no trailing zeros, and an exponent only at the extremes. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return String(value)
  if (Number.isInteger(value) && Math.abs(value) < 1e7) return String(value)
  const rounded = roundToDigits(value, digits)
  const size = Math.abs(rounded)
  return size < 1e-3 || size >= 1e7 ? rounded.toExponential().replace('e+', 'e') : String(rounded)
}

/** A large whole number, with its thousands set apart. */
export function formatCount(count: number): string {
  return Math.round(count).toLocaleString('en')
}

export function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB']
  const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log2(Math.max(bytes, 1)) / 10)))
  return `${formatNumber(bytes / 1024 ** power, 2)} ${units[power]}`
}

export function formatSeconds(seconds: number): string {
  if (seconds < 0.01) return 'under 0.01 s'
  if (seconds < 90) return `${formatNumber(seconds, 2)} s`
  if (seconds < 5400) return `${formatNumber(seconds / 60, 2)} min`
  return `${formatNumber(seconds / 3600, 2)} h`
}

/** A value as it is quoted in a message, cut short if long. */
export function quote(value: unknown): string {
  const text = typeof value === 'number' ? formatNumber(value, 10) : (JSON.stringify(value) ?? 'nothing')
  return text.length > 60 ? `${text.slice(0, 57)}…` : text
}
