import type { JournalEntry } from '@shared/api/state'
import type { NmtResult, WriteOutcome } from '@shared/canopen/bring-up'
import { formatObject } from '@shared/canopen/dictionary'
import { isSameBytes } from '@shared/canopen/protocol/bytes'
import { describeTarget, NMT_COMMANDS, type NmtCommand } from '@shared/canopen/protocol/nmt'
import { FerruleError, toProblem } from '@shared/problem'
import { SdoAbort, SdoRefusal, type SdoTarget } from '../../can/sdo-failures'
import { AgentRefusal } from '../../controller/agent/refusals'
import type { Journal } from '../../controller/journal'
import type { Transport } from './transport'

export interface ObjectWrite extends SdoTarget {
  value: Uint8Array
  /** A number's length in bytes. Undefined for a text, whose length varies. */
  size?: number
  why: string
  /** A value as the journal gives it. */
  show(bytes: Uint8Array): number | string
  /** Default: byte for byte. */
  isSame?(found: Uint8Array): boolean
  /** Write-only, or a command such as "save", which reads back as something else. */
  isUnreadable?: boolean
}

export interface Written {
  outcome: WriteOutcome
  /** Given unless it is confirmed. */
  error?: FerruleError
  /** As read back. */
  found?: Uint8Array
}

const UNREAD = 'unread'

/** The one way to change a node, on either transport: arming, read, write, read back, journal. */
export class Changes {
  constructor(
    private readonly transport: Transport,
    private readonly journal: Journal,
  ) {}

  /** Rejects only before anything is sent. */
  async write(write: ObjectWrite): Promise<Written> {
    const { transport } = this
    transport.requireArmed()
    const old = await this.readIfAllowed(write)
    // That read may have brought the link back, to another controller.
    transport.requireArmed()
    const failure = await transport.download(write, write.value).then(
      () => undefined,
      (error: unknown) => (error instanceof FerruleError ? error : FerruleError.from(toProblem(error))),
    )
    const written = await this.verify(write, old, failure)
    const change = { old: old ? write.show(old) : UNREAD, new: write.show(write.value), why: write.why }
    await this.record(`node ${write.nodeId} ${formatObject(write)}`, change, written.outcome)
    return written
  }

  async nmt(command: NmtCommand, nodeId: number, why: string): Promise<NmtResult> {
    this.transport.requireArmed()
    const target = describeTarget(nodeId)
    const { nodes } = await this.transport.status()
    const change = { old: nodes.find(({ id }) => id === nodeId)?.state ?? UNREAD, new: command, why }
    let isSeen: boolean
    try {
      isSeen = await this.transport.nmt(command, nodeId)
    } catch (error) {
      const isRefused = error instanceof SdoRefusal || error instanceof AgentRefusal
      await this.record(`${target} NMT`, change, isRefused ? 'refused' : 'unknown')
      throw error
    }
    await this.record(`${target} NMT`, change, isSeen ? 'confirmed' : 'unknown')
    const subject = `${NMT_COMMANDS[command].label}, ${target}`
    return isSeen
      ? { outcome: 'confirmed', text: `${subject}: done.` }
      : { outcome: 'sent', text: `${subject}: sent, but not seen to take effect. Check the node’s state.` }
  }

  /** Starting or ending supervision changes what a node does, although no object changes. */
  async guarding(nodeId: number, isOn: boolean, carryOut: () => Promise<void> | void): Promise<void> {
    this.transport.requireArmed()
    await carryOut()
    await this.record(
      `node ${nodeId} guarding`,
      { old: !isOn, new: isOn, why: 'Guarding by Ferrule' },
      'confirmed',
    )
  }

  /** Without an abort, the write may or may not have landed. Reading finds out; writing again would be blind. */
  private async verify(
    write: ObjectWrite,
    old: Uint8Array | undefined,
    failure?: FerruleError,
  ): Promise<Written> {
    if (failure instanceof SdoAbort) return { outcome: 'refused', error: failure }
    const holds = (bytes: Uint8Array): boolean => write.isSame?.(bytes) ?? isSameBytes(bytes, write.value)
    let found: Uint8Array | undefined
    try {
      found = await this.readIfAllowed(write)
    } catch (error) {
      return unknown(write, error)
    }
    if (!found) return failure ? unknown(write, failure) : { outcome: 'confirmed' }
    if (failure instanceof SdoRefusal && (!holds(found) || (old && holds(old))))
      return { outcome: 'refused', error: failure, found }
    if (holds(found)) return { outcome: 'confirmed', found }
    return { outcome: 'not-held', error: notHeld(write, found, failure), found }
  }

  private async readIfAllowed(write: ObjectWrite): Promise<Uint8Array | undefined> {
    if (write.isUnreadable) return undefined
    try {
      return (await this.transport.upload(write, write.size)).subarray(0, write.size)
    } catch (error) {
      if (error instanceof SdoRefusal) return undefined
      throw error
    }
  }

  private record(
    address: string,
    change: Pick<JournalEntry, 'old' | 'new' | 'why'>,
    outcome: WriteOutcome,
  ): Promise<void> {
    return this.journal.record({ device: this.transport.device, address, ...change, outcome })
  }
}

function unknown(write: ObjectWrite, cause: unknown): Written {
  const title = `It is not known whether node ${write.nodeId} took the write to ${formatObject(write)}. ${toProblem(cause).title}`
  return {
    outcome: 'unknown',
    error: new FerruleError('write-unknown', title, 'Check the node before you write it again.'),
  }
}

function notHeld(write: ObjectWrite, found: Uint8Array, failure: FerruleError | undefined): FerruleError {
  const subject = `${formatObject(write)} of node ${write.nodeId}`
  if (failure)
    return new FerruleError(
      failure.code,
      `${subject} was not written, and reads ${write.show(found)}. ${failure.title}`,
      'Write it again.',
    )
  return new FerruleError(
    'overwritten',
    `${subject} was set to ${write.show(write.value)} but reads ${write.show(found)}.`,
    'The device adjusts it, or a PDO writes it too. If it is mapped, change its %QWC instead.',
  )
}
