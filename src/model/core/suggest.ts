/** The number of insertions, deletions and replacements that turn one word into the other. */
function editDistance(first: string, second: string): number {
  let previous = Array.from({ length: second.length + 1 }, (_, j) => j)
  for (let i = 1; i <= first.length; i++) {
    const current = [i]
    for (let j = 1; j <= second.length; j++) {
      const replacement = previous[j - 1] + (first[i - 1] === second[j - 1] ? 0 : 1)
      current.push(Math.min(replacement, previous[j] + 1, current[j - 1] + 1))
    }
    previous = current
  }
  return previous[second.length]
}

/** A remedy for an unknown name: the nearest known one, or else the list. `plural` says what they are. */
export function suggest(unknown: string, known: readonly string[], plural: string): string {
  if (known.length === 0) return `There are no ${plural} to choose from.`
  const word = unknown.slice(0, 60).toLowerCase()
  const distances = known.map((name) => editDistance(word, name.toLowerCase()))
  const least = Math.min(...distances)
  const nearest = `Did you mean "${known[distances.indexOf(least)]}"?`
  const list = `The ${plural} are ${known.slice(0, 40).join(', ')}.`
  return least <= Math.max(1, word.length / 3) ? nearest : least < word.length ? `${nearest} ${list}` : list
}
