import { keyOf } from '@shared/canopen/dictionary'
import { ABORT } from '@shared/canopen/protocol/abort-codes'
import { type CanFrame, FUNCTION, frameOf, nodeOf } from '@shared/canopen/protocol/frame'
import {
  decodeSdo,
  encodeSdo,
  openingFor,
  type SdoMessage,
  SEGMENT_BYTES,
  segmentOf,
} from '@shared/canopen/protocol/sdo'
import { FerruleError, hasCode } from '@shared/problem'
import { SerialQueue } from '../system/serial-queue'
import type { CanBus } from './bus'
import { brokenTransfer, SdoAbort, SdoSilence, type SdoTarget, type SdoVerb } from './sdo-failures'

export const MAX_OBJECT_BYTES = 1024 * 1024

type Reply<Kind> = SdoMessage & { kind: Kind }

const READ_TRIES = 2
const ADAPTER_REFUSED =
  'The adapter could not send. Check the bit rate, the two 120 Ω resistors, and that a node is powered.'

/** Expedited and segmented transfers, one at a time for each node. */
export class SdoClient {
  private readonly queues = new Map<number, SerialQueue>()

  constructor(private readonly bus: CanBus) {}

  /** An expedited reply that gives no size brings all four bytes. A read that is lost is asked for again. */
  upload(target: SdoTarget, tries = READ_TRIES): Promise<Uint8Array> {
    return this.inTurn(target, async () => {
      for (let tried = 1; ; tried++) {
        try {
          return await this.uploadOnce(target)
        } catch (error) {
          if (tried >= tries || !(error instanceof SdoSilence || hasCode(error, 'sdo-broken'))) throw error
        }
      }
    })
  }

  /** Never sent twice. */
  download(target: SdoTarget, value: Uint8Array): Promise<void> {
    return this.inTurn(target, async () => {
      const opening = openingFor(target, value)
      await this.exchange(target, 'write', { kind: 'download', ...opening }, 'downloaded')
      for (let number = 0, isDone = opening.data !== undefined; !isDone; number++) {
        const segment = segmentOf(value, number)
        await this.exchange(target, 'write', { kind: 'download-segment', ...segment }, 'downloaded-segment')
        isDone = segment.isLast
      }
    })
  }

  private async uploadOnce(target: SdoTarget): Promise<Uint8Array> {
    const { index, subIndex } = target
    const { data, size } = await this.exchange(
      target,
      'read',
      { kind: 'upload', index, subIndex },
      'uploaded',
    )
    if (data) return data
    const bytes: number[] = []
    for (let number = 0; Math.max(size ?? 0, number * SEGMENT_BYTES) <= MAX_OBJECT_BYTES; number++) {
      const request = { kind: 'upload-segment', toggle: number % 2 === 1 } as const
      const segment = await this.exchange(target, 'read', request, 'uploaded-segment')
      bytes.push(...segment.data)
      if (segment.isLast && bytes.length < (size ?? 0))
        throw brokenTransfer(target, `it announced ${size} bytes and sent ${bytes.length}`)
      // Some devices pad the last segment without saying so. One that gives a size of 0 has given none.
      if (segment.isLast) return Uint8Array.from(bytes).subarray(0, size || undefined)
    }
    this.abort(target, ABORT.outOfMemory)
    throw new FerruleError(
      'too-large',
      'The object is longer than 1 MB.',
      'Read it with the maker’s own tool.',
    )
  }

  private async exchange<Kind extends SdoMessage['kind']>(
    target: SdoTarget,
    verb: SdoVerb,
    request: SdoMessage,
    kind: Kind,
  ): Promise<Reply<Kind>> {
    const { bus } = this
    const refusedBefore = bus.refusedFrames
    const isSegment = 'toggle' in request
    // What names another object is a late reply, or another master's.
    const pick = (frame: CanFrame): SdoMessage | undefined => {
      const isNodes = nodeOf(frame, 'sdoReply') === target.nodeId && !frame.isRemote
      const reply = isNodes ? decodeSdo(frame.data, 'server') : undefined
      if (!reply || !('index' in reply)) return reply?.kind === kind ? reply : undefined
      const isOurs = keyOf(reply) === keyOf(target)
      if (reply.kind === 'abort') return isOurs || isSegment || reply.index === 0 ? reply : undefined
      return isOurs && reply.kind === kind ? reply : undefined
    }
    const timeoutMs = Math.max(bus.link.timeoutMs, target.patienceMs ?? 0)
    const reply = await bus.expect(pick, timeoutMs, requestFrame(target, request))
    if (!reply) {
      if (isSegment) this.abort(target, ABORT.timedOut)
      throw new SdoSilence(target, verb, bus.refusedFrames > refusedBefore ? ADAPTER_REFUSED : undefined)
    }
    if (reply.kind === 'abort') throw new SdoAbort(target, verb, reply.code)
    if (isSegment && 'toggle' in reply && reply.toggle !== request.toggle) {
      this.abort(target, ABORT.toggle)
      throw brokenTransfer(target, 'its toggle bit did not alternate')
    }
    return reply as Reply<Kind>
  }

  private abort(target: SdoTarget, code: number): void {
    this.bus.send(
      requestFrame(target, { kind: 'abort', index: target.index, subIndex: target.subIndex, code }),
    )
  }

  private inTurn<T>({ nodeId }: SdoTarget, transfer: () => Promise<T>): Promise<T> {
    const queue = this.queues.get(nodeId) ?? new SerialQueue()
    this.queues.set(nodeId, queue)
    return queue.run(transfer)
  }
}

function requestFrame({ nodeId }: SdoTarget, message: SdoMessage): CanFrame {
  return frameOf(FUNCTION.sdoRequest + nodeId, encodeSdo(message))
}
