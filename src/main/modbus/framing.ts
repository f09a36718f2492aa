import { FerruleError } from '@shared/problem'
import {
  EXCEPTION_FLAG,
  fromRtuFrame,
  MAX_RTU_BYTES,
  type Message,
  TcpFrameReader,
  toRtuFrame,
  toTcpFrame,
} from './frames'

/** One request on its way, and the search for its reply. */
export interface Transaction {
  frame: Buffer
  /** How long the request and its reply occupy the wire. */
  wireMs: number
  /** Gives the reply once it is all there. Throws if the stream cannot be trusted any more. */
  receive(bytes: Buffer): Buffer | undefined
}

export interface Framing {
  begin(request: Message): Transaction
  /** The silence that must part two frames. */
  quietMs: number
  /** How to be rid of a reply that may still come after its time-out. */
  afterTimeout: 'reconnect' | 'wait'
}

const BITS_PER_CHARACTER = 11
const EXCEPTION_BYTES = 2
const ACKNOWLEDGEMENT_BYTES = 5
const RTU_OVERHEAD_BYTES = 3

export function tcpFraming(): Framing {
  let lastTransaction = 0
  const begin = (request: Message): Transaction => {
    lastTransaction = (lastTransaction + 1) & 0xffff
    const transaction = lastTransaction
    const reader = new TcpFrameReader()
    const receive = (bytes: Buffer): Buffer | undefined => {
      const messages = reader.push(bytes)
      if (messages === 'garbage') {
        throw new FerruleError(
          'garbled',
          'The reply is not Modbus TCP.',
          'Check the port number and the kind of link.',
        )
      }
      return messages.find((reply) => reply.transaction === transaction && answers(request.pdu, reply.pdu))
        ?.pdu
    }
    return { frame: toTcpFrame(transaction, request), wireMs: 0, receive }
  }
  return { begin, quietMs: 0, afterTimeout: 'reconnect' }
}

/** USB adapters deliver frames in pieces, so replies are found by length and CRC and not by silence. */
export function rtuFraming(baud: number): Framing {
  const characterMs = (1000 * BITS_PER_CHARACTER) / baud
  const begin = (request: Message): Transaction => {
    const frame = toRtuFrame(request)
    let heard: Buffer = Buffer.alloc(0)
    const receive = (bytes: Buffer): Buffer | undefined => {
      heard = Buffer.concat([heard.subarray(-MAX_RTU_BYTES), bytes])
      return findRtuReply(heard, request)
    }
    return {
      frame,
      wireMs: (frame.length + replyBytes(request.pdu) + RTU_OVERHEAD_BYTES) * characterMs,
      receive,
    }
  }
  // The standard asks for 3.5 characters, and no less than 1.75 ms at high rates.
  return { begin, quietMs: Math.max(1.75, 3.5 * characterMs), afterTimeout: 'wait' }
}

function findRtuReply(heard: Buffer, request: Message): Buffer | undefined {
  for (let start = heard.indexOf(request.unit); start >= 0; start = heard.indexOf(request.unit, start + 1)) {
    const pduBytes = heard[start + 1] & EXCEPTION_FLAG ? EXCEPTION_BYTES : replyBytes(request.pdu)
    const reply = fromRtuFrame(heard.subarray(start, start + pduBytes + RTU_OVERHEAD_BYTES))
    if (reply && answers(request.pdu, reply.pdu)) return reply.pdu
  }
  return undefined
}

function isRead(request: Buffer): boolean {
  return request[0] <= 4
}

function replyBytes(request: Buffer): number {
  if (!isRead(request)) return ACKNOWLEDGEMENT_BYTES
  const count = request.readUInt16BE(3)
  return 2 + (request[0] <= 2 ? Math.ceil(count / 8) : 2 * count)
}

/** A write's acknowledgement repeats its address and value, so another write's is not taken for it. */
function answers(request: Buffer, reply: Buffer): boolean {
  if (reply[0] === (request[0] | EXCEPTION_FLAG)) return reply.length === EXCEPTION_BYTES
  if (reply[0] !== request[0] || reply.length !== replyBytes(request)) return false
  return isRead(request)
    ? reply[1] === reply.length - 2
    : reply.equals(request.subarray(0, ACKNOWLEDGEMENT_BYTES))
}
