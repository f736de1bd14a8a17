import { seededRandom } from '@/solver/numerics/random'

/** A cell on an oblique lattice with shapes that overlap each other and their own images. */
export function randomCell(seed, mostShapes = 4) {
  const random = seededRandom(seed)
  // Every other cell has round numbers, so that shapes touch and share edges.
  const within = (low, high) => {
    const value = low + (high - low) * random()
    return seed % 2 ? value : Math.round(value * 10) / 10
  }
  const angle = () => (seed % 2 ? within(0, 180) : 45 * Math.floor(4 * random()))
  const makers = [
    () => ({ type: 'circle', radius: within(0.06, 0.55) }),
    () => ({ type: 'ellipse', radii: [within(0.1, 0.6), within(0.06, 0.3)], angle: angle() }),
    () => ({ type: 'rectangle', size: [within(0.1, 1.2), within(0.06, 0.5)], angle: angle() }),
    () => ({ type: 'pixels', size: [0.6, 0.6], angle: angle(), rows: ['#.#', '.##', '#..'] }),
  ]
  const shapes = Array.from({ length: 1 + Math.floor(random() * mostShapes) }, () => ({
    ...makers[Math.floor(random() * makers.length)](),
    center: [within(-0.6, 0.6), within(-0.6, 0.6)],
    epsilon: 2 + Math.floor(3 * random()),
  }))
  const lattice = [
    [1, 0],
    [seed % 4 ? within(-0.7, 0.7) : 0, within(0.7, 1.3)],
  ]
  return { type: 'cell', lattice, background: 1, shapes }
}
