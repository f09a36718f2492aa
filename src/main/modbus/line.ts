import { setTimeout as delay } from 'node:timers/promises'
import { FerruleError } from '@shared/problem'
import type { ByteStream, OpenStream } from '../link/byte-stream'
import { SerialQueue } from '../system/serial-queue'
import type { Message } from './frames'
import type { Framing } from './framing'

interface Awaited {
  onData(bytes: Buffer): void
  fail(error: unknown): void
}

/** One wire or socket, with one request in flight. It opens itself whenever a request finds it closed. */
export class ModbusLine {
  private readonly queue = new SerialQueue()
  private stream?: ByteStream
  private awaited?: Awaited
  private quietUntilMs = 0
  private closed = false

  constructor(
    private readonly open: OpenStream,
    private readonly framing: Framing,
  ) {}

  /** Resolves with the reply's PDU, which may be an exception. */
  exchange(request: Message, timeoutMs: number): Promise<Buffer> {
    return this.queue.run(async () => {
      const waitMs = this.quietUntilMs - performance.now()
      if (waitMs > 0 && !this.closed) await delay(Math.ceil(waitMs))
      if (this.closed) throw linkLost()
      const stream = this.stream ?? (await this.connect())
      try {
        const reply = await this.transact(stream, request, timeoutMs)
        this.quietUntilMs = performance.now() + this.framing.quietMs
        return reply
      } catch (error) {
        if (this.framing.afterTimeout === 'reconnect') await this.drop(stream)
        else this.quietUntilMs = performance.now() + timeoutMs
        throw error
      }
    })
  }

  async close(): Promise<void> {
    this.closed = true
    await this.drop(this.stream)
  }

  private async connect(): Promise<ByteStream> {
    let opened: ByteStream | undefined
    opened = await this.open({
      onData: (bytes) => {
        if (opened === this.stream) this.awaited?.onData(bytes)
      },
      onClose: () => void this.drop(opened),
    })
    this.stream = opened
    if (!this.closed) return opened
    await this.drop(opened)
    throw linkLost()
  }

  private async drop(stream: ByteStream | undefined): Promise<void> {
    if (!stream || stream !== this.stream) return
    this.stream = undefined
    this.awaited?.fail(linkLost())
    await stream.close()
  }

  private async transact(stream: ByteStream, request: Message, timeoutMs: number): Promise<Buffer> {
    const transaction = this.framing.begin(request)
    let timer: NodeJS.Timeout | undefined
    let heardAnything = false
    try {
      return await new Promise<Buffer>((resolve, fail) => {
        const onData = (bytes: Buffer): void => {
          heardAnything = true
          try {
            const reply = transaction.receive(bytes)
            if (reply) resolve(reply)
          } catch (error) {
            fail(error)
          }
        }
        this.awaited = { onData, fail }
        const giveUp = (): void => fail(heardAnything ? garbled() : silence(request.unit, timeoutMs))
        timer = setTimeout(giveUp, timeoutMs + transaction.wireMs)
        stream.write(transaction.frame)
      })
    } finally {
      clearTimeout(timer)
      this.awaited = undefined
    }
  }
}

function linkLost(): FerruleError {
  return new FerruleError('link-lost', 'The link closed.', 'Check the cable and the controller’s power.')
}

function silence(unit: number, timeoutMs: number): FerruleError {
  return new FerruleError(
    'no-answer',
    `Unit ${unit} did not answer within ${timeoutMs} ms.`,
    'Check the unit number and the cable; on a serial line also the baud rate, the parity, and that A and B are not swapped.',
  )
}

function garbled(): FerruleError {
  return new FerruleError(
    'garbled',
    'Something answered, but not with a valid reply.',
    'Check the baud rate and parity, the termination, and that no other master is on the line.',
  )
}
