import { Socket } from 'node:net'
import { FerruleError, hasCode, messageOf } from '@shared/problem'
import type { ByteStream, StreamListener } from './byte-stream'

const CONNECT_TIMEOUT_MS = 3000

export function openTcp(host: string, port: number, listener: StreamListener): Promise<ByteStream> {
  return new Promise((resolve, reject) => {
    const socket = new Socket().setNoDelay(true)
    const timer = setTimeout(() => socket.destroy(new Error('no answer')), CONNECT_TIMEOUT_MS)
    socket.on('error', (error) => {
      clearTimeout(timer)
      reject(explain(error, host, port))
    })
    socket.connect(port, host, () => {
      clearTimeout(timer)
      socket.on('data', listener.onData).on('close', listener.onClose)
      resolve({ write: (bytes) => socket.write(bytes), close: async () => void socket.destroy() })
    })
  })
}

function explain(error: unknown, host: string, port: number): FerruleError {
  if (hasCode(error, 'ECONNREFUSED')) {
    return new FerruleError(
      'connection-refused',
      `${host} refused a connection on port ${port}.`,
      'Check the port number, and that the controller’s Modbus server is switched on.',
    )
  }
  return new FerruleError(
    'unreachable',
    `Cannot reach ${host}:${port} (${messageOf(error)}).`,
    'Check the address, the cable, and that the laptop is on the same subnet.',
  )
}
