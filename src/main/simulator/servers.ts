import { createServer, type Socket } from 'node:net'
import { DEFAULT_SERIAL } from '@shared/link/link-spec'
import type { ByteStream, OpenStream } from '../link/byte-stream'
import { listenOnLoopback } from '../link/listen'
import { openSerial } from '../link/serial'
import {
  fromRtuFrame,
  MAX_RTU_BYTES,
  type Message,
  TcpFrameReader,
  toRtuFrame,
  toTcpFrame,
} from '../modbus/frames'
import { requestBytes } from './slave'

export interface Slave {
  answer(request: Buffer): Buffer
}

export interface RunningServer {
  /** What a client connects to. */
  link: string
  close(): Promise<void>
}

const UNIT = 1
const BROADCAST = 0
/** On TCP, 0 and 255 mean "the device at this address". */
const TCP_UNITS = [UNIT, 0, 255]
const MAX_TCP_CLIENTS = 32

/** The slave at the far end of a stream in this process, speaking Modbus TCP. */
export function openInProcess(slave: Slave): OpenStream {
  return async (listener) => ({
    write: tcpResponder(slave, (reply) => queueMicrotask(() => listener.onData(reply)), listener.onClose),
    close: async () => {},
  })
}

export function serveTcp(slave: Slave, port: number): Promise<RunningServer> {
  const sockets = new Set<Socket>()
  const server = createServer({ noDelay: true }, (socket) => {
    const hangUp = (): void => void socket.destroy()
    sockets.add(socket)
    socket.on(
      'data',
      tcpResponder(slave, (reply) => socket.write(reply), hangUp),
    )
    socket.on('error', hangUp).on('close', () => sockets.delete(socket))
  })
  server.maxConnections = MAX_TCP_CLIENTS
  const close = (): Promise<void> =>
    new Promise((resolve) => {
      server.close(() => resolve())
      for (const socket of sockets) socket.destroy()
    })
  return listenOnLoopback(server, port).then((bound) => ({
    link: `tcp://127.0.0.1:${bound}?unit=${UNIT}`,
    close,
  }))
}

export async function serveSerial(slave: Slave, path: string, onClose: () => void): Promise<RunningServer> {
  const onData = rtuResponder(slave, (reply) => stream.write(reply))
  const stream: ByteStream = await openSerial({ path, ...DEFAULT_SERIAL }, { onData, onClose })
  return { link: `rtu:${path}?baud=${DEFAULT_SERIAL.baud}&parity=none&unit=${UNIT}`, close: stream.close }
}

function tcpResponder(
  slave: Slave,
  send: (reply: Buffer) => void,
  hangUp: () => void,
): (bytes: Buffer) => void {
  const reader = new TcpFrameReader()
  return (bytes) => {
    const requests = reader.push(bytes)
    if (requests === 'garbage') return hangUp()
    for (const { transaction, unit, pdu } of requests) {
      if (TCP_UNITS.includes(unit)) send(toTcpFrame(transaction, { unit, pdu: slave.answer(pdu) }))
    }
  }
}

export function rtuResponder(slave: Slave, send: (reply: Buffer) => void): (bytes: Buffer) => void {
  let heard: Buffer = Buffer.alloc(0)
  return (bytes) => {
    heard = Buffer.concat([heard.subarray(-MAX_RTU_BYTES), bytes])
    for (let found = findRtuRequest(heard); found; found = findRtuRequest(heard)) {
      const { unit, pdu } = found.request
      heard = heard.subarray(found.end)
      if (unit === UNIT) send(toRtuFrame({ unit, pdu: slave.answer(pdu) }))
      else if (unit === BROADCAST) slave.answer(pdu)
    }
  }
}

/** Skips noise and bad CRCs. A request of unknown function is taken to end where the bytes do. */
function findRtuRequest(heard: Buffer): { request: Message; end: number } | undefined {
  for (let start = 0; start + 4 <= heard.length; start++) {
    const pduBytes = requestBytes(heard.subarray(start + 1))
    if (pduBytes === undefined && heard[start] !== UNIT) continue
    const end = pduBytes === undefined ? heard.length : start + pduBytes + 3
    const request = end <= heard.length ? fromRtuFrame(heard.subarray(start, end)) : undefined
    if (request) return { request, end }
  }
  return undefined
}
