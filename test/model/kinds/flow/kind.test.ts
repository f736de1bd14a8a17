import fc from 'fast-check'
import { expect, it } from 'vitest'
import flow from '@/model/kinds/flow/kind'
import { flowSchema } from '@/model/kinds/flow/schema'

const [inletTool, outletTool] = flow.placementTools
const inputOf = (ports, size = [2, 1]) => flowSchema.parse({ geometry: { type: 'domain', size }, ports })

it('turns a drag along a side into a port, whose marker lies where the drag was', () => {
  const port = outletTool.create({ x: [0.5, 0.9], y: 1 }, [2, 1])
  expect(port).toEqual({ side: 'top', direction: 'out', center: 0.7, width: 0.4, speed: 1 })
  const [{ type, ranges, vector }] = flow.markers(inputOf([port]))
  expect([type, ranges[1], vector]).toEqual(['outlet', [1, 1], [0, 1]])
  expect(ranges[0]).toEqual([expect.closeTo(0.5), expect.closeTo(0.9)])
})

it('keeps the width and speed of a port that is moved', () => {
  const previous = { side: 'left', direction: 'in', center: [0.5, 0.5], radius: 0.2, speed: 'U' }
  const moved = inletTool.create({ x: 0.4, y: 0.95, z: 1 }, [1, 1, 1], previous)
  expect(moved).toEqual({ side: 'front', direction: 'in', center: [0.4, 0.8], width: 0.4, speed: 'U' })
})

it('places a port within its side wherever the click is', () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true })
  const isWithinSide = (x, y) => {
    const problems = flow.check(inputOf([inletTool.create({ x: 2 * x, y }, [2, 1])]))
    expect(problems.map(({ problem }) => problem)).toEqual([expect.stringMatching(/no outlet/)])
  }
  fc.assert(fc.property(share, share, isWithinSide), { seed: 1 })
})

it('offers a rescaled outflow that it then accepts', () => {
  const outlets = ['right', 'top'].map((side) => ({ side, direction: 'out', width: 0.35 }))
  const inlet = { side: 'left', direction: 'in' }
  const [several] = flow.check(inputOf([inlet, ...outlets]))
  expect(several.field).toBe('ports')
  expect(flow.check(inputOf(several.fix.value))).toEqual([])
  const [single] = flow.check(inputOf([inlet, outlets[0]]))
  expect(single.field).toBe('ports[1].speed')
  expect(flow.check(inputOf([inlet, { ...outlets[0], speed: single.fix.value }]))).toEqual([])
})
