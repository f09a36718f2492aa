import type { CanFrame } from '@shared/canopen/protocol/frame'
import {
  BEL,
  CR,
  decodeSlcan,
  ERROR_FLAGS,
  encodeSlcan,
  SLCAN_BIT_RATES,
  slcanLines,
} from '@shared/canopen/protocol/slcan'
import { FerruleError } from '@shared/problem'
import { pauseFor } from '../system/deadline'
import type { ByteStream, OpenStream } from './byte-stream'

export interface SlcanListener {
  onFrame(frame: CanFrame): void
  onClose(): void
}

/** For an adapter that has answered before, and for one that may never. */
const REPLY_MS = { known: 1000, unknown: 150 }
/** For a reply that an earlier program left unread, which would be taken for the next command's. */
const SETTLE_MS = 20
/** A CR, a BEL or the status flags. A frame's own "z", and any other chatter, answers no command. */
const REPLY = /^(|F[\da-f]{2})$/i

/** A Lawicel-style adapter. Some acknowledge every command and some none, so silence is never a failure. */
export class SlcanChannel {
  /** Frames that the adapter would not send: its buffer was full, or it was off the bus. */
  refusedFrames = 0
  /** Whether it has ever answered a command. */
  answers = false
  private stream?: ByteStream
  /** What arrives while it is being set up. */
  private early?: CanFrame[] = []
  private onReply?: (reply: string) => void

  constructor(
    private readonly bitRate: number,
    private readonly listener: SlcanListener,
  ) {}

  async open(openStream: OpenStream): Promise<void> {
    const linesIn = slcanLines()
    this.stream = await openStream({
      onData: (bytes) => {
        for (const line of linesIn(bytes.toString('latin1'))) this.hear(line)
      },
      onClose: () => this.listener.onClose(),
    })
  }

  /** Leaves the channel closed, at the bit rate. */
  async configure(): Promise<void> {
    this.early ??= []
    await this.setBitRate()
    // An adapter that was left open has old frames in its buffer. Without a reply, nothing says which those are.
    const kept = this.answers ? [] : this.early
    this.early = undefined
    for (const frame of kept) this.listener.onFrame(frame)
  }

  /** Opens it to hear without acknowledging. False where the adapter does not say that it can. */
  async listenOnly(): Promise<boolean> {
    return this.answers && (await this.command('L')) === ''
  }

  /** Opens it to send. */
  async join(isListening: boolean): Promise<void> {
    if (isListening) await this.command('C')
    if ((await this.command('O')) !== BEL) return
    // That BEL may have been a slow adapter's answer to an earlier command.
    await this.configure()
    if ((await this.command('O')) !== BEL) return
    throw new FerruleError(
      'adapter-refused',
      'The adapter refused to open its CAN channel.',
      'Unplug it, plug it in again, and check the bit rate.',
    )
  }

  /** False too where the adapter does not say. */
  async hasBusErrors(): Promise<boolean> {
    const flags = Number.parseInt((await this.command('F'))?.slice(1) ?? '', 16)
    return (flags & ERROR_FLAGS) !== 0
  }

  send(frame: CanFrame): void {
    this.write(encodeSlcan(frame))
  }

  /** An adapter that is left open goes on acknowledging frames, and fills its buffer. */
  async close(isThere: boolean): Promise<void> {
    if (isThere && this.stream) await this.command('C')
    await this.stream?.close()
    this.stream = undefined
  }

  private async setBitRate(): Promise<void> {
    // Half a line that was left in the adapter spoils the first C, and so the S after it.
    for (let tries = 1; tries <= 2; tries++) {
      await this.command('C')
      await pauseFor(SETTLE_MS)
      if ((await this.command(`S${SLCAN_BIT_RATES.indexOf(this.bitRate)}`)) !== BEL) return
    }
    throw new FerruleError(
      'adapter-refused',
      `The adapter refused the bit rate ${this.bitRate}.`,
      'Check that it is an SLCAN adapter and has that rate, then unplug it and plug it in again.',
    )
  }

  private command(text: string): Promise<string | undefined> {
    return new Promise((resolve) => {
      const finish = (reply?: string): void => {
        clearTimeout(timer)
        this.onReply = undefined
        resolve(reply)
      }
      const timer = setTimeout(finish, this.answers ? REPLY_MS.known : REPLY_MS.unknown)
      this.onReply = finish
      this.write(text)
    })
  }

  private write(line: string): void {
    this.stream?.write(Buffer.from(line + CR, 'latin1'))
  }

  private hear(line: string): void {
    // Some firmware sends its "z" with no CR, so that it leads the next line.
    const frame = decodeSlcan(line.replace(/^z+/i, ''))
    if (frame && this.early) this.early.push(frame)
    else if (frame) this.listener.onFrame(frame)
    else if (this.onReply && (line === BEL || REPLY.test(line))) {
      this.answers = true
      this.onReply(line)
    } else if (line === BEL) this.refusedFrames++
  }
}
