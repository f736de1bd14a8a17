import { describe, expect, it } from 'vitest'
import { drawCell } from '@/solver/mesh/quads/drawing'
import { projectTanh } from '@/solver/numerics/filters/projection'
import { withArena } from '@/solver/numerics/heap'
import { thinness } from '@/solver/studies/photonics/gap-design/topology/feature-size'
import { Layout } from '@/solver/studies/photonics/gap-design/topology/layout'
import { PlaneWaves } from '@/solver/studies/photonics/gap-design/topology/plane-waves'
import { drawnStart, randomStart } from '@/solver/studies/photonics/gap-design/topology/starts'
import { traceCell } from '@/solver/studies/photonics/gap-design/topology/trace'
import { gradientErrors, randomValues } from '../../../../support/gradient'

const cell = { type: 'cell', lattice: 'triangular', background: 1, shapes: [] }
const withLayout = (symmetry, resolution, work) =>
  withArena((arena) => work(new Layout(arena, cell, symmetry, resolution, 0.1), arena))
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length

describe.for(['lattice', 'none'])('with the symmetry %s', (symmetry) => {
  it.for(['TE', 'TM'])('%s frequencies and thinness have exact gradients', (polarization) =>
    withLayout(symmetry, 24, (layout, arena) => {
      const waves = new PlaneWaves(arena, layout.sides, 24, 60, symmetry !== 'none')
      function evaluate(variables) {
        const smoothed = layout.smooth(variables)
        const projected = projectTanh(smoothed, 4)
        waves.setPermittivity(projected.values.map((density) => 1 + 10 * density))
        const modes = waves.modesAt(polarization, [0.21, 0.13], 3)
        const thin = thinness(layout, smoothed, projected)
        return [
          ...modes.frequencies.map((frequency, band) => ({
            value: Math.log(frequency) / 10,
            gradient: layout.pullBack(projected.pullBack(modes.bandGradient(band))),
          })),
          { value: thin.value, gradient: layout.pullBack(thin.gradient) },
        ]
      }
      const count = layout.fitVariables(() => 0).length
      expect(Math.max(...gradientErrors(evaluate, randomValues(count, 0, 1), 1e-4))).toBeLessThan(1e-5)
    }),
  )

  it.for([1, 2, 3, 4, 5, 6])('the shapes traced from pattern %i cover what it covers', (seed) =>
    withLayout(symmetry, 48, (layout) => {
      const smoothed = layout.smooth(randomStart(layout, [{ polarization: 'TE', below: 2 }], seed, seed))
      const traced = traceCell(cell, layout, smoothed, [1, 9])
      const drawn = layout.spread(drawnStart(layout, traced.cell))
      expect(drawCell(traced.cell).materials.toSorted()).toEqual([1, 9])
      expect(Math.abs(mean(drawn) - traced.fill)).toBeLessThan(0.01)
      // Only the nodes beside an outline may differ.
      expect(mean(drawn.map((share, node) => Math.abs(share - Number(smoothed[node] >= 0.5))))).toBeLessThan(
        0.04,
      )
    }),
  )
})
