// The way to the workspace: the preload's bridge on the desktop, and HTTP under `fieldform serve`.
import { ref } from 'vue'
import {
  windowHeader,
  type Bridge,
  type Replies,
  type Reply,
  type Request,
  type RequestName,
  type WorkspaceEvent,
} from '@/model/api/requests'
import { InputError } from '@/model/core/problem'
import { decodeMessage, encodeMessage } from '@/model/core/typed-json'

const desktop = (window as { fieldform?: Bridge }).fieldform
export const isDesktop = desktop !== undefined
export const isConnected = ref(true)

/** The token is taken out of the address, and kept so that the page can be reloaded. */
function takeToken(): string {
  const given = new URLSearchParams(location.search).get('token')
  if (given) localStorage.setItem('token', given)
  history.replaceState(null, '', location.pathname)
  return localStorage.getItem('token') ?? ''
}

async function readEvents(response: Response, listener: (event: WorkspaceEvent) => void): Promise<void> {
  const reader = response.body!.getReader()
  let pending = new Uint8Array()
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const joined = new Uint8Array(pending.length + chunk.value.length)
    joined.set(pending)
    joined.set(chunk.value, pending.length)
    pending = joined
    while (pending.length >= 4) {
      const end = 4 + new DataView(pending.buffer, pending.byteOffset).getUint32(0)
      if (pending.length < end) break
      listener(decodeMessage(pending.subarray(4, end)) as WorkspaceEvent)
      pending = pending.subarray(end)
    }
  }
}

function httpBridge(): Bridge {
  const headers = { Authorization: `Bearer ${takeToken()}`, [windowHeader]: crypto.randomUUID() }
  async function listen(listener: (event: WorkspaceEvent) => void): Promise<void> {
    const response = await fetch('/api/events', { headers }).catch(() => undefined)
    if (response?.ok) {
      isConnected.value = true
      await readEvents(response, listener).catch(() => {})
    }
    isConnected.value = false
    // A server that is started again on this port has a new token, which the tab that opens its address leaves here.
    if (response?.status === 401) headers.Authorization = `Bearer ${takeToken()}`
    setTimeout(() => void listen(listener), 2000)
  }
  return {
    async request(name, payload) {
      const body = encodeMessage(payload)
      const response = await fetch(`/api/${name}`, { method: 'POST', headers, body }).catch(() => undefined)
      if (response?.ok) return decodeMessage(new Uint8Array(await response.arrayBuffer())) as Reply
      const problem = response ? await response.text() : 'The server does not answer.'
      return { problems: [{ field: '', problem, remedy: response ? '' : 'Start "fieldform serve" again.' }] }
    },
    onEvent: (listener) => void listen(listener),
  }
}

const bridge = desktop ?? httpBridge()

/** Asks the workspace. A refusal is thrown as an `InputError`. */
export async function call<Name extends RequestName>(
  name: Name,
  request: Request<Name>,
): Promise<Replies[Name]> {
  // Vue's proxies cannot be cloned to another process.
  const reply = await bridge.request(name, JSON.parse(JSON.stringify(request)))
  if ('problems' in reply) throw new InputError(reply.problems)
  return reply.value as Replies[Name]
}

export const onWorkspaceEvent = bridge.onEvent
export const openDropped = bridge.openDropped
