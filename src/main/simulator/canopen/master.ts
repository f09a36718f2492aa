import { bytesOf } from '@shared/canopen/data-types'
import { bitsIn, isInUse, PDO_BITS } from '@shared/canopen/pdo'
import { layoutOf } from '@shared/canopen/plan/layout'
import type { Link, LinkedValue } from '@shared/canopen/plan/links'
import { type Network, resolveNetwork } from '@shared/canopen/plan/network'
import { MAX_NODES } from '@shared/canopen/plan/settings'
import { isSameBytes, readBits, writeBits } from '@shared/canopen/protocol/bytes'
import { type CanCommand, DATA_WORD, dataWordsOf, decodeCanCommand } from '@shared/canopen/protocol/can-cmd'
import { type CanFrame, isOn, pdoFrame } from '@shared/canopen/protocol/frame'
import { MASTER_STATUS, NODE_WORDS } from '@shared/canopen/protocol/twido-master'
import type { Access } from '@shared/il/run/access'
import { SYSTEM_WORDS } from '@shared/il/run/store'
import { variable } from '@shared/il/variable'
import type { BusMaster, MasterSite } from '../bus-master'
import { CanopenField } from './field'
import { MasterNodes } from './master-nodes'

interface Running {
  words: Int16Array
  command: CanCommand | undefined
  scansLeft: number
  /** Set once a node has failed to answer. */
  givesUpAtMs?: number
}

/** The guide: a result is there at the end of the scan that follows its instruction. */
const SCANS_TO_RESULT = 2
/** The simulator's own figure: the guide gives none. */
const SDO_TIMEOUT_MS = 500

/** A TWDNCO1M, or an Extreme's own master, as the program meets it: %IWC, %QWC, its system words and CAN_CMD. */
export class CanopenMaster implements BusMaster {
  readonly field: CanopenField
  private readonly network: Network
  private readonly nodes: MasterNodes
  private readonly sent = new Map<Link, Uint8Array>()
  /** Memory is laid out afresh by a download. */
  private readonly accesses = new Map<LinkedValue, Access[]>()
  private running?: Running
  private hasFailed = false
  private isStarting = true

  constructor(private readonly site: MasterSite) {
    const { project, controller, previous } = site
    this.network = resolveNetwork(project, controller)
    this.field = previous instanceof CanopenMaster ? previous.field : new CanopenField()
    this.nodes = new MasterNodes(this.field.bus, this.network, (frame) => this.receive(frame))
    this.field.fit(this.network)
    this.field.seat(this.nodes)
    this.field.configured = layoutOf(this.network)
  }

  restart(): void {
    this.running = undefined
    this.hasFailed = false
    this.isStarting = true
    this.accesses.clear()
    this.sent.clear()
    this.showStatus()
  }

  exchange(): void {
    if (this.isStarting) this.nodes.restart()
    this.isStarting = false
    for (const link of this.network.links) if (link.direction === 'rpdo') this.transmit(link)
    if (this.running) this.advance(this.running)
    this.field.bus.advanceTo(this.site.machine.nowMs)
    this.showStatus()
  }

  /** One that comes while another is in progress is lost. */
  command(words: Int16Array): void {
    if (this.running) return
    this.running = { words, command: decodeCanCommand(words), scansLeft: SCANS_TO_RESULT }
    this.hasFailed = false
    this.showStatus()
  }

  private advance(running: Running): void {
    const { nowMs } = this.site.machine
    const { command, givesUpAtMs } = running
    if (--running.scansLeft > 0 || nowMs < (givesUpAtMs ?? 0)) return
    const outcome = !command || givesUpAtMs !== undefined ? 'failed' : this.carryOut(command, running.words)
    if (command && givesUpAtMs !== undefined) this.nodes.noteSilence(command.nodeId)
    if (outcome === undefined) running.givesUpAtMs = nowMs + SDO_TIMEOUT_MS
    else {
      this.hasFailed = outcome === 'failed'
      this.running = undefined
    }
  }

  /** Undefined where the node does not answer. */
  private carryOut(command: CanCommand, words: Int16Array): 'done' | 'failed' | undefined {
    const { nodeId } = command
    if (command.kind === 'nmt') {
      this.sent.clear()
      return this.nodes.command(command.command, nodeId) ? 'done' : 'failed'
    }
    if (nodeId < 1 || nodeId > MAX_NODES) return 'failed'
    const address = { index: command.index, subIndex: command.subIndex }
    if (command.kind === 'write') return this.nodes.write(nodeId, address, command.data)
    const value = this.nodes.read(nodeId, address)
    if (!(value instanceof Uint8Array)) return value
    if (value.length !== command.size) return 'failed'
    words.set(dataWordsOf(value), DATA_WORD)
    return 'done'
  }

  /** On a change, and once whenever its node becomes operational. Outside RUN the outputs are 0. */
  private transmit(link: Link): void {
    const { pdo, nodeId, values } = link
    if (!pdo || !isInUse(pdo) || !this.nodes.isOperational(nodeId)) {
      this.sent.delete(link)
      return
    }
    const data = new Uint8Array(Math.ceil(Math.min(PDO_BITS, bitsIn(pdo.mapping)) / 8))
    for (const value of this.site.machine.drivesOutputs ? values : []) {
      const [low, high = 0] = this.accessTo(value).map((word) => word.get() & 0xffff)
      writeBits(
        data,
        value.bitOffset,
        value.object.bits,
        bytesOf(low + 0x1_0000 * high, Math.ceil(value.object.bits / 8)),
      )
    }
    const last = this.sent.get(link)
    if (last && isSameBytes(last, data)) return
    this.sent.set(link, data)
    this.nodes.send(pdoFrame(pdo.cobId, data))
  }

  private receive(frame: CanFrame): void {
    if (frame.isRemote) return
    for (const { direction, pdo, values } of this.network.links) {
      if (
        direction !== 'tpdo' ||
        !pdo ||
        !isOn(pdo.cobId, frame) ||
        8 * frame.data.length < bitsIn(pdo.mapping)
      )
        continue
      for (const value of values) {
        const words = dataWordsOf(readBits(frame.data, value.bitOffset, value.object.bits))
        for (const [at, word] of this.accessTo(value).entries()) word.set((words[at] << 16) >> 16)
      }
    }
  }

  private accessTo(value: LinkedValue): Access[] {
    const accesses =
      this.accesses.get(value) ?? value.words.map((name) => this.site.machine.access(variable(name)))
    this.accesses.set(value, accesses)
    return accesses
  }

  private showStatus(): void {
    const { machine, master } = this.site
    const { cells } = machine.store
    const { nodes, isStarting } = this
    cells[SYSTEM_WORDS + master.statusWord] =
      MASTER_STATUS.configured |
      (isStarting ? MASTER_STATUS.initialising : nodes.isExchanging ? MASTER_STATUS.exchanging : 0) |
      (this.running ? 0 : MASTER_STATUS.commandComplete) |
      (this.hasFailed ? MASTER_STATUS.commandFailed : 0)
    for (let word = 0; word < NODE_WORDS.count && !isStarting; word++)
      cells[SYSTEM_WORDS + NODE_WORDS.first + word] =
        nodes.byteOf(2 * word + 1) | (nodes.byteOf(2 * word + 2) << 8)
  }
}

export function canopenMaster(site: MasterSite): BusMaster {
  return new CanopenMaster(site)
}
