import type { FrameService, MonitorRow } from '@shared/canopen/bring-up'
import { hexBytes } from '@shared/canopen/protocol/bytes'
import { candumpLine } from '@shared/canopen/protocol/candump'
import { classifyFrame, describeFrame, type FrameContext } from '@shared/canopen/protocol/describe-frame'
import { formatId } from '@shared/canopen/protocol/frame'
import type { BusFrame } from './bus'

/** About 25 s of a full bus at 500 kbit/s, and many minutes of a usual one. */
export const MAX_MONITORED_FRAMES = 100_000

export interface MonitorQuery {
  /** Only rows with a higher sequence number; default 0. */
  after?: number
  /** The newest so many; default 200. */
  limit?: number
  nodeId?: number
  /** Services to leave out. */
  hide?: readonly FrameService[]
}

/** The newest frames. They are kept raw, and decoded only when they are looked at. */
export class Monitor {
  /** The sequence number of the newest. */
  total = 0
  private first = 1
  private readonly ring: BusFrame[] = []

  constructor(private readonly context: () => FrameContext) {}

  get kept(): number {
    return this.total - this.first + 1
  }

  add(heard: BusFrame): void {
    this.ring[this.total++ % MAX_MONITORED_FRAMES] = heard
    if (this.kept > MAX_MONITORED_FRAMES) this.first++
  }

  clear(): void {
    this.first = this.total + 1
  }

  /** Oldest first. */
  rows({ after = 0, limit = 200, nodeId, hide = [] }: MonitorQuery = {}): MonitorRow[] {
    const context = this.context()
    const rows: MonitorRow[] = []
    for (
      let sequence = this.total;
      sequence > after && sequence >= this.first && rows.length < limit;
      sequence--
    ) {
      const { frame, atMs, isOwn, answersGuard } = this.at(sequence)
      const kind = classifyFrame(frame, context, answersGuard)
      const concernsNode =
        nodeId === undefined || kind.nodeId === nodeId || (kind.service === 'NMT' && kind.nodeId === null)
      if (hide.includes(kind.service) || !concernsNode) continue
      const data = frame.isRemote ? 'remote' : hexBytes(frame.data)
      rows.push({
        sequence,
        atMs,
        isOwn,
        id: formatId(frame),
        data,
        ...kind,
        text: describeFrame(frame, kind, context),
      })
    }
    return rows.reverse()
  }

  /** Every kept frame after a sequence number, as `candump -L` writes them. */
  candump(after = 0): string {
    const lines: string[] = []
    for (let sequence = Math.max(after + 1, this.first); sequence <= this.total; sequence++) {
      const { frame, atMs } = this.at(sequence)
      lines.push(`${candumpLine(frame, atMs)}\n`)
    }
    return lines.join('')
  }

  private at(sequence: number): BusFrame {
    return this.ring[(sequence - 1) % MAX_MONITORED_FRAMES]
  }
}
