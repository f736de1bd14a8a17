import { readdir, realpath } from 'node:fs/promises'
import { InputError, messageOf } from '@/model/core/problem'
import { codeOf, fileError } from '@/workspace/files/errors'
import type { Installation } from '@/library/installation'
import { cancelOnInterrupt } from '../options'
import { openInBrowser } from '../serve/browser'
import { startServer } from '../serve/server'
import { print, printError } from '../terminal'

export async function serveCommand(
  folder: string,
  { port = 0, open }: { port?: number; open?: boolean },
  installation: Installation,
) {
  await readdir(folder).catch((error) => Promise.reject(fileError(error, 'read', folder)))
  const root = await realpath(folder)
  const server = await startServer(root, port, installation).catch((error: unknown) => {
    const cause = codeOf(error) === 'EADDRINUSE' ? 'another program uses it' : messageOf(error)
    const remedy = 'Choose another, or leave out --port to take a free one.'
    throw new InputError({ field: '--port', problem: `Port ${port} cannot be opened: ${cause}.`, remedy })
  })
  const { signal, stopSignal } = cancelOnInterrupt('Stopping. Runs keep their last state.')
  signal.addEventListener('abort', () => void server.stop())
  stopSignal.addEventListener('abort', () => process.exit(1))
  print(server.address)
  if (open) openInBrowser(server.address, () => printError('No browser could be opened.'))
  printError(`Open that address in a browser. Projects are kept in ${root}. Ctrl+C stops Fieldform.`)
}
