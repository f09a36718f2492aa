import type { Entry } from '@shared/canopen/dictionary'
import {
  bitsIn,
  COB_ID,
  canIdOf,
  isInUse,
  PDO_BITS,
  type Pdo,
  type PdoPlace,
  pdoFrom,
  pdoPlacesOf,
} from '@shared/canopen/pdo'
import { isSameBytes, readBits, writeBits } from '@shared/canopen/protocol/bytes'
import { type CanFrame, FUNCTION, isOn, pdoFrame } from '@shared/canopen/protocol/frame'
import { type PlacedObject, placedObjects } from '@shared/canopen/protocol/pdo-values'
import type { ObjectMemory } from './object-memory'

interface Running {
  pdo: Pdo
  objects: (PlacedObject & { entry: Entry })[]
  size: number
  /** Of a TPDO: what it last sent, and when; and the memory's version that was last compared with that. */
  sent?: Uint8Array
  sentAtMs: number
  version: number
  syncs: number
}

const LAST_SYNCHRONOUS = 240
const FIRST_EVENT_DRIVEN = 254

/** A node's PDOs while it is operational. */
export class NodePdos {
  private readonly places: PdoPlace[]
  private running?: Running[]

  constructor(
    private readonly memory: ObjectMemory,
    private readonly send: (frame: CanFrame) => void,
  ) {
    this.places = pdoPlacesOf(memory.dictionary)
  }

  /** After a start, a reset or a change of their parameters. Event-driven TPDOs are then sent once. */
  restart(): void {
    this.running = undefined
  }

  /** What the TPDOs in use carry. */
  get transmitted(): Entry[] {
    return this.inUse.flatMap(({ pdo, objects }) =>
      pdo.direction === 'tpdo' ? objects.map(({ entry }) => entry) : [],
    )
  }

  step(nowMs: number): void {
    for (const each of this.inUse) {
      const { direction, transmissionType, inhibit100us = 0, eventTimerMs } = each.pdo
      const sinceMs = nowMs - each.sentAtMs
      if (direction === 'rpdo' || transmissionType < FIRST_EVENT_DRIVEN || sinceMs < inhibit100us / 10)
        continue
      if ((eventTimerMs && sinceMs >= eventTimerMs) || this.hasChanged(each)) this.transmit(each, nowMs)
    }
  }

  /** Gives whether an RPDO was taken or was too short, and undefined for any other frame. */
  hear(frame: CanFrame, nowMs: number): 'taken' | 'short' | undefined {
    const isSync = frame.id === FUNCTION.sync && !frame.isExtended
    for (const each of this.inUse) {
      const { direction, cobId, transmissionType: type } = each.pdo
      if (direction === 'rpdo') {
        if (!frame.isRemote && isOn(cobId, frame)) return this.take(each, frame.data)
      } else if (isSync && type <= LAST_SYNCHRONOUS) {
        if (type === 0 ? this.hasChanged(each) : ++each.syncs % type === 0) this.transmit(each, nowMs)
      } else if (frame.isRemote && isOn(cobId, frame) && !(cobId & COB_ID.noRemoteRequest))
        this.transmit(each, nowMs)
    }
    return undefined
  }

  /** A file with no COB-ID gives 0, which is NMT's. */
  private get inUse(): Running[] {
    const { memory } = this
    this.running ??= this.places
      .map((place) => pdoFrom(place, (index, subIndex) => memory.unsigned(index, subIndex)))
      .filter((pdo) => isInUse(pdo) && canIdOf(pdo.cobId) !== FUNCTION.nmt && bitsIn(pdo.mapping) <= PDO_BITS)
      .map((pdo) => ({
        pdo,
        objects: placedObjects(pdo.mapping).flatMap((object) => {
          const entry = memory.dictionary.find(object.index, object.subIndex)
          return entry ? { ...object, entry } : []
        }),
        size: Math.ceil(bitsIn(pdo.mapping) / 8),
        sentAtMs: -Infinity,
        version: -1,
        syncs: 0,
      }))
    return this.running
  }

  private take({ objects, size }: Running, data: Uint8Array): 'taken' | 'short' {
    if (data.length < size) return 'short'
    for (const { entry, offset, bits } of objects) {
      const value = this.memory.bytes(entry).slice()
      writeBits(value, 0, bits, readBits(data, offset, bits))
      this.memory.put(entry, value)
    }
    return 'taken'
  }

  private hasChanged(each: Running): boolean {
    if (each.version === this.memory.version) return false
    each.version = this.memory.version
    return !each.sent || !isSameBytes(each.sent, this.pack(each))
  }

  private transmit(each: Running, nowMs: number): void {
    each.sent = this.pack(each)
    each.sentAtMs = nowMs
    this.send(pdoFrame(each.pdo.cobId, each.sent))
  }

  private pack({ objects, size }: Running): Uint8Array {
    const data = new Uint8Array(size)
    for (const { entry, offset, bits } of objects) writeBits(data, offset, bits, this.memory.bytes(entry))
    return data
  }
}
