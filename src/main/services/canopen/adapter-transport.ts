import type { BusStatus, LiveValue, Reach } from '@shared/canopen/bring-up'
import { numberOf } from '@shared/canopen/protocol/bytes'
import type { FrameContext } from '@shared/canopen/protocol/describe-frame'
import { DEVICE_TYPE, profileIn, profileOf } from '@shared/canopen/protocol/device'
import { decodeState, type NmtState } from '@shared/canopen/protocol/error-control'
import { type CanFrame, MAX_NODE_ID } from '@shared/canopen/protocol/frame'
import {
  ALL_NODES,
  NMT_COMMAND_NAMES,
  type NmtCommand,
  nmtFrame,
  STATE_AFTER,
} from '@shared/canopen/protocol/nmt'
import { FerruleError, type Problem } from '@shared/problem'
import type { CanBus } from '../../can/bus'
import { Monitor } from '../../can/monitor'
import { NodeTracker } from '../../can/node-tracker'
import { OtherMaster } from '../../can/other-master'
import { MAX_OBJECT_BYTES, SdoClient } from '../../can/sdo-client'
import type { SdoTarget } from '../../can/sdo-failures'
import { pauseFor } from '../../system/deadline'
import { AdapterNodes } from './adapter-nodes'
import { AdapterValues, frameKey } from './adapter-values'
import { type Job, type Plan, requireWanted, type Transport } from './transport'

const REACH: Reach = {
  transport: 'adapter',
  highestNodeId: MAX_NODE_ID,
  maxObjectBytes: MAX_OBJECT_BYTES,
  nmtCommands: NMT_COMMAND_NAMES,
  hearsFrames: true,
  notes: [
    'The adapter reaches nodes 1 to 127 and objects of any type, and hears every frame.',
    'It does not reach the controller: %IWC and %QWC in Watch need the controller’s own link.',
    'Ferrule sends no PDO, SYNC or heartbeat of its own.',
  ],
}
const BOOT_WAIT_MS = 3000
/** A request and its reply with their stuff bits, on the bus; and a request's 22 characters, on the port. */
const BITS_PER_PROBE = { bus: 270, port: 220 }
const SHORTEST_PAUSE_MS = 3
/** CiA 302 is for managers, and 405 for PLCs. */
const MASTER_PROFILES = [302, 405]

/** The bus itself, through an SLCAN adapter. */
export class AdapterTransport implements Transport {
  readonly reach = REACH
  readonly device: string
  readonly monitor = new Monitor(() => this.context())
  readonly tracker = new NodeTracker()
  readonly nodes: AdapterNodes
  private readonly sdo: SdoClient
  private readonly otherMaster = new OtherMaster()
  private readonly live: AdapterValues
  private readonly profiles = new Map<number, number>()

  constructor(
    readonly bus: CanBus,
    private readonly plan: Plan,
    private readonly isArmed: () => boolean,
  ) {
    this.device = `slcan:${bus.link.path}`
    this.sdo = new SdoClient(bus)
    this.nodes = new AdapterNodes(bus, this.sdo, this.tracker)
    this.live = new AdapterValues(plan, this.tracker, bus.link.isPassive ? undefined : this.sdo)
    bus.listeners.add((heard) => {
      this.monitor.add(heard)
      this.tracker.hear(heard)
      this.otherMaster.hear(heard)
      this.live.hear(heard)
    })
  }

  get hasMaster(): boolean {
    return this.otherMaster.warning !== undefined
  }

  get warnings(): Problem[] {
    const { warning } = this.otherMaster
    return warning ? [warning] : []
  }

  requireArmed(): void {
    this.bus.requireJoined()
    if (!this.isArmed())
      throw new FerruleError('not-armed', 'The adapter is read-only.', 'Arm writing first.')
  }

  upload(target: SdoTarget): Promise<Uint8Array> {
    return this.sdo.upload(target)
  }

  download(target: SdoTarget, value: Uint8Array): Promise<void> {
    return this.sdo.download(target, value)
  }

  async nmt(command: NmtCommand, nodeId: number): Promise<boolean> {
    const ids = nodeId === ALL_NODES ? this.presentIds() : [nodeId]
    const wanted = STATE_AFTER[command]
    const hasBooted = (id: number) => (frame: CanFrame) => {
      const report = decodeState(frame)
      return (report?.nodeId === id && report.state === 'boot-up') || undefined
    }
    // Another master answers a change of state with SDOs of its own, so this comes first.
    if (wanted) await Promise.all(ids.map((id) => this.nodes.learnSupervision(id)))
    const boots = wanted ? [] : ids.map((id) => this.bus.expect(hasBooted(id), BOOT_WAIT_MS))
    this.bus.send(nmtFrame(command, nodeId))
    const signs = await Promise.all(wanted ? ids.map((id) => this.nodes.reaches(id, wanted)) : boots)
    return signs.length > 0 && signs.every(Boolean)
  }

  stateOf(nodeId: number): Promise<NmtState | undefined> {
    return this.nodes.freshState(nodeId)
  }

  /** Beside another master it sends nothing: a question could land in the middle of that master's start-up. */
  async status(): Promise<BusStatus> {
    this.bus.requireOpen()
    const planned = this.plan()?.nodes ?? []
    const known = [...planned.map(({ id }) => id), ...this.tracker.nodes.keys()]
    const ids = [...new Set(known)].filter((id) => !this.otherMaster.isAt(id)).sort((a, b) => a - b)
    if (!this.hasMaster && !this.bus.link.isPassive) for (const id of ids) this.nodes.probe(id)
    const nodes = ids.map((id) =>
      this.nodes.statusOf(id, planned.find((node) => node.id === id)?.name ?? null),
    )
    return { master: null, nodes, warnings: this.warnings }
  }

  async survey(): Promise<BusStatus> {
    if (this.bus.link.isPassive) return this.status()
    const { ids, warnings } = await this.findNodes({})
    const planned = (this.plan()?.nodes ?? []).map(({ id }) => id)
    await Promise.all([...new Set([...ids, ...planned])].map((id) => this.nodes.freshState(id)))
    return { ...(await this.status()), warnings }
  }

  /** Asks every id for its device type, at a pace that leaves the bus half free. Any reply counts, an abort too. */
  async findNodes(job: Job): Promise<{ ids: number[]; warnings: Problem[] }> {
    this.bus.requireJoined()
    const { bitRate, baud } = this.bus.link
    const pauseMs = Math.max(
      SHORTEST_PAUSE_MS,
      (2000 * BITS_PER_PROBE.bus) / bitRate,
      (1500 * BITS_PER_PROBE.port) / baud,
    )
    const startMs = Date.now()
    const probes: Promise<unknown>[] = []
    for (let nodeId = 1; nodeId <= MAX_NODE_ID; nodeId++) {
      requireWanted(job)
      job.onProgress?.({ text: `Asking node ${nodeId}`, done: nodeId - 1, total: MAX_NODE_ID })
      probes.push(this.learnProfile(nodeId).catch(() => {}))
      await pauseFor(pauseMs)
    }
    await Promise.all(probes)
    this.bus.requireOpen()
    const ids = [...this.tracker.nodes]
      .filter(
        ([id, node]) => node.heardAtMs >= startMs - this.bus.link.listenMs && !this.otherMaster.isAt(id),
      )
      .map(([id]) => id)
    return {
      ids: ids.sort((a, b) => a - b),
      warnings: ids.length > 0 ? this.warnings : [...this.warnings, this.noNodes()],
    }
  }

  async values(): Promise<LiveValue[]> {
    return this.live.values((await this.status()).nodes)
  }

  profileOf(nodeId: number): number | undefined {
    const planned = this.plan()?.nodes.find(({ id }) => id === nodeId)
    return this.profiles.get(nodeId) ?? (planned && profileIn(planned.dictionary))
  }

  close(): Promise<void> {
    this.nodes.stopGuarding()
    return this.bus.close()
  }

  private async learnProfile(nodeId: number): Promise<void> {
    const profile = profileOf(numberOf(await this.sdo.upload({ nodeId, index: DEVICE_TYPE, subIndex: 0 }, 1)))
    this.profiles.set(nodeId, profile)
    if (!MASTER_PROFILES.includes(profile)) this.otherMaster.noteSlave(nodeId)
  }

  private presentIds(): number[] {
    const ids = [...this.tracker.nodes.keys()]
    return ids.filter((id) => this.nodes.statusOf(id, null).isPresent && !this.otherMaster.isAt(id))
  }

  private context(): FrameContext {
    const layouts = this.live.layouts()
    const nodes = this.plan()?.nodes ?? []
    return {
      pdoOn: (frame) => layouts.get(frameKey(frame)),
      dictionaryOf: (nodeId) => nodes.find(({ id }) => id === nodeId)?.dictionary,
      profileOf: (nodeId) => this.profileOf(nodeId),
    }
  }

  private noNodes(): Problem {
    const { link, hasAnswered, heardCount } = this.bus
    if (!hasAnswered && heardCount === 0) {
      const title = `Nothing on ${link.path} answered, neither an adapter nor a node.`
      return {
        code: 'no-nodes',
        title,
        remedy: 'Check that this is the adapter’s port, then the bit rate and the cable.',
      }
    }
    return {
      code: 'no-nodes',
      title: `No node answered at ${link.bitRate / 1000} kbit/s.`,
      remedy: 'Check the bit rate, the nodes’ power, CAN_H and CAN_L, and the 120 Ω resistor at each end.',
    }
  }
}
