import { contextBridge, ipcRenderer } from 'electron'
import type { Bridge, WorkspaceEvent } from '@/model/api/requests'

// The page gets these two functions, and no object of Electron's.
const bridge: Bridge = {
  request: (name, payload) => ipcRenderer.invoke('request', name, payload),
  onEvent(listener) {
    ipcRenderer.on('event', (_event, message: WorkspaceEvent) => listener(message))
    ipcRenderer.send('listening')
  },
}

contextBridge.exposeInMainWorld('fieldform', bridge)
