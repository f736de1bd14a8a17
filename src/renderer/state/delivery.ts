import type { Delivery } from '@/model/api/requests'
import { call } from './bridge'
import { notify } from './notices'

/** Downloads a file that the workspace has made, or tells where the desktop wrote it. */
export function deliver({ name, notes, path, data }: Delivery): void {
  if (data) {
    const link = Object.assign(document.createElement('a'), {
      download: name,
      href: URL.createObjectURL(new Blob([data as BlobPart])),
    })
    link.click()
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
  }
  if (!data && !path) return
  const isError = notes.some((note) => note.startsWith('Warning'))
  const action = path ? { label: 'Show in folder', perform: () => call('showInFolder', { path }) } : undefined
  notify({ action, text: [path ? `Wrote ${path}.` : `Downloaded ${name}.`, ...notes].join(' '), isError })
}
