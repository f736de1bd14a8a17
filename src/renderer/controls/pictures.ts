import { startPage } from '../state/overlays'

const pictures = import.meta.glob<string>('../../../resources/examples/pictures/*.png', {
  eager: true,
  query: '?url',
  import: 'default',
})

/** The address of an example's picture. */
export function pictureOf(example: string | undefined): string | undefined {
  return pictures[`../../../resources/examples/pictures/${example}.png`]
}

/** The picture of a kind's first example. */
export function pictureOfKind(kind: string): string | undefined {
  return pictureOf(startPage.value?.examples.find((example) => example.kind === kind)?.name)
}
