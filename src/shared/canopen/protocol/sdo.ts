import { bytesOf } from '../data-types'
import type { ObjectAddress } from '../dictionary'
import { numberOf } from './bytes'

/** Which end sends a message. The same first byte means one thing from a client and another from a server. */
export type SdoSender = 'client' | 'server'

/** How a transfer opens, in a download's request and in an upload's reply. */
export interface Opening extends ObjectAddress {
  /** The whole value of an expedited transfer: four bytes where it gives no size. */
  data?: Uint8Array
  size?: number
}

export interface Segment {
  toggle: boolean
  data: Uint8Array
  isLast: boolean
}

export type SdoMessage =
  | ({ kind: 'download' | 'uploaded' } & Opening)
  | ({ kind: 'download-segment' | 'uploaded-segment' } & Segment)
  | ({ kind: 'upload' | 'downloaded' } & ObjectAddress)
  | { kind: 'upload-segment' | 'downloaded-segment'; toggle: boolean }
  | ({ kind: 'abort'; code: number } & ObjectAddress)

export const EXPEDITED_BYTES = 4
export const SEGMENT_BYTES = 7

/** By command specifier, the top three bits. Block transfers, 5 and 6, are optional and are not used. */
const KINDS: Record<SdoSender, SdoMessage['kind'][]> = {
  client: ['download-segment', 'download', 'upload', 'upload-segment', 'abort'],
  server: ['uploaded-segment', 'downloaded-segment', 'uploaded', 'downloaded', 'abort'],
}
const TOGGLE = 0x10
const EXPEDITED = 0x02
const SIZED = 0x01
const LAST = 0x01

export function encodeSdo(message: SdoMessage): Uint8Array {
  const bytes = new Uint8Array(8)
  bytes[0] = Math.max(KINDS.client.indexOf(message.kind), KINDS.server.indexOf(message.kind)) << 5
  if ('index' in message) bytes.set([message.index & 0xff, message.index >> 8, message.subIndex], 1)
  else if (message.toggle) bytes[0] |= TOGGLE

  if (message.kind === 'abort') bytes.set(bytesOf(message.code, 4), 4)
  else if ('isLast' in message) {
    bytes[0] |= ((SEGMENT_BYTES - message.data.length) << 1) | (message.isLast ? LAST : 0)
    bytes.set(message.data, 1)
  } else if (message.kind === 'download' || message.kind === 'uploaded') {
    const { data, size } = message
    if (size !== undefined) bytes[0] |= SIZED | (data ? (EXPEDITED_BYTES - size) << 2 : 0)
    if (data) bytes[0] |= EXPEDITED
    bytes.set(data ?? bytesOf(size ?? 0, 4), 4)
  }
  return bytes
}

/** Some devices leave out the padding, so a short frame is read as if it were there. */
export function decodeSdo(frameData: Uint8Array, sender: SdoSender): SdoMessage | undefined {
  if (frameData.length === 0) return undefined
  const bytes = new Uint8Array(8)
  bytes.set(frameData)
  const [first] = bytes
  const kind = KINDS[sender][first >> 5]
  const address = { index: bytes[1] | (bytes[2] << 8), subIndex: bytes[3] }
  const toggle = (first & TOGGLE) !== 0
  switch (kind) {
    case 'abort':
      return { kind, ...address, code: numberOf(bytes.subarray(4)) }
    case 'upload':
    case 'downloaded':
      return { kind, ...address }
    case 'upload-segment':
    case 'downloaded-segment':
      return { kind, toggle }
    case 'download-segment':
    case 'uploaded-segment':
      return { kind, toggle, data: bytes.slice(1, 8 - ((first >> 1) & 7)), isLast: (first & LAST) !== 0 }
    case 'download':
    case 'uploaded':
      return { kind, ...address, ...openingOf(bytes) }
    default:
      return undefined
  }
}

/** An empty value cannot be expedited, as the size field has no 0. */
export function openingFor({ index, subIndex }: ObjectAddress, value: Uint8Array): Opening {
  const isExpedited = value.length >= 1 && value.length <= EXPEDITED_BYTES
  return { index, subIndex, size: value.length, data: isExpedited ? value : undefined }
}

/** Segments count from 0. */
export function segmentOf(value: Uint8Array, number: number): Segment {
  const end = (number + 1) * SEGMENT_BYTES
  return {
    toggle: number % 2 === 1,
    data: value.slice(end - SEGMENT_BYTES, end),
    isLast: end >= value.length,
  }
}

function openingOf(bytes: Uint8Array): Pick<Opening, 'data' | 'size'> {
  const isSized = (bytes[0] & SIZED) !== 0
  if ((bytes[0] & EXPEDITED) === 0) return { size: isSized ? numberOf(bytes.subarray(4)) : undefined }
  const size = isSized ? EXPEDITED_BYTES - ((bytes[0] >> 2) & 3) : undefined
  return { size, data: bytes.slice(4, 4 + (size ?? EXPEDITED_BYTES)) }
}
