import { findPieces, type Pieces } from '@/solver/mesh/pieces'
import type { Leg, Plan } from './plan'

export type FrontEvent = {
  time: number
  type: 'split' | 'merge' | 'appear' | 'vanish' | 'fill'
  /** The number of pieces afterwards. */
  pieces: number
}

/** Whether some piece of `whole` overlaps two of `parts`. */
function divides(whole: Pieces, parts: Pieces): boolean {
  const partOf = new Int32Array(whole.count).fill(-1)
  for (let cell = 0; cell < whole.labels.length; cell++) {
    const piece = whole.labels[cell]
    const part = parts.labels[cell]
    if (piece < 0 || part < 0) continue
    if (partOf[piece] >= 0 && partOf[piece] !== part) return true
    partOf[piece] = part
  }
  return false
}

/** Follows the pieces of the inside from leg to leg. */
export class PieceTracker {
  private pieces: Pieces
  private readonly mask: Uint8Array

  constructor(
    private readonly plan: Plan,
    unknown: Float32Array,
  ) {
    this.mask = new Uint8Array(unknown.length)
    this.pieces = this.piecesBetween(unknown, unknown, 1)
  }

  get count(): number {
    return this.pieces.count
  }

  /** Whether no front is left, as the inside is nothing or everything. */
  get hasVanished(): boolean {
    return this.count === 0 || this.isFull(this.pieces)
  }

  /** The events of a leg. Each is timed by bisection, on fields interpolated between the leg's ends. */
  follow(before: Float32Array, after: Float32Array, { from, to }: Leg): FrontEvent[] {
    const last = this.piecesBetween(before, after, 1)
    const differs = (other: Pieces) =>
      other.count !== this.count || this.isFull(other) !== this.isFull(this.pieces)
    const events: FrontEvent[] = []
    for (let low = 0; differs(last);) {
      let [high, changed] = [1, last]
      while (high - low > 1 / 32) {
        const middle = (low + high) / 2
        const pieces = this.piecesBetween(before, after, middle)
        if (differs(pieces)) [high, changed] = [middle, pieces]
        else low = middle
      }
      events.push({ time: from + high * (to - from), type: this.typeOf(changed), pieces: changed.count })
      this.pieces = changed
      low = high
    }
    this.pieces = last
    return events
  }

  private isFull({ sizes }: Pieces): boolean {
    return sizes[0] === this.mask.length
  }

  private typeOf(changed: Pieces): FrontEvent['type'] {
    if (changed.count > this.count) return divides(this.pieces, changed) ? 'split' : 'appear'
    if (changed.count < this.count) return divides(changed, this.pieces) ? 'merge' : 'vanish'
    return 'fill'
  }

  private piecesBetween(before: Float32Array, after: Float32Array, share: number): Pieces {
    const { mask, plan } = this
    const sign = plan.method.unknown === 'phase' ? 1 : -1
    for (let cell = 0; cell < mask.length; cell++) {
      const value = sign * ((1 - share) * before[cell] + share * after[cell])
      if (!Number.isFinite(value)) {
        throw new Error(
          'The front became unstable. Lower the Courant number, or raise "Profile relaxation b′" (method.restoring).',
        )
      }
      mask[cell] = value > 0 ? 1 : 0
    }
    // In 2D, a filament that crosses the grid at a slant holds together by its cells' corners.
    return findPieces(mask, plan.grid.shape, { periodic: plan.periodic, diagonal: plan.grid.dimension === 2 })
  }
}
