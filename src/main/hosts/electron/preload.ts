import { CHANNELS } from '@shared/api/channels'
import type { Transport } from '@shared/api/contract'
import { contextBridge, ipcRenderer } from 'electron'

const transport: Transport = {
  call: (method, input) => ipcRenderer.invoke(CHANNELS.call, method, input),
  onState: (listener) => void ipcRenderer.on(CHANNELS.state, (_event, changed) => listener(changed)),
}

contextBridge.exposeInMainWorld('ferrule', transport)
