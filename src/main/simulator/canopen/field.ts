import type { BenchNode, CanopenBench } from '@shared/canopen/bring-up'
import { rangeOf } from '@shared/canopen/data-types'
import {
  type Entry,
  formatObject,
  isWritable,
  keyOf,
  type ObjectAddress,
  titleOf,
} from '@shared/canopen/dictionary'
import type { Network, PlannedNode } from '@shared/canopen/plan/network'
import type { Layout } from '@shared/canopen/plan/settings'
import { profileIn } from '@shared/canopen/protocol/device'
import { emergencyName } from '@shared/canopen/protocol/emergency'
import { describedIdentity } from '@shared/canopen/protocol/identity'
import { DEFAULT_BIT_RATE } from '@shared/link/adapter-link'
import { UsageError } from '@shared/problem'
import { SimulatedBus, type Station } from './bus'
import type { MasterNodes } from './master-nodes'
import { SimulatedNode } from './node'
import { COMMUNICATION_END } from './object-memory'

interface Fitted {
  node: SimulatedNode
  name: string
  /** Tells one kind of device from another. */
  kind: string
}

const GENERAL_FAULTS = [0x1000, 0x5000]
const MAX_INPUT = 2 ** 32

/** What is on the simulated cable, and a person's hands on it. */
export class CanopenField {
  readonly bus = new SimulatedBus(DEFAULT_BIT_RATE)
  /** As whoever downloaded the configuration knows it. */
  configured?: Layout
  private readonly fitted = new Map<number, Fitted>()
  private master?: MasterNodes

  /** Puts the plan's devices on the cable. One that is already there keeps its state and what it has stored. */
  fit({ nodes, bitRateKbit }: Network): void {
    this.bus.bitRate = 1000 * bitRateKbit
    for (const [id, { node, kind }] of this.fitted) {
      if (nodes.some((planned) => planned.id === id && kindOf(planned) === kind)) continue
      this.bus.stations.delete(node)
      this.fitted.delete(id)
    }
    for (const planned of nodes) {
      const identity = ([1, 2, 3] as const).map((subIndex) => describedIdentity(planned, subIndex)[0] ?? 0)
      const node =
        this.fitted.get(planned.id)?.node ?? new SimulatedNode(this.bus, planned.dictionary, identity)
      this.fitted.set(planned.id, { node, name: planned.name, kind: kindOf(planned) })
    }
  }

  /** A download gives the same module a new configuration. */
  seat(master: MasterNodes): void {
    const before = this.master
    if (before) this.bus.stations.delete(before)
    master.hasOldFirmware = before?.hasOldFirmware ?? false
    this.master = master
    this.bus.stations.add(master)
    this.plugMaster(this.isPlugged(before))
  }

  get state(): CanopenBench {
    const nodes = [...this.fitted.values()].map((fitted) => this.describe(fitted)).sort((a, b) => a.id - b.id)
    return {
      nodes,
      isMasterPlugged: this.isPlugged(this.master),
      hasOldFirmware: this.master?.hasOldFirmware ?? false,
    }
  }

  plug(nodeId: number, isPlugged: boolean): void {
    this.setPlug(this.nodeAt(nodeId), isPlugged)
  }

  /** Without it, an adapter has the nodes to itself. */
  plugMaster(isPlugged: boolean): void {
    if (this.master) this.setPlug(this.master, isPlugged)
  }

  setOldFirmware(isOld: boolean): void {
    if (this.master) this.master.hasOldFirmware = isOld
  }

  /** With 0, its cause goes away. A drive stays in Fault until it is reset. */
  raiseEmergency(nodeId: number, code: number): void {
    this.nodeAt(nodeId).errors.set('bench', code)
  }

  /** Holds an input at a value. With none, it lets go. */
  setInput(nodeId: number, address: ObjectAddress, value: number | undefined): void {
    const node = this.nodeAt(nodeId)
    const entry = node.memory.dictionary.find(address.index, address.subIndex)
    if (!entry || !isInput(node, entry))
      throw new UsageError(
        `${formatObject(address)} is not an input of node ${nodeId}.`,
        'Choose one that its TPDOs carry.',
      )
    node.hold(address, value)
  }

  private describe({ node, name }: Fitted): BenchNode {
    const { memory, behaviour, errors, pdos } = node
    const profile = profileIn(memory.dictionary)
    const carried = new Map(pdos.transmitted.map((entry) => [keyOf(entry), entry]))
    return {
      id: node.id,
      name,
      isPlugged: this.isPlugged(node),
      emergency: errors.codeFrom('bench'),
      emergencies: (behaviour?.faults ?? GENERAL_FAULTS).map((code) => ({
        code,
        name: emergencyName(code, profile),
      })),
      inputs: [...carried.values()]
        .filter((entry) => isInput(node, entry))
        .map((entry) => {
          const { index, subIndex, dataType } = entry
          const { min = -MAX_INPUT, max = MAX_INPUT } = rangeOf(dataType) ?? {}
          const limits = { min: Math.max(-MAX_INPUT, Number(min)), max: Math.min(MAX_INPUT, Number(max)) }
          const isHeld = node.isHeld(index, subIndex)
          return {
            index,
            subIndex,
            name: titleOf(entry),
            value: memory.number(index, subIndex),
            isHeld,
            ...limits,
          }
        }),
    }
  }

  private isPlugged(station: Station | undefined): boolean {
    return !station || !this.bus.unplugged.has(station)
  }

  private setPlug(station: Station, isPlugged: boolean): void {
    if (isPlugged) this.bus.unplugged.delete(station)
    else this.bus.unplugged.add(station)
  }

  private nodeAt(nodeId: number): SimulatedNode {
    const node = this.fitted.get(nodeId)?.node
    if (node) return node
    throw new UsageError(`The simulated bus has no node ${nodeId}.`, 'Add it to the network first.')
  }
}

function kindOf({ settings }: PlannedNode): string {
  return `${settings.description} ${settings.modules}`
}

function isInput({ behaviour }: SimulatedNode, entry: Entry): boolean {
  const isFromField = !isWritable(entry) || entry.access === 'rwr'
  return isFromField && entry.index >= COMMUNICATION_END && !behaviour?.owns.includes(entry.index)
}
