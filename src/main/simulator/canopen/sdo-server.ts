import type { ObjectAddress } from '@shared/canopen/dictionary'
import { ABORT } from '@shared/canopen/protocol/abort-codes'
import {
  decodeSdo,
  encodeSdo,
  openingFor,
  type SdoMessage,
  type Segment,
  segmentOf,
} from '@shared/canopen/protocol/sdo'
import type { AbortCode } from './object-memory'

export interface Objects {
  read(address: ObjectAddress): Uint8Array | AbortCode
  /** The length of a value, undefined where that varies, or why it cannot be written at all. */
  sizeFor(address: ObjectAddress): { size: number | undefined } | AbortCode
  write(address: ObjectAddress, value: Uint8Array): AbortCode | undefined
}

type Transfer = { address: ObjectAddress; segments: number } & (
  | { way: 'upload'; value: Uint8Array }
  | { way: 'download'; bytes: number[]; size?: number }
)

const MAX_DOWNLOAD_BYTES = 65_536

/** One node's SDO channel. A new request ends a transfer that was under way. */
export class SdoServer {
  private transfer?: Transfer

  constructor(private readonly objects: Objects) {}

  /** Undefined for an abort, which gets no reply. */
  answer(data: Uint8Array): Uint8Array | undefined {
    const request = decodeSdo(data, 'client')
    const { transfer } = this
    this.transfer = undefined
    if (request?.kind === 'abort') return undefined
    const named = { index: data[1] | (data[2] << 8), subIndex: data[3] ?? 0 }
    const address = request && 'toggle' in request ? (transfer?.address ?? { index: 0, subIndex: 0 }) : named
    const reply = request ? this.replyTo(request, address, transfer) : ABORT.badCommand
    return encodeSdo(typeof reply === 'number' ? { kind: 'abort', ...address, code: reply } : reply)
  }

  private replyTo(
    request: SdoMessage,
    address: ObjectAddress,
    transfer: Transfer | undefined,
  ): SdoMessage | AbortCode {
    if (request.kind === 'upload') {
      const value = this.objects.read(address)
      if (typeof value === 'number') return value
      const opening = openingFor(address, value)
      if (!opening.data) this.transfer = { way: 'upload', address, segments: 0, value }
      return { kind: 'uploaded', ...opening }
    }
    if (request.kind === 'download') {
      const room = this.objects.sizeFor(address)
      if (typeof room === 'number') return room
      const { data, size } = request
      if (!data) this.transfer = { way: 'download', address, segments: 0, bytes: [], size }
      // With no size given, the object's own says how many of the four bytes count.
      return (
        (data && this.objects.write(address, data.slice(0, size ?? room.size))) ?? {
          kind: 'downloaded',
          ...address,
        }
      )
    }
    if (!transfer || !('toggle' in request) || request.kind !== `${transfer.way}-segment`)
      return ABORT.badCommand
    if (request.toggle !== (transfer.segments % 2 === 1)) return ABORT.toggle
    if (transfer.way === 'download')
      return 'isLast' in request ? this.take(transfer, request) : ABORT.badCommand
    const segment = segmentOf(transfer.value, transfer.segments++)
    if (!segment.isLast) this.transfer = transfer
    return { kind: 'uploaded-segment', ...segment }
  }

  private take(
    transfer: Transfer & { way: 'download' },
    { data, toggle, isLast }: Segment,
  ): SdoMessage | AbortCode {
    const { bytes, size, address } = transfer
    transfer.segments++
    if (bytes.push(...data) > MAX_DOWNLOAD_BYTES) return ABORT.outOfMemory
    if (!isLast) this.transfer = transfer
    else if ((size ?? bytes.length) !== bytes.length) return ABORT.wrongLength
    return (
      (isLast ? this.objects.write(address, Uint8Array.from(bytes)) : undefined) ?? {
        kind: 'downloaded-segment',
        toggle,
      }
    )
  }
}
