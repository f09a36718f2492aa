import { type Dictionary, type Entry, keyOf, type ObjectAddress } from '@shared/canopen/dictionary'
import { isEnabled, pdoAt } from '@shared/canopen/pdo'
import { ABORT } from '@shared/canopen/protocol/abort-codes'
import { numberOf } from '@shared/canopen/protocol/bytes'
import { IDENTITY, IO_PROFILE, profileIn, RESTORE, SIGNATURES, STORE } from '@shared/canopen/protocol/device'
import { DRIVE_PROFILE } from '@shared/canopen/protocol/drive-state'
import {
  ERROR_HISTORY,
  emergencyFrame,
  LIFE_GUARD_ERROR,
  PDO_LENGTH_ERROR,
} from '@shared/canopen/protocol/emergency'
import { type NmtState, stateFrame } from '@shared/canopen/protocol/error-control'
import { type CanFrame, FUNCTION, frameOf, nodeOf } from '@shared/canopen/protocol/frame'
import { ALL_NODES, decodeNmt, type NmtCommand, STATE_AFTER } from '@shared/canopen/protocol/nmt'
import type { Behaviour, Device } from './behaviour'
import type { SimulatedBus, Station } from './bus'
import { Drive } from './drive'
import { IoModule } from './io-module'
import { NodeErrors } from './node-errors'
import { NodePdos } from './node-pdos'
import { NodeSupervision } from './node-supervision'
import { type AbortCode, COMMUNICATION_END, ObjectMemory, sizeOfEntry } from './object-memory'
import { pdoRefusal } from './pdo-rules'
import { SdoServer } from './sdo-server'

const EMERGENCY_COB_ID = 0x1014
const BEHAVIOURS: Record<number, (new (device: Device) => Behaviour) | undefined> = {
  [IO_PROFILE]: IoModule,
  [DRIVE_PROFILE]: Drive,
}
/** What each sub-index of 1010h and 1011h covers. Any other covers the maker's own objects. */
const STORED_PARTS: Record<number, ((index: number) => boolean) | undefined> = {
  1: () => true,
  2: (index) => index < COMMUNICATION_END,
  3: (index) => index >= 0x6000,
}
const isMakers = (index: number): boolean => index >= COMMUNICATION_END && index < 0x6000

/** A CANopen slave, made from any object dictionary. Frames and the bench's hands are the only ways in. */
export class SimulatedNode implements Station, Device {
  readonly id: number
  readonly memory: ObjectMemory
  readonly errors: NodeErrors
  readonly pdos: NodePdos
  state: NmtState = 'boot-up'
  behaviour?: Behaviour
  /** The inputs that a hand holds, by `keyOf`. They are outside the device, so a reset leaves them. */
  private readonly held = new Map<number, number>()
  private readonly supervision: NodeSupervision
  private readonly sdo = new SdoServer({
    read: (address) => this.read(address),
    sizeFor: (address) => {
      const entry = this.memory.entryFor(address, 'write')
      return typeof entry === 'number' ? entry : { size: sizeOfEntry(entry) }
    },
    write: (address, value) => this.write(address, value),
  })

  /** `identity` is the vendor id, product code and revision, for a dictionary whose 1018h gives none. */
  constructor(
    private readonly bus: SimulatedBus,
    dictionary: Dictionary,
    identity: readonly number[] = [],
  ) {
    this.id = dictionary.nodeId
    const factory = identity.map(
      (value, at) => [keyOf({ index: IDENTITY, subIndex: at + 1 }), value] as const,
    )
    this.memory = new ObjectMemory(dictionary, new Map(factory))
    this.pdos = new NodePdos(this.memory, (frame) => this.send(frame))
    this.supervision = new NodeSupervision(this.memory, (toggle) => this.report(toggle))
    this.errors = new NodeErrors(this.memory, (emergency) => {
      if (this.state !== 'stopped' && isEnabled(this.memory.unsigned(EMERGENCY_COB_ID) ?? 0))
        this.send(emergencyFrame({ nodeId: this.id, detail: new Uint8Array(), ...emergency }))
    })
    bus.stations.add(this)
    this.obey('reset')
  }

  readonly isHeld = (index: number, subIndex: number): boolean => this.held.has(keyOf({ index, subIndex }))

  /** With no value, the hand lets go. */
  hold(address: ObjectAddress, value: number | undefined): void {
    if (value === undefined) this.held.delete(keyOf(address))
    else {
      this.held.set(keyOf(address), value)
      this.memory.set(address.index, address.subIndex, value)
    }
  }

  hear(frame: CanFrame): void {
    const { nowMs } = this.bus
    const nmt = decodeNmt(frame)
    if (nmt) {
      if (nmt.nodeId === this.id || nmt.nodeId === ALL_NODES) this.obey(nmt.command)
    } else if (nodeOf(frame, 'errorControl') !== undefined) {
      if (this.supervision.hear(frame, nowMs)) this.errors.set('watchdog', 0)
    } else if (nodeOf(frame, 'sdoRequest') === this.id) {
      const reply = this.state === 'stopped' || frame.isRemote ? undefined : this.sdo.answer(frame.data)
      if (reply) this.send(frameOf(FUNCTION.sdoReply + this.id, reply))
    } else if (this.state === 'operational') {
      const fate = this.pdos.hear(frame, nowMs)
      if (fate) this.errors.set('pdo', fate === 'short' ? PDO_LENGTH_ERROR : 0)
    }
  }

  step(): void {
    const { nowMs } = this.bus
    if (this.supervision.step(nowMs)) {
      this.errors.set('watchdog', LIFE_GUARD_ERROR)
      if (this.state === 'operational') this.state = 'pre-operational'
    }
    this.behaviour?.step(nowMs)
    if (this.state === 'operational') this.pdos.step(nowMs)
  }

  private obey(command: NmtCommand): void {
    const next = STATE_AFTER[command]
    if (next !== this.state) this.pdos.restart()
    if (next) {
      this.state = next
      return
    }
    this.memory.reset(command === 'reset' ? Infinity : COMMUNICATION_END)
    this.errors.forget()
    if (command === 'reset') {
      const Kind = BEHAVIOURS[profileIn(this.memory.dictionary)]
      this.behaviour = Kind && new Kind(this)
      this.behaviour?.step(0)
      for (const [key, value] of this.held) this.memory.set(key >> 8, key & 0xff, value)
    }
    this.supervision.restart(this.bus.nowMs)
    this.state = 'pre-operational'
    this.send(stateFrame({ nodeId: this.id, state: 'boot-up', toggle: false }))
  }

  private read(address: ObjectAddress): Uint8Array | AbortCode {
    const entry = this.memory.entryFor(address, 'read')
    if (typeof entry === 'number') return entry
    // It says that the device stores on command.
    return entry.index in SIGNATURES && entry.subIndex > 0
      ? Uint8Array.of(1, 0, 0, 0)
      : this.memory.bytes(entry)
  }

  private write(address: ObjectAddress, value: Uint8Array): AbortCode | undefined {
    const { memory } = this
    const entry = memory.entryFor(address, 'write')
    if (typeof entry === 'number') return entry
    const refusal = memory.refusalOf(entry, value) ?? pdoRefusal(memory, entry, numberOf(value))
    if (refusal) return refusal
    if (entry.index === STORE || entry.index === RESTORE) return this.command(entry, numberOf(value))
    if (entry.index === ERROR_HISTORY && numberOf(value) !== 0) return ABORT.badValue
    memory.put(entry, value)
    if (pdoAt(entry.index)) this.pdos.restart()
    return undefined
  }

  private command({ index, subIndex }: Entry, signature: number): AbortCode | undefined {
    if (signature !== SIGNATURES[index === STORE ? STORE : RESTORE]) return ABORT.notStored
    const covers = STORED_PARTS[subIndex] ?? isMakers
    if (index === STORE) this.memory.store(covers)
    else this.memory.restoreDefaults(covers)
    return undefined
  }

  private report(toggle: boolean): void {
    this.send(stateFrame({ nodeId: this.id, state: this.state, toggle }))
  }

  private send(frame: CanFrame): void {
    this.bus.send(this, frame)
  }
}
