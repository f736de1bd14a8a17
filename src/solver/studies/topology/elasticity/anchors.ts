import { nodePosition } from '@/solver/mesh/nodes'
import type { Body, Contact } from './body'
import { nodeShares, patchesOf } from './places'

/** A support, load or port, as points that lie on it or within a cell of it, about one for each cell. */
export interface Anchor {
  /** Its path in the study, such as `supports[1]`. */
  field: string
  /** What a sentence calls it, such as `Support 2` or `Support 2 ("rear bolt")`. */
  title: string
  points: number[][]
}

export interface Anchors {
  /** One for each of the study's supports, in order. */
  supports: Anchor[]
  loads: Anchor[]
}

export function anchorsOf({ grid, roles, held, input }: Body, contacts: Contact[]): Anchors {
  return {
    supports: input.supports.map((_, index) => ({
      field: `supports[${index}]`,
      title: `Support ${index + 1}`,
      points: held.filter(({ support }) => support === index).map(({ point }) => point),
    })),
    loads: contacts.map(({ field, at }) => ({
      field,
      title: field,
      points: [...nodeShares(patchesOf(at, grid, roles), grid).keys()].map((node) =>
        nodePosition(grid, node),
      ),
    })),
  }
}
