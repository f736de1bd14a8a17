/** The number of insertions, deletions, replacements and swaps of neighbours that turn one word into the other. */
function editDistance(first: string, second: string): number {
  const rows = [Array.from({ length: second.length + 1 }, (_, j) => j)]
  for (let i = 1; i <= first.length; i++) {
    const row = [i]
    for (let j = 1; j <= second.length; j++) {
      const replacement = rows[i - 1][j - 1] + (first[i - 1] === second[j - 1] ? 0 : 1)
      const isSwap = i > 1 && j > 1 && first[i - 1] === second[j - 2] && first[i - 2] === second[j - 1]
      const swap = isSwap ? rows[i - 2][j - 2] + 1 : Infinity
      row.push(Math.min(replacement, swap, rows[i - 1][j] + 1, row[j - 1] + 1))
    }
    rows.push(row)
  }
  return rows[first.length][second.length]
}

/** A shorter name turns up inside unrelated words by chance, as "E" does in "density". */
const shortestStem = 4

/** A slip changes at most a third of the letters, and never all. Or one name holds the other, as "volumeFraction" does. */
function isClose(word: string, name: string): boolean {
  const [shorter, longer] = word.length < name.length ? [word, name] : [name, word]
  if (shorter.length >= shortestStem && longer.includes(shorter)) return true
  const distance = editDistance(word, name)
  return distance < longer.length && distance <= Math.max(1, longer.length / 3)
}

/** A remedy for an unknown name: the nearest known one if it is close, or else the list. `plural` says what they are. */
export function suggest(unknown: string, known: readonly string[], plural: string): string {
  if (known.length === 0) return `There are no ${plural} to choose from.`
  const word = unknown.slice(0, 60).toLowerCase()
  const distance = (name: string) => editDistance(word, name.toLowerCase())
  const close = known.filter((name) => word !== '' && isClose(word, name.toLowerCase()))
  const [nearest] = close.sort((first, second) => distance(first) - distance(second))
  return nearest ? `Did you mean "${nearest}"?` : `The ${plural} are ${known.slice(0, 40).join(', ')}.`
}
