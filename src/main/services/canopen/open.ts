import type { BusStatus, EmergencyRecord } from '@shared/canopen/bring-up'
import { recordOf } from '@shared/canopen/protocol/emergency'
import type { AdapterLink } from '@shared/link/adapter-link'
import { DEFAULT_SERIAL } from '@shared/link/link-spec'
import { FerruleError, type Problem } from '@shared/problem'
import { CanBus } from '../../can/bus'
import type { Monitor } from '../../can/monitor'
import type { Journal } from '../../controller/journal'
import type { OpenStream } from '../../link/byte-stream'
import { openSerial } from '../../link/serial'
import type { Connection } from '../connection/connection'
import { AdapterTransport } from './adapter-transport'
import { AgentTransport } from './agent-transport'
import { CanopenService } from './service'
import type { Plan } from './transport'

export interface CanopenOptions {
  journal: Journal
  plan: Plan
}

export interface AdapterOptions extends CanopenOptions {
  isArmed(): boolean
  /** Default: the link's serial port. */
  stream?: OpenStream
}

/** The service, and what only an adapter adds to it. */
export class CanAdapter extends CanopenService<AdapterTransport> {
  get monitor(): Monitor {
    return this.transport.monitor
  }

  /** False once the adapter is unplugged or closed. */
  get isOpen(): boolean {
    return this.transport.bus.isOpen
  }

  /** From what has been heard so far. Asking sends nothing. */
  get warnings(): Problem[] {
    return this.transport.warnings
  }

  /** The status once every node has had its chance to answer, for a caller that asks only once. */
  survey(): Promise<BusStatus> {
    return this.transport.survey()
  }

  /** Those heard since it connected, newest first. */
  emergencies(): EmergencyRecord[] {
    const { transport } = this
    return transport.tracker.emergencies
      .map((each) => recordOf(each, each.atMs, transport.profileOf(each.nodeId)))
      .reverse()
  }

  /** A node that has a life-time goes to its fallback when guarding ends, as it does when the adapter closes. */
  guard(nodeId: number, isOn: boolean): Promise<void> {
    const { nodes, hasMaster } = this.transport
    return this.changes.guarding(this.inReach(nodeId), isOn, () => {
      if (!isOn) return nodes.stopGuarding(nodeId)
      if (!hasMaster) return nodes.guard(nodeId)
      throw new FerruleError(
        'other-master',
        'Another master is on this bus, and a second guard would upset its toggle bit.',
        'Leave the guarding to it.',
      )
    })
  }

  /** Waits for a download to end or roll back. */
  close(): Promise<void> {
    return this.turns.run(() => this.transport.close())
  }

  requireOpen(): void {
    this.transport.bus.requireOpen()
  }
}

/** The session's arming is the service's. */
export function throughAgent(connection: Connection, { journal, plan }: CanopenOptions): CanopenService {
  return new CanopenService(new AgentTransport(connection, plan), plan, journal)
}

/** Resolves once it has listened, by which time `warnings` tells of another master. */
export async function openAdapter(link: AdapterLink, options: AdapterOptions): Promise<CanAdapter> {
  const { journal, plan, isArmed, stream } = options
  const { path, baud } = link
  const bus = new CanBus(
    link,
    stream ?? ((listener) => openSerial({ ...DEFAULT_SERIAL, path, baud }, listener)),
  )
  const transport = new AdapterTransport(bus, plan, isArmed)
  await bus.open()
  return new CanAdapter(transport, plan, journal)
}
