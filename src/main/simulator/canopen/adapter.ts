import { hexDigits } from '@shared/canopen/dictionary'
import type { CanFrame } from '@shared/canopen/protocol/frame'
import {
  BEL,
  CR,
  decodeSlcan,
  encodeSlcan,
  SLCAN_BIT_RATES,
  slcanLines,
} from '@shared/canopen/protocol/slcan'
import type { SimulatedBus, Station } from './bus'

const STAMP_WRAP_MS = 60_000
const BUS_ERROR = 0x80

/** A Lawicel-style adapter on the simulated bus. At another bit rate it hears only errors, and reaches nobody. */
export class SimulatedAdapter implements Station {
  private mode: 'closed' | 'listening' | 'open' = 'closed'
  private bitRate?: number
  private stampsTime = false
  private flags = 0
  private readonly linesIn = slcanLines()

  constructor(
    private readonly bus: SimulatedBus,
    private readonly toHost: (bytes: Buffer) => void,
  ) {
    bus.stations.add(this)
  }

  fromHost(bytes: Buffer): void {
    for (const line of this.linesIn(bytes.toString('latin1'))) {
      const frame = this.mode === 'open' ? decodeSlcan(line) : undefined
      this.say(frame ? (frame.isExtended ? 'Z' : 'z') : this.obey(line))
      if (frame && this.isInTune()) this.bus.send(this, frame)
    }
  }

  hear(frame: CanFrame): void {
    if (this.mode === 'closed' || !this.isInTune()) return
    const stamp = hexDigits(this.bus.nowMs % STAMP_WRAP_MS, 4)
    this.say(encodeSlcan(frame) + (this.stampsTime ? stamp : ''))
  }

  detach(): void {
    this.bus.stations.delete(this)
  }

  /** Gives the reply without its CR, or undefined to refuse. */
  private obey(line: string): string | undefined {
    const isClosed = this.mode === 'closed'
    if (line === '') return ''
    if (line === 'V') return 'V0101'
    if (line === 'N') return 'NSIM1'
    if (line === 'F' && !isClosed) {
      const { flags } = this
      this.flags = 0
      return `F${hexDigits(flags, 2)}`
    }
    if (line === 'C' && !isClosed) this.mode = 'closed'
    else if (!isClosed) return undefined
    else if (/^S[0-8]$/.test(line)) this.bitRate = SLCAN_BIT_RATES[Number(line[1])]
    else if (/^Z[01]$/.test(line)) this.stampsTime = line === 'Z1'
    else if (/^[OL]$/.test(line)) {
      this.mode = line === 'O' ? 'open' : 'listening'
      this.flags = 0
    } else return undefined
    return ''
  }

  /** One that was given no bit rate has the bus's, as if from its own memory. */
  private isInTune(): boolean {
    const isInTune = (this.bitRate ?? this.bus.bitRate) === this.bus.bitRate
    if (!isInTune) this.flags |= BUS_ERROR
    return isInTune
  }

  private say(reply: string | undefined): void {
    this.toHost(Buffer.from(reply === undefined ? BEL : reply + CR, 'latin1'))
  }
}
