import type { Layer } from '@/model/api/imported'
import { suggest } from '@/model/core/suggest'
import { refuseImport } from './reading'

/** The layers that a reader meets, and which it takes: those that are `wanted`, or else those that the file shows. */
export class LayerChoice {
  private readonly met = new Map<string, Layer>()

  constructor(private readonly wanted?: string[]) {}

  takes(name: string, isShown: boolean): boolean {
    const key = name.toLowerCase()
    if (!this.met.has(key))
      this.met.set(key, { name, isTaken: this.wanted?.some((each) => each.toLowerCase() === key) ?? isShown })
    return this.met.get(key)!.isTaken
  }

  /** Call it when all are met. */
  list(): Layer[] {
    const layers = [...this.met.values()]
    const unknown = this.wanted?.find((name) => !this.met.has(name.toLowerCase()))
    if (unknown === undefined) return layers
    refuseImport(
      `The drawing has nothing on a layer "${unknown}".`,
      suggest(
        unknown,
        layers.map(({ name }) => name),
        'layers',
      ),
    )
  }
}
