import { MASTER_BIT } from '@shared/agent/bus-layout'
import type { CableAction, CableState } from '@shared/api/asi'
import { addressAt, BLANK, bankOf, LAST_NUMBER, numberOf, type SlaveAddress } from '@shared/asi/address'
import { channelsOf } from '@shared/asi/buses'
import { B_OFFSET, CODE, FLAGS, type Flags, LISTS, WORDS_PER_LIST } from '@shared/asi/commands'
import { fullParameter } from '@shared/asi/profile'
import { type BusPlan, EMPTY_BUS, type Slave } from '@shared/asi/settings'
import type { Access } from '@shared/il/run/access'
import { SYSTEM_WORDS } from '@shared/il/run/store'
import { isInput } from '@shared/il/variable'
import type { BusMaster, MasterSite } from '../bus-master'
import { Cable, type Device } from './cable'

/** The simulator's own figure for how long a blank slave waits for its address. */
const ADDRESSING_MS = 1000

interface Channel {
  number: number
  isInput: boolean
  image: Access
  /** An input is written only when it changes, so that `ferrule run --set` can stand in for its slave. */
  last?: number
}

interface Projected extends Slave {
  channels: Channel[]
}

/** A TWDNOI10M3 in protected mode, as the guide's chapter describes it. */
export class AsiMaster implements BusMaster {
  private readonly cable: Cable
  private readonly plan: BusPlan
  private readonly projected: Map<SlaveAddress, Projected>
  private parameters = new Map<SlaveAddress, number>()
  private detected: Device[] = []
  private active = new Map<SlaveAddress, Device>()
  private isOffline = false
  private isExchanging = true
  private blankSinceMs?: number
  private pending?: { words: Int16Array; request: number[]; scans: number }
  private hasFailed = false

  constructor(private readonly site: MasterSite) {
    const { controller, master, machine, previous } = site
    this.plan = controller.asi?.[master.position] ?? EMPTY_BUS
    this.cable =
      previous instanceof AsiMaster
        ? previous.cable
        : new Cable(controller.simulation?.asi?.[master.position] ?? this.plan.slaves)
    const channelsFor = (slave: Slave): Channel[] =>
      channelsOf(master.position, slave).map((each) => ({
        number: each.number,
        isInput: isInput(each),
        image: machine.access(each),
      }))
    this.projected = new Map(
      this.plan.slaves.map((slave) => [slave.address, { ...slave, channels: channelsFor(slave) }]),
    )
  }

  restart(): void {
    this.parameters = new Map(this.plan.slaves.map(({ address, parameter }) => [address, parameter]))
    this.isOffline = this.plan.startsOffline
    this.isExchanging = true
    this.pending = undefined
    this.hasFailed = false
    this.exchange()
  }

  /** One that comes while another is in progress is lost, and sets the error bit. */
  command(words: Int16Array): void {
    this.hasFailed = this.pending !== undefined
    this.pending ??= { words, request: [words[0], words[1] & 0xffff], scans: 0 }
    this.showStatus()
  }

  exchange(): void {
    this.poll()
    this.addressBlank()
    this.moveData()
    const { pending } = this
    // The first exchange ends the command's own scan.
    if (pending && ++pending.scans > 1) {
      const result = this.carryOut(pending.request)
      if (result !== undefined) pending.words[1] = result
      this.hasFailed = result === undefined
      this.pending = undefined
    }
    this.showStatus()
  }

  describe(): CableState {
    const devices = this.cable.devices.map(({ pluggedAtMs: _, ...device }) => structuredClone(device))
    return { hasSupply: this.cable.hasSupply, devices }
  }

  operate(action: CableAction): void {
    if (action.kind === 'refit') this.cable.refit(this.plan.slaves)
    else this.cable.operate(action, this.site.machine.nowMs)
  }

  private poll(): void {
    this.detected = this.isOffline ? [] : this.cable.answering(this.site.machine.nowMs)
    const expected = this.detected.filter(
      ({ address, profile }) => address !== BLANK && this.projected.get(address)?.profile === profile,
    )
    this.active = new Map(expected.map((device) => [device.address, device]))
  }

  private addressBlank(): void {
    const blank = this.detected.find(({ address }) => address === BLANK)
    const { nowMs } = this.site.machine
    if (!blank || !this.flags().autoAddressingAvailable || this.missing()[0].profile !== blank.profile) {
      this.blankSinceMs = undefined
      return
    }
    this.blankSinceMs ??= nowMs
    if (nowMs - this.blankSinceMs < ADDRESSING_MS) return
    blank.address = this.missing()[0].address
    this.poll()
  }

  private moveData(): void {
    for (const device of this.cable.devices)
      if (this.active.get(device.address) !== device) device.outputs.fill(0)
    if (!this.isExchanging) return
    const { drivesOutputs } = this.site.machine
    for (const { address, channels } of this.projected.values()) {
      const device = this.active.get(address)
      for (const channel of channels) {
        const value = device?.inputs[channel.number] ?? 0
        if (!channel.isInput && device)
          device.outputs[channel.number] = drivesOutputs ? channel.image.get() : 0
        if (channel.isInput && value !== channel.last) channel.image.set(value)
        channel.last = value
      }
    }
  }

  /** The second word as the command leaves it, or undefined for an error. */
  private carryOut([code, argument]: number[]): number | undefined {
    if (code === CODE.offline || code === CODE.dataExchange) {
      if (argument > 1) return undefined
      if (code === CODE.offline) this.isOffline = argument === 1
      else this.isExchanging = argument === 1
      this.poll()
      return argument
    }
    if (code >= CODE.active && code < CODE.status) return this.listWord(code - CODE.active)
    if (code === CODE.status) {
      const flags = this.flags()
      return FLAGS.reduce((word, name, bit) => word | (Number(flags[name]) << bit), 0)
    }
    return code === CODE.writeParameter || code === CODE.readParameter
      ? this.parameter(code, argument)
      : undefined
  }

  private listWord(index: number): number {
    const active = [...this.active.values()]
    const lists = {
      active,
      detected: this.detected,
      faulty: active.filter(({ peripheralFault }) => peripheralFault),
    }
    const quarterOf = (address: SlaveAddress): number =>
      (bankOf(address) === 'B' ? 2 : 0) + (numberOf(address) >> 4)
    return lists[LISTS[Math.floor(index / WORDS_PER_LIST)]]
      .filter(({ address }) => quarterOf(address) === index % WORDS_PER_LIST)
      .reduce((word, { address }) => word | (1 << (numberOf(address) & 15)), 0)
  }

  private parameter(code: number, argument: number): number | undefined {
    const [slave, value] = [argument >> 8, argument & 0xff]
    const number = slave >= B_OFFSET ? slave - B_OFFSET : slave
    const device =
      number <= LAST_NUMBER ? this.active.get(addressAt(number, slave >= B_OFFSET ? 'B' : 'A')) : undefined
    if (!device || value > 0xf) return undefined
    if (code === CODE.writeParameter)
      this.parameters.set(device.address, value & fullParameter(device.profile))
    return (slave << 8) | (this.parameters.get(device.address) ?? 0)
  }

  private missing(): Slave[] {
    const detected = new Set(this.detected.map(({ address }) => address))
    return this.plan.slaves.filter(({ address }) => !detected.has(address))
  }

  private flags(): Flags {
    const { isOffline, cable, detected, active } = this
    const isUp = cable.hasSupply && !isOffline
    const slaveAtZero = detected.some(({ address }) => address === BLANK)
    const hasStray = detected.length - Number(slaveAtZero) > active.size
    const autoAddressingActive = this.plan.autoAddressing && !hasStray
    return {
      configurationOk: isUp && !hasStray && active.size === this.projected.size,
      slaveAtZero,
      autoAddressingActive,
      autoAddressingAvailable: isUp && autoAddressingActive && active.size === this.projected.size - 1,
      configurationMode: false,
      normalOperation: isUp,
      powerFail: !cable.hasSupply,
      offlineReady: !isUp,
      peripheryOk: ![...active.values()].some(({ peripheralFault }) => peripheralFault),
      dataExchange: this.isExchanging,
      offline: isOffline,
      normalMode: true,
      masterUnreachable: false,
    }
  }

  private showStatus(): void {
    const bits: Record<keyof typeof MASTER_BIT, boolean> = {
      configurationOk: this.flags().configurationOk,
      exchanging: this.isExchanging,
      offline: this.isOffline,
      finished: !this.pending,
      failed: this.hasFailed,
    }
    const { machine, master } = this.site
    machine.store.cells[SYSTEM_WORDS + master.statusWord] = Object.entries(MASTER_BIT).reduce(
      (word, [name, bit]) => word | (Number(bits[name as keyof typeof MASTER_BIT]) << bit),
      0,
    )
  }
}
