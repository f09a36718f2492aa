import CRC32 from 'crc-32'
import { type Bytes, viewOf } from './bytes'

/** R, N and E, so that they can be told apart in a dump. */
export const KIND = { row: 0x52, node: 0x4e, entry: 0x45 }

/** The kind, and the payload's length in three bytes. */
export const HEAD_BYTES = 4
const CRC_BYTES = 4
const MAX_PAYLOAD_BYTES = 1024 * 1024

export interface Frame {
  kind: number
  payload: Uint8Array
  /** Where the next one starts. */
  end: number
}

let scratch = new Uint8Array(1024)
let scratchView = viewOf(scratch)

export function appendFrame(bytes: Bytes, kind: number, payload: Uint8Array): void {
  const covered = HEAD_BYTES + payload.length
  if (scratch.length < covered + CRC_BYTES) {
    scratch = new Uint8Array(2 * covered)
    scratchView = viewOf(scratch)
  }
  scratchView.setUint32(0, kind | (payload.length << 8), true)
  scratch.set(payload, HEAD_BYTES)
  scratchView.setInt32(covered, CRC32.buf(scratch.subarray(0, covered)), true)
  bytes.append(scratch.subarray(0, covered + CRC_BYTES))
}

/** Undefined where the bytes end, or are not as they were written. */
export function readFrame(bytes: Bytes, offset: number): Frame | undefined {
  const head = bytes.read(offset, HEAD_BYTES)
  const length = head[1] | (head[2] << 8) | (head[3] << 16)
  if (head.length < HEAD_BYTES || length > MAX_PAYLOAD_BYTES) return undefined
  const covered = HEAD_BYTES + length
  const frame = bytes.read(offset, covered + CRC_BYTES)
  if (frame.length < covered + CRC_BYTES) return undefined
  if (viewOf(frame).getInt32(covered, true) !== CRC32.buf(frame.subarray(0, covered))) return undefined
  return { kind: frame[0], payload: frame.subarray(HEAD_BYTES, covered), end: offset + frame.length }
}
