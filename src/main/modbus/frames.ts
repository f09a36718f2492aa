import crc16 from 'modbus-serial/utils/crc16'

/** A Modbus message without its framing. */
export interface Message {
  unit: number
  pdu: Buffer
}

export const EXCEPTION_FLAG = 0x80
export const ILLEGAL_ADDRESS = 2
export const MAX_RTU_BYTES = 256
const MBAP_BYTES = 6
const MAX_MBAP_LENGTH = 254

export function toRtuFrame({ unit, pdu }: Message): Buffer {
  const frame = Buffer.concat([Buffer.of(unit), pdu, Buffer.alloc(2)])
  frame.writeUInt16LE(crc16(frame.subarray(0, -2)), frame.length - 2)
  return frame
}

/** Undefined when the CRC is wrong. */
export function fromRtuFrame(frame: Buffer): Message | undefined {
  if (frame.length < 4 || crc16(frame.subarray(0, -2)) !== frame.readUInt16LE(frame.length - 2))
    return undefined
  return { unit: frame[0], pdu: frame.subarray(1, -2) }
}

export function toTcpFrame(transaction: number, { unit, pdu }: Message): Buffer {
  const header = Buffer.alloc(MBAP_BYTES)
  header.writeUInt16BE(transaction, 0)
  header.writeUInt16BE(pdu.length + 1, 4)
  return Buffer.concat([header, Buffer.of(unit), pdu])
}

/** Cuts a TCP byte stream into messages, however it was split. */
export class TcpFrameReader {
  private pending: Buffer = Buffer.alloc(0)

  /** Returns 'garbage' at a bad header: the stream can then only be closed. */
  push(bytes: Buffer): (Message & { transaction: number })[] | 'garbage' {
    this.pending = Buffer.concat([this.pending, bytes])
    const messages = []
    while (this.pending.length >= MBAP_BYTES) {
      const length = this.pending.readUInt16BE(4)
      if (this.pending.readUInt16BE(2) !== 0 || length < 2 || length > MAX_MBAP_LENGTH) return 'garbage'
      const end = MBAP_BYTES + length
      if (this.pending.length < end) break
      messages.push({
        transaction: this.pending.readUInt16BE(0),
        unit: this.pending[MBAP_BYTES],
        pdu: this.pending.subarray(MBAP_BYTES + 1, end),
      })
      this.pending = this.pending.subarray(end)
    }
    return messages
  }
}
