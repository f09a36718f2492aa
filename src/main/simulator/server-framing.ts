import type { FramingName } from '@shared/link/link-spec'
import {
  AsciiFrameReader,
  fromAsciiFrame,
  fromRtuFrame,
  MAX_RTU_BYTES,
  type Message,
  NO_BYTES,
  TcpFrameReader,
  toAsciiFrame,
  toRtuFrame,
  toTcpFrame,
} from '../modbus/frames'
import { requestBytes } from './slave'

export interface Request extends Message {
  frame: Buffer
  /** Frames a reply to this request. */
  wrap(pdu: Buffer): Buffer
}

/** Bytes in, requests out. After 'garbage' the stream can only be closed. */
export type RequestReader = (bytes: Buffer) => (Request | 'damaged' | 'garbage')[]

export function requestReader(framing: FramingName): RequestReader {
  return { rtu: rtuReader, ascii: asciiReader, tcp: tcpReader }[framing]()
}

function requestOf({ unit, pdu }: Message, frame: Buffer, toFrame: (reply: Message) => Buffer): Request {
  return { unit, pdu, frame, wrap: (reply) => toFrame({ unit, pdu: reply }) }
}

function tcpReader(): RequestReader {
  const reader = new TcpFrameReader()
  return (bytes) => {
    const messages = reader.push(bytes)
    if (messages === 'garbage') return [messages]
    return messages.map(({ transaction, unit, pdu, frame }) =>
      requestOf({ unit, pdu }, frame, (reply) => toTcpFrame(transaction, reply)),
    )
  }
}

function asciiReader(): RequestReader {
  const reader = new AsciiFrameReader()
  return (bytes) =>
    reader.push(bytes).map((frame) => {
      const message = fromAsciiFrame(frame)
      return typeof message === 'string' ? 'damaged' : requestOf(message, frame, toAsciiFrame)
    })
}

function rtuReader(): RequestReader {
  let heard = NO_BYTES
  return (bytes) => {
    heard = Buffer.concat([heard.subarray(-MAX_RTU_BYTES), bytes])
    const requests: ReturnType<RequestReader> = []
    for (let found = findRtuRequest(heard); found; found = findRtuRequest(heard)) {
      const { message, start, end } = found
      if (start > 0) requests.push('damaged')
      requests.push(requestOf(message, heard.subarray(start, end), toRtuFrame))
      heard = heard.subarray(end)
    }
    return requests
  }
}

/** Skips noise and bad CRCs. A request of no fixed length is taken to end where the bytes do. */
function findRtuRequest(heard: Buffer): { message: Message; start: number; end: number } | undefined {
  for (let start = 0; start + 4 <= heard.length; start++) {
    const pduBytes = requestBytes(heard.subarray(start + 1))
    const end = pduBytes === undefined ? heard.length : start + pduBytes + 3
    const message = end <= heard.length ? fromRtuFrame(heard.subarray(start, end)) : undefined
    if (message) return { message, start, end }
  }
  return undefined
}
