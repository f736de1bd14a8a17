import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { Bridge, WorkspaceEvent } from '@/model/api/requests'

// The page gets these functions, and no object of Electron's.
const bridge: Bridge = {
  request: (name, payload) => ipcRenderer.invoke('request', name, payload),
  onEvent(listener) {
    ipcRenderer.on('event', (_event, message: WorkspaceEvent) => listener(message))
    ipcRenderer.send('listening')
  },
  openDropped: (file) => ipcRenderer.send('dropped', webUtils.getPathForFile(file)),
}

contextBridge.exposeInMainWorld('fieldform', bridge)
