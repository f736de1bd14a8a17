export type Cell = string | number | null

/** A spreadsheet runs text that starts like a formula, unless an apostrophe comes first. */
function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return cell === null || Number.isNaN(cell) ? '' : String(cell)
  const inert = cell.replace(/(^|[;\t\r\n])(?=\s*[=+\-@])|^(?=[\t\r])/g, "$1'")
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}

/** Without this mark, Excel reads UTF-8 in the system's old code page, and garbles Greek. Plain ASCII needs none. */
const byteOrderMark = '\ufeff'

export function formatCsv(rows: Cell[][]): string {
  const text = rows.map((row) => `${row.map(cellText).join(',')}\r\n`).join('')
  return /\P{ASCII}/u.test(text) ? byteOrderMark + text : text
}
