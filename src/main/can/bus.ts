import { isSameBytes } from '@shared/canopen/protocol/bytes'
import { decodeState, guardedNode } from '@shared/canopen/protocol/error-control'
import type { CanFrame } from '@shared/canopen/protocol/frame'
import type { AdapterLink } from '@shared/link/adapter-link'
import { FerruleError } from '@shared/problem'
import type { OpenStream } from '../link/byte-stream'
import { SlcanChannel } from '../link/slcan'
import { pauseFor } from '../system/deadline'

export interface BusFrame {
  frame: CanFrame
  /** Since 1970, by the laptop's clock. */
  atMs: number
  /** Sent by Ferrule. */
  isOwn: boolean
  /** A state that was asked for, as against a heartbeat. */
  answersGuard: boolean
}

/** An adapter built on an Arduino restarts when its port opens, and is deaf for this long. */
const RESTART_MS = 2000
/** Some adapters hand back what they send, within this time. */
const ECHO_MS = 200

/** One CAN bus, through an adapter. */
export class CanBus {
  readonly listeners = new Set<(heard: BusFrame) => void>()
  /** Frames from others. */
  heardCount = 0
  private phase: 'new' | 'listening' | 'joined' | 'lost' | 'closed' = 'new'
  private readonly channel: SlcanChannel
  private readonly onEnd = new Set<() => void>()
  private readonly guardsOwed = new Set<number>()
  private unechoed: BusFrame[] = []

  constructor(
    readonly link: AdapterLink,
    private readonly openStream: OpenStream,
  ) {
    this.channel = new SlcanChannel(link.bitRate, {
      onFrame: (frame) => this.hear(frame),
      onClose: () => this.end('lost'),
    })
  }

  get refusedFrames(): number {
    return this.channel.refusedFrames
  }

  get hasAnswered(): boolean {
    return this.channel.answers
  }

  get isOpen(): boolean {
    return this.phase === 'listening' || this.phase === 'joined'
  }

  /**
   * Listens before it joins. A node at the wrong bit rate destroys other nodes' frames, so where the adapter
   * can, it listens without taking part.
   */
  async open(): Promise<void> {
    const { channel, link } = this
    await channel.open(this.openStream)
    const openedMs = Date.now()
    this.phase = 'listening'
    try {
      let isSilent = await this.listen()
      if (!channel.answers && this.heardCount === 0 && link.listenMs > 0) {
        await pauseFor(openedMs + RESTART_MS - Date.now())
        if (this.heardCount === 0) isSilent = await this.listen()
      }
      if (isSilent && this.heardCount === 0 && (await channel.hasBusErrors())) throw wrongBitRate(link)
      if (isSilent && !link.isPassive) {
        await channel.join(true)
        // A master that is alone on its bus gets no frame through until something acknowledges it.
        if (this.heardCount === 0) await this.expect(() => undefined, link.listenMs / 2)
      }
      this.requireOpen()
      if (!link.isPassive) this.phase = 'joined'
    } catch (error) {
      await this.close()
      throw error
    }
  }

  requireOpen(): void {
    if (!this.isOpen) throw this.gone()
  }

  requireJoined(): void {
    this.requireOpen()
    if (this.phase !== 'joined')
      throw new FerruleError(
        'listen-only',
        'The adapter is only listening.',
        'Connect it again without mode=listen.',
      )
  }

  send(frame: CanFrame): void {
    this.requireJoined()
    const sent = this.publish(frame, true)
    this.unechoed = [...this.unechoed.filter(({ atMs }) => sent.atMs - atMs < ECHO_MS), sent]
    this.channel.send(frame)
  }

  /** Sends `request`, if any, and gives the first thing that `pick` finds in others' frames. Undefined on a time-out. */
  expect<T>(
    pick: (frame: CanFrame) => T | undefined,
    timeoutMs: number,
    request?: CanFrame,
  ): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      if (request) this.requireJoined()
      else this.requireOpen()
      const forget = (): void => {
        clearTimeout(timer)
        this.listeners.delete(listener)
        this.onEnd.delete(fail)
      }
      const finish = (found?: T): void => {
        forget()
        resolve(found)
      }
      const fail = (): void => {
        forget()
        reject(this.gone())
      }
      const listener = ({ frame, isOwn }: BusFrame): void => {
        const found = isOwn ? undefined : pick(frame)
        if (found !== undefined) finish(found)
      }
      // After a stall, input that is already waiting gets its turn before the time-out is called.
      const timer = setTimeout(() => setImmediate(finish), timeoutMs)
      this.listeners.add(listener)
      this.onEnd.add(fail)
      if (request) this.send(request)
    })
  }

  async close(): Promise<void> {
    if (this.phase === 'closed') return
    const isThere = this.isOpen
    this.end('closed')
    await this.channel.close(isThere)
  }

  /** Resolves with whether it listened without taking part. */
  private async listen(): Promise<boolean> {
    await this.channel.configure()
    const isSilent = await this.channel.listenOnly()
    if (!isSilent) await this.channel.join(false)
    await this.expect(() => undefined, this.link.listenMs)
    return isSilent
  }

  private hear(frame: CanFrame): void {
    const nowMs = Date.now()
    const echoed = this.unechoed.findIndex((sent) => nowMs - sent.atMs < ECHO_MS && isSame(sent.frame, frame))
    if (echoed >= 0) this.unechoed.splice(echoed, 1)
    else if (this.isOpen) {
      this.heardCount++
      this.publish(frame, false)
    }
  }

  private publish(frame: CanFrame, isOwn: boolean): BusFrame {
    const [asked, report] = [guardedNode(frame), decodeState(frame)]
    if (asked !== undefined) this.guardsOwed.add(asked)
    const wasOwed = report !== undefined && this.guardsOwed.delete(report.nodeId)
    const heard = { frame, atMs: Date.now(), isOwn, answersGuard: wasOwed && report.state !== 'boot-up' }
    for (const listener of this.listeners) listener(heard)
    return heard
  }

  private end(phase: 'lost' | 'closed'): void {
    if (this.phase !== 'closed') this.phase = phase
    for (const fail of this.onEnd) fail()
  }

  private gone(): FerruleError {
    const title =
      this.phase === 'lost' ? `The adapter on ${this.link.path} went away.` : 'The adapter is not connected.'
    return new FerruleError('link-lost', title, 'Plug it in and connect again.')
  }
}

function isSame(a: CanFrame, b: CanFrame): boolean {
  return (
    a.id === b.id && a.isExtended === b.isExtended && a.isRemote === b.isRemote && isSameBytes(a.data, b.data)
  )
}

function wrongBitRate({ bitRate }: AdapterLink): FerruleError {
  return new FerruleError(
    'wrong-bit-rate',
    `There is traffic on the bus that cannot be read at ${bitRate / 1000} kbit/s. Nothing was sent.`,
    'Try another bit rate, and check that CAN_H and CAN_L are not swapped.',
  )
}
