import { FerruleError } from '@shared/problem'
import type { OpenStream } from '../link/byte-stream'
import { Reopener } from '../link/reopener'
import { Deadline, pauseFor } from '../system/deadline'
import { Exchange } from './exchange'
import { Confusable, garbled, linkLost, type Medium, silence } from './failures'
import type { Framer, Heard, WireTiming } from './framer'
import type { Message } from './frames'
import { OwedReplies } from './owed-replies'
import { mayMirror, returnsData, usualReplyBytes } from './replies'
import { type Priority, RequestQueue } from './request-queue'
import { TrafficLog } from './traffic-log'

export interface LineSettings {
  open: OpenStream
  newFramer(): Framer
  timing: WireTiming
  medium: Medium
  /** After this many time-outs in a row the stream is closed, and opened anew. */
  missesToReopen: number
  /** The least time from one request to the next; default 0. */
  spacingMs?: number
  traffic?: TrafficLog
}

export interface RequestOptions {
  timeoutMs: number
  priority: Priority
  /** The caller wants a sign of life and not a value, so an earlier reply will do. */
  isProbe?: boolean
}

interface Job {
  request: Message
  options: RequestOptions
  resolve(reply: Buffer): void
  reject(error: unknown): void
}

interface InFlight {
  job: Job
  exchange: Exchange
  sentMs: number
  /** Whether an owed reply could pass for this one's. */
  isAmbiguous: boolean
}

/** After a damaged reply, only a true one right behind it is still waited for. */
const AFTER_DAMAGE_MS = 60
const LONGEST_GUARD_MS = 250
const TURNAROUND_SMOOTHING = 0.2

/** One wire or socket, with one request in flight. It opens itself whenever a request finds it closed. */
export class ModbusLine {
  readonly traffic: TrafficLog
  private readonly stream: Reopener
  private readonly queue = new RequestQueue<Job>()
  private readonly owed = new OwedReplies()
  private readonly turnaroundsMs = new Map<number, number>()
  private readonly deadline = new Deadline(() => this.giveUp())
  private framer: Framer
  private inFlight?: InFlight
  private isWaiting = false
  private quietUntilMs = 0
  private echoes = false
  private missesInRow = 0

  constructor(readonly settings: LineSettings) {
    this.traffic = settings.traffic ?? new TrafficLog()
    this.framer = settings.newFramer()
    this.stream = new Reopener(settings.open, {
      onData: (bytes) => this.take(this.framer.hear(bytes, this.awaited)),
      onClose: (reason) => this.drop(reason instanceof FerruleError ? reason : linkLost()),
    })
  }

  get isOpen(): boolean {
    return this.stream.isOpen
  }

  open(): Promise<void> {
    return this.stream.open()
  }

  /** How long a unit takes to answer, beyond the frames' time on the wire. */
  turnaroundMs(unit: number): number | undefined {
    return this.turnaroundsMs.get(unit)
  }

  /** How long until this request's reply could be told from every owed one; 0 if it can now. */
  confusableForMs(request: Message): number {
    return this.framer.hasIds ? 0 : this.owed.confusableForMs(request)
  }

  /** Resolves with the reply's PDU, which may be an exception. */
  exchange(request: Message, options: RequestOptions): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      this.queue.add({ request, options, resolve, reject }, options.priority)
      this.advance()
    })
  }

  async close(): Promise<void> {
    const closed = this.stream.closeForGood()
    this.failAll(linkLost())
    this.deadline.dispose()
    await closed
  }

  private readonly awaited = (): Message[] =>
    this.inFlight ? [this.inFlight.job.request, ...this.owed.requests] : this.owed.requests

  private advance(): void {
    while (!this.inFlight && !this.isWaiting && !this.queue.isEmpty) {
      const waitMs = this.quietUntilMs - performance.now()
      if (!this.stream.isOpen) this.resumeAfter(this.stream.open())
      else if (waitMs > 0) this.resumeAfter(pauseFor(waitMs))
      else this.sendNext()
    }
  }

  private resumeAfter(wait: Promise<unknown>): void {
    this.isWaiting = true
    void wait
      .catch((error) => this.failAll(error))
      .then(() => {
        this.isWaiting = false
        this.advance()
      })
  }

  private sendNext(): void {
    this.take(this.framer.drain())
    const job = this.stream.isOpen ? this.queue.take() : undefined
    if (!job) return
    const { request, options } = job
    const confusableMs = this.confusableForMs(request)
    if (confusableMs > 0 && returnsData(request.pdu) && !options.isProbe) {
      job.reject(new Confusable(confusableMs))
      return
    }
    const bytes = this.framer.frame(request)
    const sentMs = performance.now()
    const exchange = new Exchange(request, this.owed, this.echoes)
    this.inFlight = { job, exchange, sentMs, isAmbiguous: confusableMs > 0 }
    this.stream.write(bytes)
    // The bookkeeping is done while the request travels.
    this.deadline.set(sentMs + options.timeoutMs + this.wireMs(request, usualReplyBytes(request.pdu)))
    this.traffic.add({ kind: 'request', bytes, message: request })
  }

  private take(heard: Heard[]): void {
    for (const item of heard) {
      if (item.kind === 'frame') this.takeFrame(item)
      else this.takeRubbish(item)
    }
  }

  private takeFrame(frame: Extract<Heard, { kind: 'frame' }>): void {
    const { inFlight } = this
    const { bytes, message } = frame
    const kind = inFlight?.exchange.judge(frame) ?? 'late'
    if (!inFlight || kind === 'late' || kind === 'echo') {
      this.traffic.add({ kind, bytes, message })
      if (kind === 'late' && !frame.isCopy) this.owed.settle(message)
      return
    }

    const { job, exchange, sentMs, isAmbiguous } = inFlight
    const latencyMs = performance.now() - sentMs
    this.traffic.add({ kind, bytes, message, latencyMs })
    if (!mayMirror(job.request.pdu)) this.echoes = exchange.sawEcho
    if (isAmbiguous) {
      // This may have been the owed reply, with this request's own still to come.
      this.owed.settle(message)
      this.owed.add(job.request, job.options.timeoutMs, false)
    } else {
      this.owed.overtake(message.unit)
      this.learnTurnaround(message.unit, latencyMs - this.wireMs(job.request, message.pdu.length))
    }
    this.missesInRow = 0
    this.end(inFlight, this.settings.timing.quietMs)
    job.resolve(message.pdu)
    this.advance()
  }

  private takeRubbish(rubbish: Exclude<Heard, { kind: 'frame' }>): void {
    const { inFlight } = this
    this.traffic.add({ kind: rubbish.kind === 'damaged' ? 'damaged' : 'noise', bytes: rubbish.bytes })
    if (inFlight) {
      inFlight.exchange.heardSomething = true
      inFlight.exchange.heardDamage ||= rubbish.kind === 'damaged'
    }
    if (rubbish.kind === 'garbage') this.drop(garbled(this.settings.medium))
    if (rubbish.kind === 'damaged' && inFlight && rubbish.to === inFlight.job.request) {
      this.deadline.set(Math.min(this.deadline.dueMs, performance.now() + AFTER_DAMAGE_MS))
    }
  }

  private giveUp(): void {
    this.take(this.framer.drain())
    const { inFlight } = this
    if (!inFlight) return
    const { job, exchange } = inFlight
    const { timeoutMs } = job.options
    const { doubtfulRefusal, heardSomething } = exchange
    this.abandon(inFlight)
    if (doubtfulRefusal) {
      this.traffic.add({ kind: 'exception', message: doubtfulRefusal })
      job.resolve(doubtfulRefusal.pdu)
    } else {
      const { medium, missesToReopen } = this.settings
      // A damaged reply has its own count.
      if (!exchange.heardDamage) this.traffic.add({ kind: 'timeout', message: job.request })
      job.reject(heardSomething ? garbled(medium) : silence(job.request.unit, timeoutMs, medium))
      if (++this.missesInRow >= missesToReopen) this.drop(linkLost())
    }
    this.advance()
  }

  /** Its reply is now owed, and the line is left quiet for a guard time in case it is on its way. */
  private abandon(inFlight: InFlight): void {
    const { request, options } = inFlight.job
    const guardMs = Math.max(this.settings.timing.quietMs, Math.min(options.timeoutMs / 4, LONGEST_GUARD_MS))
    if (!this.framer.hasIds) this.owed.add(request, options.timeoutMs, !inFlight.exchange.doubtfulRefusal)
    this.end(inFlight, this.framer.hasIds ? 0 : guardMs)
  }

  private end({ sentMs }: InFlight, quietMs: number): void {
    this.deadline.clear()
    this.inFlight = undefined
    this.quietUntilMs = Math.max(performance.now() + quietMs, sentMs + (this.settings.spacingMs ?? 0))
  }

  /** Requests that are waiting their turn go on, over a new stream. */
  private drop(reason: FerruleError): void {
    this.stream.drop()
    this.framer = this.settings.newFramer()
    this.missesInRow = 0
    this.failInFlight(reason)
    queueMicrotask(() => this.advance())
  }

  private failInFlight(error: unknown): void {
    const { inFlight } = this
    if (!inFlight) return
    this.abandon(inFlight)
    inFlight.job.reject(error)
  }

  private failAll(error: unknown): void {
    this.failInFlight(error)
    for (const job of this.queue.takeAll()) job.reject(error)
  }

  private wireMs(request: Message, replyBytes: number): number {
    const { byteMs, frameMs } = this.settings.timing
    return (request.pdu.length + replyBytes) * byteMs + 2 * frameMs
  }

  private learnTurnaround(unit: number, measuredMs: number): void {
    const latestMs = Math.max(0, measuredMs)
    const usualMs = this.turnaroundsMs.get(unit) ?? latestMs
    this.turnaroundsMs.set(unit, usualMs + TURNAROUND_SMOOTHING * (latestMs - usualMs))
  }
}
