import { attachmentsOf } from '@/model/kinds/shared/elasticity/attachments'
import { nodePosition } from '@/solver/mesh/nodes'
import { followsSurface, nodalForces, type Body, type Contact } from './body'
import { isZeroLoad } from './tractions'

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

/** One point in each cell. */
function surfaceAnchor({ grid, surfaces }: Body, at: Contact['at'], needsNormals = false): number[][] {
  const byCell = new Map(surfaces.pointsOn(at, needsNormals).map(({ cell, position }) => [cell, position]))
  return [...byCell.values()].map((position) => position.slice(0, grid.dimension))
}

export function anchorsOf(body: Body, contacts: Contact[]): Anchors {
  const { grid, held, input } = body
  const titles = new Map(attachmentsOf(input).map(({ field, title }) => [field, title]))
  const anchor = (field: string, points: number[][]) => ({ field, title: titles.get(field)!, points })
  const supports = input.supports.map(({ at }, index) => {
    const nodes = held.filter(({ support }) => support === index).map(({ point }) => point)
    return anchor(`supports[${index}]`, at.on === undefined ? nodes : surfaceAnchor(body, at))
  })
  const loads = contacts
    .filter((contact) => !isZeroLoad(contact))
    .map((contact) => {
      const points = followsSurface(contact)
        ? surfaceAnchor(body, contact.at, contact.pressure !== undefined)
        : [...nodalForces(body, contact).keys()].map((node) => nodePosition(grid, node))
      return anchor(contact.field, points)
    })
  return { supports, loads }
}
