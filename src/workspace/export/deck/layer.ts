// CalculiX has no plane element with incompatible modes, so a 2D model that needs them becomes one layer of bricks.
import type { Deck, Term } from '@/formats/writers/calculix'

/** The same model from z = 0 to its thickness, with no motion along z. Node n of the grid has n + `count` above it. */
export function asLayerOfBricks(deck: Deck, count: number): Deck {
  const isOfGrid = ({ node }: { node: number }) => node < count
  // The nodes of springs follow those of the grid, and keep their place after both faces.
  const numbered = <Item extends { node: number }>(item: Item) =>
    isOfGrid(item) ? item : { ...item, node: item.node + count }
  const above = <Item extends { node: number }>(item: Item) => ({ ...item, node: item.node + count })
  const onBothFaces = <Item extends { node: number }>(item: Item) =>
    isOfGrid(item) ? [item, above(item)] : [numbered(item)]
  const shared = (term: Term) => onBothFaces(isOfGrid(term) ? { ...term, value: term.value / 2 } : term)

  const nodes = new Map<number, number[]>()
  for (const [node, position] of deck.nodes) {
    onBothFaces({ node }).forEach((copy, face) => nodes.set(copy.node, [...position, face * deck.thickness!]))
  }
  const acrossLayer = [...deck.nodes.keys()].map((node) => ({ node, axis: 2 })).filter(isOfGrid)
  return {
    ...deck,
    nodes,
    thickness: undefined,
    sets: deck.sets.map((set) => ({
      ...set,
      elements: set.elements.map((corners) => [...corners, ...corners.map((node) => node + count)]),
    })),
    fixed: [...deck.fixed, ...acrossLayer].flatMap(onBothFaces),
    equations: deck.equations.flatMap((terms) =>
      isOfGrid(terms[0]) ? [terms, terms.map(above)] : [terms.flatMap(shared)],
    ),
    springs: deck.springs.map(numbered),
    cases: deck.cases.map((loadCase) => ({ ...loadCase, forces: loadCase.forces.flatMap(shared) })),
  }
}
