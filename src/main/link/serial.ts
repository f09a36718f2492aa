import type { PortInfo } from '@shared/api/contract'
import type { SerialSettings } from '@shared/link/link-spec'
import { FerruleError, messageOf } from '@shared/problem'
import type { ByteStream, StreamListener } from './byte-stream'

const CLOSE_TIMEOUT_MS = 1000

export async function openSerial(settings: SerialSettings, listener: StreamListener): Promise<ByteStream> {
  // Loaded on first use: Ethernet and the simulator must work where the native module does not.
  const { SerialPort } = await import('serialport')
  const { path, baud, parity, stopBits } = settings
  const port = new SerialPort({ path, baudRate: baud, parity, stopBits, dataBits: 8, autoOpen: false })
  await new Promise<void>((resolve, reject) => {
    port.open((error) => (error ? reject(explain(error, path)) : resolve()))
  })
  port.on('data', listener.onData).on('close', listener.onClose).on('error', listener.onClose)

  const close = (): Promise<void> =>
    new Promise((resolve) => {
      setTimeout(resolve, CLOSE_TIMEOUT_MS).unref()
      port.close(() => resolve())
    })
  return { write: (bytes) => port.write(bytes), close }
}

/** Empty where ports cannot be listed; a typed path still works. */
export async function listPorts(): Promise<PortInfo[]> {
  try {
    const { SerialPort } = await import('serialport')
    const ports = await SerialPort.list()
    return ports.map(({ path, manufacturer }) => ({ path, description: manufacturer ?? '' }))
  } catch {
    return []
  }
}

function explain(error: unknown, path: string): FerruleError {
  const message = messageOf(error)
  if (/cannot lock|busy|access denied/i.test(message)) {
    return new FerruleError(
      'port-busy',
      `${path} is open in another program.`,
      'Close that program, then try again.',
    )
  }
  if (/permission denied/i.test(message)) {
    return new FerruleError(
      'port-forbidden',
      `You are not permitted to open ${path}.`,
      'On Linux, add yourself to the dialout group and log in again.',
    )
  }
  return new FerruleError(
    'no-port',
    `Cannot open ${path} (${message}).`,
    'Check that the adapter is plugged in, and its name.',
  )
}
