import { bytesOf, decodeValue, encodeValue, rangeOf, sizeOf } from '@shared/canopen/data-types'
import {
  type Dictionary,
  type Entry,
  isReadable,
  isWritable,
  keyOf,
  type ObjectAddress,
} from '@shared/canopen/dictionary'
import { initialNumber, pdoAt, SUB_INDEX } from '@shared/canopen/pdo'
import { ABORT } from '@shared/canopen/protocol/abort-codes'
import { isSameBytes, numberOf } from '@shared/canopen/protocol/bytes'
import { DEVICE_TYPE, IDENTITY, ignoresLimits, RESTORE, STORE } from '@shared/canopen/protocol/device'
import { ERROR_HISTORY } from '@shared/canopen/protocol/emergency'
import { ERROR_CONTROL } from '@shared/canopen/protocol/error-control'
import { clamp } from '@shared/numbers'

/** What a request is refused with. */
export type AbortCode = number

export const COMMUNICATION_END = 0x2000

const STANDARD_SIZES: Record<number, number | undefined> = {
  [DEVICE_TYPE]: 4,
  [ERROR_CONTROL.guardTime]: 2,
  [ERROR_CONTROL.lifeTimeFactor]: 1,
  [ERROR_CONTROL.producerTime]: 2,
}
const LISTS_OF_LONGS = [ERROR_HISTORY, STORE, RESTORE, ERROR_CONTROL.consumerTimes, IDENTITY]
/** The error history, a drive's control word and targets, and an I/O module's outputs. */
const UNSTORED = [ERROR_HISTORY, 0x6040, 0x6042, 0x60ff, 0x6200, 0x6411]
const PDO_SIZES: Record<number, number | undefined> = {
  [SUB_INDEX.cobId]: 4,
  [SUB_INDEX.transmissionType]: 1,
  [SUB_INDEX.inhibit100us]: 2,
  [SUB_INDEX.eventTimerMs]: 2,
}

/** A node's values: as they are, as they were stored, and as they left the factory. */
export class ObjectMemory {
  /** Counts every change, so that a PDO is packed again only after one. */
  version = 0
  private readonly values = new Map<number, Uint8Array>()
  private readonly stored = new Map<number, Uint8Array>()
  private readonly indexes: Set<number>

  /** `factory` fills in what the dictionary leaves out, by `keyOf`. */
  constructor(
    readonly dictionary: Dictionary,
    private readonly factory = new Map<number, number>(),
  ) {
    this.indexes = new Set(dictionary.entries.map(({ index }) => index))
  }

  bytes(entry: Entry): Uint8Array {
    const key = keyOf(entry)
    const value = this.values.get(key) ?? this.stored.get(key) ?? this.initialOf(entry)
    this.values.set(key, value)
    return value
  }

  put(entry: Entry, value: Uint8Array): void {
    if (isSameBytes(this.bytes(entry), value)) return
    this.values.set(keyOf(entry), value)
    this.version++
  }

  /** Undefined where the device has no such object. */
  unsigned(index: number, subIndex = 0): number | undefined {
    const entry = this.dictionary.find(index, subIndex)
    return entry && numberOf(this.bytes(entry))
  }

  /** By its type, and so with its sign. 0 where the device has no such object. */
  number(index: number, subIndex = 0): number {
    const entry = this.dictionary.find(index, subIndex)
    return entry ? Number(decodeValue(entry.dataType, this.bytes(entry))) || 0 : 0
  }

  /** The device's own hand: no access rights, and nothing happens where it has no such object. */
  set(index: number, subIndex: number, value: number): void {
    const entry = this.dictionary.find(index, subIndex)
    const size = entry && sizeOfEntry(entry)
    if (!entry || !size) return
    const range = size === sizeOf(entry.dataType) ? rangeOf(entry.dataType) : undefined
    if (range) this.put(entry, bytesOf(Math.round(clamp(value, Number(range.min), Number(range.max))), size))
    else
      this.put(
        entry,
        size === sizeOf(entry.dataType)
          ? encodeValue(entry.dataType, value)
          : bytesOf(Math.round(value), size),
      )
  }

  entryFor({ index, subIndex }: ObjectAddress, verb: 'read' | 'write'): Entry | AbortCode {
    const entry = this.dictionary.find(index, subIndex)
    if (!entry) return this.indexes.has(index) ? ABORT.noSubIndex : ABORT.noObject
    if (verb === 'read') return isReadable(entry) ? entry : ABORT.writeOnly
    return isWritable(entry) ? entry : ABORT.readOnly
  }

  /** By length and limits. */
  refusalOf(entry: Entry, value: Uint8Array): AbortCode | undefined {
    const size = sizeOfEntry(entry)
    if (size === undefined) return undefined
    if (value.length !== size) return value.length > size ? ABORT.tooLong : ABORT.tooShort
    if (ignoresLimits(entry.index)) return undefined
    const number = decodeValue(entry.dataType, value)
    if (typeof number !== 'number' && typeof number !== 'bigint') return undefined
    if (entry.high !== undefined && number > entry.high) return ABORT.tooHigh
    return entry.low !== undefined && number < entry.low ? ABORT.tooLow : undefined
  }

  /** Process data is not a parameter: a stored control word would start a drive at power-up. */
  store(covers: (index: number) => boolean): void {
    for (const [key, value] of this.values) {
      const entry = this.dictionary.find(key >> 8, key & 0xff)
      const isParameter = entry && isWritable(entry) && !UNSTORED.includes(entry.index)
      if (isParameter && covers(entry.index)) this.stored.set(key, value)
    }
  }

  /** It shows at the next reset. */
  restoreDefaults(covers: (index: number) => boolean): void {
    for (const key of this.stored.keys()) if (covers(key >> 8)) this.stored.delete(key)
  }

  reset(end: number): void {
    for (const key of this.values.keys()) if (key >> 8 < end) this.values.delete(key)
    this.version++
  }

  private initialOf(entry: Entry): Uint8Array {
    const size = sizeOfEntry(entry)
    if (size === undefined) return entry.initial ?? new Uint8Array()
    if (entry.initial?.length === size && entry.initial.some(Boolean)) return entry.initial
    const given = initialNumber(this.dictionary, entry.index, entry.subIndex)
    return bytesOf(given || (this.factory.get(keyOf(entry)) ?? 0), size)
  }
}

/** A device has CiA 301's sizes for that standard's own objects, whatever its file says. */
export function sizeOfEntry({ index, subIndex, dataType }: Entry): number | undefined {
  const pdo = pdoAt(index)
  if (pdo?.isMapping || LISTS_OF_LONGS.includes(index)) return subIndex === 0 ? 1 : 4
  return (pdo ? PDO_SIZES[subIndex] : STANDARD_SIZES[index]) ?? sizeOf(dataType)
}
