import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { windowHeader, type WorkspaceEvent } from '@/model/api/requests'
import { limits } from '@/model/core/limits'
import { decodeMessage, encodeMessage } from '@/model/core/typed-json'
import { digestOf } from '@/workspace/files/project-file'
import { dispatch } from '@/workspace/session/dispatch'
import { defaultDataFolder } from '@/workspace/session/host'
import { Session } from '@/workspace/session/session'
import { readWindowFile } from '@/workspace/session/window-files'
import type { Installation } from '@/library/installation'
import { browse, confine } from './folder'
import { Guard } from './guard'

const binary = { 'Content-Type': 'application/octet-stream', 'Cache-Control': 'no-store' }
const missingToken = 'The token is missing or wrong. Open the whole address that "fieldform serve" printed.'

function refuse(response: ServerResponse, status: number, text: string): void {
  response
    .writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8', Connection: 'close' })
    .end(`${text}\n`)
}

async function readBody(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = []
  for await (const chunk of request) chunks.push(chunk as Buffer)
  return Buffer.concat(chunks)
}

/** Each event goes out as its length in four bytes and then its message. A slow reader misses previews. */
function broadcast(listeners: Set<ServerResponse>, event: WorkspaceEvent): void {
  const message = encodeMessage(event)
  const length = Buffer.alloc(4)
  length.writeUInt32BE(message.length)
  const isPreview = event.type === 'job' && event.job.figures
  for (const listener of listeners) {
    if (!(isPreview && listener.writableNeedDrain)) listener.write(Buffer.concat([length, message]))
  }
}

/** Serves the window and its workspace for the folder `root`, a real path, on loopback only. */
export async function startServer(
  root: string,
  port: number,
  { startSolver, windowFolder, commandPath }: Installation,
) {
  const guard = new Guard()
  const listeners = new Set<ServerResponse>()
  const session = new Session({
    startSolver,
    dataFolder: join(defaultDataFolder(), 'served', digestOf(root).slice(0, 16)),
    command: [process.execPath, commandPath],
    emit: (event) => broadcast(listeners, event),
    admit: (path) => confine(root, path),
    confine: (path) => confine(root, path),
    browse: (folder) => browse(root, folder),
  })

  async function answerCall(
    request: IncomingMessage,
    response: ServerResponse,
    name: string,
  ): Promise<unknown> {
    if (!guard.mayCall(request)) return refuse(response, 401, missingToken)
    const window = { id: String(request.headers[windowHeader] ?? '') }
    if (name === 'events') {
      response.writeHead(200, binary).flushHeaders()
      listeners.add(response)
      session.windows.add(window)
      return response.on('close', () => {
        listeners.delete(response)
        session.windows.delete(window)
      })
    }
    if (request.method !== 'POST') return refuse(response, 405, 'Requests are sent by POST.')
    if (!(Number(request.headers['content-length']) <= 2 * limits.fileBytes)) {
      return refuse(response, 413, 'The request is too large, or does not give its length.')
    }
    const reply = encodeMessage(
      await dispatch(session, name, decodeMessage(await readBody(request)), window.id),
    )
    return response.writeHead(200, binary).end(reply)
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    if (!guard.isLocal(request))
      return refuse(response, 403, 'This server answers only its own page, on this machine.')
    const url = new URL(request.url ?? '/', 'http://localhost')
    if (url.pathname.startsWith('/api/')) return answerCall(request, response, url.pathname.slice(5))
    if (!guard.mayLoad(request, url)) return refuse(response, 401, missingToken)
    const file = await readWindowFile(windowFolder, url.pathname)
    if (!file) return refuse(response, 404, 'There is no such page.')
    return response.writeHead(200, { ...file.headers, 'Set-Cookie': guard.cookie(request) }).end(file.body)
  }

  const server = createServer((request, response) => {
    answer(request, response).catch(() => refuse(response, 400, 'The request cannot be read.'))
  })
  await once(server.listen(port, '127.0.0.1'), 'listening')
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${guard.token}`,
    async stop(): Promise<void> {
      await session.dispose()
      server.close()
      server.closeAllConnections()
    },
  }
}
