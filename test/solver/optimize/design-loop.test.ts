// The loop on problems with no physics, whose optima are known.
import { expect, it } from 'vitest'
import { finish } from '@/solver/generators'
import { DesignLoop } from '@/solver/optimize/design-loop'

const plan = {
  moveLimit: 0.2,
  usualMoveLimit: 0.2,
  maxIterations: 200,
  changeTolerance: 1e-6,
  objectiveTolerance: 0,
}
const variables = { bounds: [0, 1], start: () => Float64Array.of(0.9, 0.9), stageLengths: [Infinity] }
const response = (value, ...gradient) => ({ value, gradient: () => Float64Array.from(gradient) })

/** 1/x + 4/y, which under x + y ≤ 0.9 is least at (0.3, 0.6). */
const objective = ([x, y]) => ({ objective: response(1 / x + 4 / y, -1 / x ** 2, -4 / y ** 2), scale: 10 })
const sum = ([x, y]) => ({ ...response(x + y, 1, 1), name: 'sum', limit: 0.9, valueAt: ([a, b]) => a + b })

function solved(evaluate, changes, guard) {
  const loop = new DesignLoop({ ...variables, evaluate, guard }, { ...plan, optimizer: 'mma', ...changes })
  const accepted = []
  const ending = finish(loop.run((evaluation) => accepted.push(evaluation)))
  return { ...ending, accepted, optimum: [...(loop.state.accepted?.variables ?? [])] }
}

const near = (point) => point.map((value) => expect.closeTo(value, 4))

it.each(['oc', 'mma', 'gcmma'])('%s finds the optimum under one constraint', (optimizer) => {
  const { reason, optimum } = solved((x) => ({ ...objective(x), constraints: [sum(x)] }), { optimizer })
  expect([reason, optimum]).toEqual(['small-change', near([0.3, 0.6])])
})

it.each([[[0, 1]], [[1, 0]]])('gives no constraint a special place, in the order %j', (order) => {
  const constraintsAt = (x) => [sum(x), { ...response(x[1], 0, 1), name: 'height', limit: 0.5 }]
  const { optimum } = solved((x) => ({ ...objective(x), constraints: order.map((i) => constraintsAt(x)[i]) }))
  expect(optimum).toEqual(near([0.4, 0.5]))
})

it('eases a limit down from the start', () => {
  const evaluate = (x) => ({ ...objective(x), constraints: [{ ...sum(x), easing: 0.1 }] })
  const values = solved(evaluate, { optimizer: 'oc' }).accepted.map(({ constraints }) => constraints[0].value)
  expect(values.slice(0, 4)).toEqual(near([1.8, 1.7, 1.6, 1.5]))
})

it('keeps the last design that could be evaluated', () => {
  const { reason, optimum } = solved((x) =>
    x[0] < 0.5 ? undefined : { ...objective(x), constraints: [sum(x)] },
  )
  expect(reason).toBe('breakdown')
  expect(optimum[0]).toBeGreaterThanOrEqual(0.5)
})

it('halves a step that its guard finds to be a wreck', () => {
  const guard = { isSound: () => true, isWrecked: (now, sound) => now.objective.value > 1.05 * sound }
  const { accepted } = solved((x) => ({ ...objective(x), constraints: [sum(x)] }), {}, guard)
  const rises = accepted.slice(1).map((now, index) => now.objective.value / accepted[index].objective.value)
  expect(Math.max(...rises)).toBeLessThanOrEqual(1.05)
})
