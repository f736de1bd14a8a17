import { formatNumber } from '@/model/core/format'
import { InputError } from '@/model/core/problem'
import { boxVolume, type FlowInput } from '@/model/kinds/flow/schema'
import { roleCodes } from '@/solver/mesh/grid'
import type { Staggered } from './staggered'

export interface VolumeGoal {
  /** V₀. */
  targetVolume: number
  /** If the drawing and V₀ leave nothing to design: what fills the rest of the box. */
  filling?: 'fluid' | 'solid'
}

const defaultSolidShare = 0.55

/** The volume of the cells with a role, and how far that may be from the drawn one: half a cell along its border. */
function volumeWithRole(layout: Staggered, roles: Uint8Array, role: number) {
  const { places, strides, inside, grid } = layout
  const has = layout.toField(roles.map((own) => Number(own === role)))
  let [cells, borderFaces] = [0, 0]
  for (const place of places) {
    cells += has[place]
    for (const stride of strides)
      borderFaces += inside[place + stride] * Math.abs(has[place + stride] - has[place])
  }
  return { volume: cells * grid.cellVolume, error: Math.max(1, borderFaces / 2) * grid.cellVolume }
}

export function volumeGoal(input: FlowInput, layout: Staggered, roles: Uint8Array): VolumeGoal {
  const solid = volumeWithRole(layout, roles, roleCodes.solid)
  const open = volumeWithRole(layout, roles, roleCodes.void)
  const [least, most] = [solid.volume, boxVolume(input) - open.volume]
  const wanted = input.solidVolume ?? Math.max(least, Math.min(most, defaultSolidShare * boxVolume(input)))
  if (wanted < least - solid.error || wanted > most + open.error) {
    const cause = wanted < least ? 'the obstacles alone take more' : 'the void shapes leave less room'
    throw new InputError({
      field: 'solidVolume',
      value: wanted,
      problem: `A solid volume of ${formatNumber(wanted)} is out of reach: ${cause}.`,
      remedy: `Enter a volume between ${formatNumber(least, 4)} and ${formatNumber(most, 4)}.`,
    })
  }
  const targetVolume = Math.max(least, Math.min(most, wanted))
  // An initial design that is analysed, or followed in time, stays the user's own.
  const keepsStart = input.start !== undefined && (input.maxIterations === 0 || input.endTime !== undefined)
  const isAtLeast = wanted <= least + solid.error
  const isAtMost = wanted >= most - open.error && input.volumePenalty !== 0
  if (keepsStart || !(isAtLeast || isAtMost)) return { targetVolume }
  const isFluid = isAtLeast && (!isAtMost || wanted - least <= most - wanted)
  return { targetVolume: wanted, filling: isFluid ? 'fluid' : 'solid' }
}
