// An input deck for CalculiX, in the keywords that it shares with Abaqus. Nodes and axes are given from 0.

/** A node's displacement along an axis, times a factor; or a force of that size on it. */
export interface Term {
  node: number
  axis: number
  value: number
}

export interface ElementSet {
  /** The nodes of each element, in the order of its type. */
  elements: number[][]
  /** E and ν; or E₁, E₂, E₃, ν₁₂, ν₁₃, ν₂₃, G₁₂, G₁₃ and G₂₃. */
  elastic: number[]
}

export interface Deck {
  comments: string[]
  /** The position of each node that is used. */
  nodes: Map<number, number[]>
  elementType: string
  sets: ElementSet[]
  /** Of plane elements. */
  thickness?: number
  density?: number
  fixed: Omit<Term, 'value'>[]
  /** Each sum of terms is zero. Its first term's unknown is eliminated, so that is neither fixed nor first elsewhere. */
  equations: Term[][]
  /** Between the ground and a node's x. */
  springs: { node: number; stiffness: number }[]
  cases: { name: string; forces: Term[] }[]
}

/** A field holds at most 20 characters, and some real ones are known only by their point. */
const real = (value: number) => value.toExponential(11).replace(/(\.\d)(\d*?)0*e/, '$1$2e')
const unknownOf = ({ node, axis }: Omit<Term, 'value'>) => `${node + 1}, ${axis + 1}`
const termLine = (term: Term) => `${unknownOf(term)}, ${real(term.value)}`
/** A name from the project stays on its line, and within the reader's ASCII and its 132 columns. */
const comment = (text: string) =>
  `** ${text
    .replaceAll('µ', 'u')
    .replace(/[^ -~]/g, '?')
    .slice(0, 125)}`

function materialLines({ elastic }: ElementSet, name: string, { density, thickness }: Deck): string[] {
  const constants = elastic.map(real)
  const law =
    elastic.length === 2
      ? ['*ELASTIC', constants.join(', ')]
      : ['*ELASTIC, TYPE=ENGINEERING CONSTANTS', constants.slice(0, 8).join(','), constants[8]]
  return [
    `*MATERIAL, NAME=${name}`,
    ...law,
    ...(density ? ['*DENSITY', real(density)] : []),
    `*SOLID SECTION, ELSET=${name}, MATERIAL=${name}`,
    ...(thickness ? [real(thickness)] : []),
  ]
}

function stepLines({ name, forces }: Deck['cases'][number]): string[] {
  const requests = ['*NODE FILE', 'U', '*EL FILE', 'S']
  return [
    comment(`Load case: ${name}`),
    '*STEP',
    '*STATIC',
    '*CLOAD, OP=NEW',
    ...forces.map(termLine),
    ...requests,
    '*END STEP',
  ]
}

export function calculixDeck(deck: Deck): string {
  let elementCount = 0
  const elementLine = (nodes: number[]) => [++elementCount, ...nodes.map((node) => node + 1)].join(', ')
  const setName = (index: number) => (index === 0 ? 'PART' : `CUT${index}`)
  const nodes = [...deck.nodes].sort(([a], [b]) => a - b)
  const blocks = [
    deck.comments.map(comment),
    ['*HEADING', 'Fieldform part', '*NODE, NSET=NALL'],
    nodes.map(([node, [x, y, z = 0]]) => [node + 1, ...[x, y, z].map(real)].join(', ')),
    ...deck.sets.map(({ elements }, index) => [
      `*ELEMENT, TYPE=${deck.elementType}, ELSET=${setName(index)}`,
      ...elements.map(elementLine),
    ]),
    ...deck.springs.map(({ node, stiffness }, index) => [
      `*ELEMENT, TYPE=SPRING1, ELSET=SPRING${index + 1}`,
      elementLine([node]),
      `*SPRING, ELSET=SPRING${index + 1}`,
      '1',
      real(stiffness),
    ]),
    ...deck.sets.map((set, index) => materialLines(set, setName(index), deck)),
    deck.fixed.length > 0 ? ['*BOUNDARY'] : [],
    deck.fixed.map((unknown) => `${unknownOf(unknown)}, ${unknown.axis + 1}`),
    ...deck.equations.map((terms) => ['*EQUATION', String(terms.length), ...terms.map(termLine)]),
    ...deck.cases.map(stepLines),
  ]
  return `${blocks.flat().join('\n')}\n`
}
