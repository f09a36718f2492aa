import { bytesOf } from '@shared/canopen/data-types'
import type { ObjectAddress } from '@shared/canopen/dictionary'
import { isSamePdo, pdoAt, pdoWrites, type SdoWrite } from '@shared/canopen/pdo'
import { MASTER_NODE_ID, producerTimeMs } from '@shared/canopen/plan/master'
import type { Network, PlannedNode } from '@shared/canopen/plan/network'
import { guardTimeMs, mappingWrites, supervisionWrites } from '@shared/canopen/plan/start-up'
import { ABORT } from '@shared/canopen/protocol/abort-codes'
import { numberOf } from '@shared/canopen/protocol/bytes'
import { DEVICE_TYPE, IDENTITY } from '@shared/canopen/protocol/device'
import { decodeEmergency } from '@shared/canopen/protocol/emergency'
import { decodeState, guardRequest, type NmtState, stateFrame } from '@shared/canopen/protocol/error-control'
import { type CanFrame, FUNCTION, frameOf, nodeOf } from '@shared/canopen/protocol/frame'
import { checkIdentity, unknownIdentity } from '@shared/canopen/protocol/identity'
import { ALL_NODES, nmtFrame } from '@shared/canopen/protocol/nmt'
import { decodeSdo, encodeSdo, openingFor, type SdoMessage } from '@shared/canopen/protocol/sdo'
import { type MasterView, NODE_CODES } from '@shared/canopen/protocol/twido-master'
import type { SimulatedBus, Station } from './bus'

interface Slave {
  planned?: PlannedNode
  view: MasterView
  hasError: boolean
  heardAtMs: number
  /** Whether it is to be reset, checked, configured and started at the next step. */
  isDue: boolean
}

const VIEWS: Partial<Record<NmtState, MasterView>> = {
  operational: 'operational',
  'pre-operational': 'pre-operational',
  stopped: 'held-back',
}
const CONFIGURED: MasterView[] = Object.values(VIEWS)

/** The master's side of the cable: it starts its slaves from its stored configuration, and supervises them. */
export class MasterNodes implements Station {
  /** Hot swap and commands to one node came with firmware 2.0. */
  hasOldFirmware = false
  isExchanging = false
  private readonly slaves = new Map<number, Slave>()
  private reply?: { nodeId: number; message: SdoMessage }
  private beatAtMs = -Infinity
  private guardedAtMs = -Infinity
  private isResetting = false

  constructor(
    private readonly bus: SimulatedBus,
    private readonly network: Network,
    private readonly onFrame: (frame: CanFrame) => void,
  ) {}

  /** Every node boots, and so shows itself. With no `reset`, each gets the one that its settings name. */
  restart(reset?: 'reset' | 'reset-communication'): void {
    this.slaves.clear()
    for (const planned of this.network.nodes)
      this.slaves.set(planned.id, { planned, view: 'missing', hasError: false, heardAtMs: 0, isDue: false })
    this.isExchanging = true
    this.reset(reset ?? 'reset-communication', ALL_NODES)
    for (const slave of this.slaves.values()) this.bringUp(slave, reset === undefined)
  }

  /** The byte of %SW20 to %SW27. By the guide's note, a missing slave is 13, or 0 when all are missing. */
  byteOf(nodeId: number): number {
    const { view = 'unseen', hasError = false } = this.slaves.get(nodeId) ?? {}
    if (view !== 'missing') return NODE_CODES[view] + Number(hasError)
    return [...this.slaves.values()].some((slave) => slave.view !== 'missing') ? NODE_CODES.missing + 1 : 0
  }

  isOperational(nodeId: number): boolean {
    return this.slaves.get(nodeId)?.view === 'operational'
  }

  /** Gives whether the master took the command. */
  command(command: 'start' | 'pre-operational' | 'reset' | 'reset-communication', nodeId: number): boolean {
    const one = this.slaves.get(nodeId)
    if (nodeId !== ALL_NODES && (this.hasOldFirmware || !one?.planned)) return false
    if (command === 'reset' || command === 'reset-communication') {
      if (!one) this.restart(command)
      else {
        this.reset(command, nodeId)
        this.bringUp(one, false)
      }
      return true
    }
    if (!one) this.isExchanging = command === 'start'
    for (const [id, slave] of this.slaves) {
      if ((one && slave !== one) || !CONFIGURED.includes(slave.view)) continue
      slave.view = command === 'start' ? 'operational' : 'pre-operational'
      this.send(nmtFrame(command, id))
    }
    return true
  }

  /** Expedited only. Undefined where nothing answers. */
  read(nodeId: number, address: ObjectAddress): Uint8Array | 'failed' | undefined {
    const reply = this.ask(nodeId, { kind: 'upload', ...address })
    if (reply?.kind !== 'uploaded') return reply && 'failed'
    if (!reply.data) this.ask(nodeId, { kind: 'abort', ...address, code: ABORT.outOfMemory })
    return reply.data ?? 'failed'
  }

  write(nodeId: number, address: ObjectAddress, value: Uint8Array): 'done' | 'failed' | undefined {
    const reply = this.ask(nodeId, { kind: 'download', ...openingFor(address, value) })
    return reply && (reply.kind === 'downloaded' ? 'done' : 'failed')
  }

  noteSilence(nodeId: number): void {
    const slave = this.slaves.get(nodeId)
    if (slave?.planned) slave.view = 'missing'
    else this.slaves.delete(nodeId)
  }

  hear(frame: CanFrame): void {
    const [report, emergency, answering] = [
      decodeState(frame),
      decodeEmergency(frame),
      nodeOf(frame, 'sdoReply'),
    ]
    const message = answering === undefined ? undefined : decodeSdo(frame.data, 'server')
    const troubled = emergency && this.slaves.get(emergency.nodeId)
    if (answering && message) this.reply = { nodeId: answering, message }
    else if (report) this.noteReport(report.nodeId, report.state)
    else if (troubled) troubled.hasError = emergency.code !== 0 || emergency.register !== 0
    else this.onFrame(frame)
  }

  step(): void {
    const { nowMs } = this.bus
    const { lifeTimeMs, nodes } = this.network
    if (
      nowMs - this.beatAtMs >= producerTimeMs(lifeTimeMs) &&
      nodes.some((node) => node.supervision === 'heartbeat')
    ) {
      this.beatAtMs = nowMs
      const state = this.isExchanging ? 'operational' : 'pre-operational'
      this.send(stateFrame({ nodeId: MASTER_NODE_ID, state, toggle: false }))
    }
    if (nowMs - this.guardedAtMs >= guardTimeMs(lifeTimeMs)) {
      this.guardedAtMs = nowMs
      for (const { id, supervision } of nodes) if (supervision === 'guarding') this.send(guardRequest(id))
    }
    for (const slave of this.slaves.values()) {
      const isWatched = slave.planned?.supervision !== 'none' && CONFIGURED.includes(slave.view)
      if (slave.isDue) this.bringUp(slave, true)
      else if (isWatched && nowMs - slave.heardAtMs > lifeTimeMs) slave.view = 'missing'
    }
  }

  send(frame: CanFrame): void {
    this.bus.send(this, frame)
  }

  private noteReport(nodeId: number, state: NmtState): void {
    const slave = this.slaves.get(nodeId) ?? {
      view: 'unexpected',
      hasError: false,
      heardAtMs: 0,
      isDue: false,
    }
    this.slaves.set(nodeId, slave)
    slave.heardAtMs = this.bus.nowMs
    if (state === 'boot-up') slave.hasError = false
    if (this.isResetting || !slave.planned || slave.planned.supervision === 'none') return
    if (state === 'boot-up' || slave.view === 'missing') {
      slave.view = 'missing'
      slave.isDue = !this.hasOldFirmware
    } else if (CONFIGURED.includes(slave.view)) slave.view = VIEWS[state] ?? slave.view
  }

  private bringUp(slave: Slave, resets: boolean): void {
    const { planned } = slave
    if (!planned) return
    if (resets)
      this.reset(planned.settings.reset === 'communication' ? 'reset-communication' : 'reset', planned.id)
    slave.isDue = false
    slave.heardAtMs = this.bus.nowMs
    slave.view = this.configure(planned)
    if (slave.view === 'operational') this.send(nmtFrame('start', planned.id))
  }

  private configure(node: PlannedNode): MasterView {
    const number = (index: number, subIndex: number): number | null | undefined => {
      const value = this.read(node.id, { index, subIndex })
      return value === 'failed' ? null : value && numberOf(value)
    }
    const deviceType = number(DEVICE_TYPE, 0)
    if (deviceType === undefined) return 'missing'
    const [vendorId, productCode] = [number(IDENTITY, 1) ?? null, number(IDENTITY, 2) ?? null]
    const identity = { ...unknownIdentity(node.id), deviceType, vendorId, productCode }
    if (checkIdentity(identity, node).match === 'other-device') return 'wrong-device'
    for (const { index, subIndex, size, value } of this.storedWrites(node))
      if (this.write(node.id, { index, subIndex }, bytesOf(value, size)) !== 'done')
        return 'configuration-refused'
    return this.isExchanging ? 'operational' : 'pre-operational'
  }

  /** A PDO that is linked or changed is written whole, so that it wins over one that the node has stored. */
  private storedWrites(node: PlannedNode): SdoWrite[] {
    const { links, lifeTimeMs } = this.network
    const changed = mappingWrites(node).flatMap(({ index }) => pdoAt(index) ?? [])
    const places = [...changed, ...links.filter(({ nodeId }) => nodeId === node.id)]
    const stored = node.pdos.filter((pdo) => places.some((place) => isSamePdo(place, pdo)))
    return [
      ...stored.flatMap((pdo) => pdoWrites(pdo, node.dictionary)),
      ...supervisionWrites(node, lifeTimeMs),
    ]
  }

  private reset(command: 'reset' | 'reset-communication', nodeId: number): void {
    this.isResetting = true
    this.send(nmtFrame(command, nodeId))
    this.isResetting = false
  }

  private ask(nodeId: number, request: SdoMessage): SdoMessage | undefined {
    this.reply = undefined
    this.send(frameOf(FUNCTION.sdoRequest + nodeId, encodeSdo(request)))
    return this.replyFrom(nodeId)
  }

  private replyFrom(nodeId: number): SdoMessage | undefined {
    return this.reply?.nodeId === nodeId ? this.reply.message : undefined
  }
}
