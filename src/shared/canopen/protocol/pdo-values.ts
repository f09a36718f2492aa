import { bytesOf, dataTypeOf, formatValue, sizeOf } from '../data-types'
import { type Dictionary, isDummy } from '../dictionary'
import type { MappedObject } from '../pdo'
import { numberOf, readBits } from './bytes'
import { profileIn } from './device'
import { DRIVE_PROFILE, driveStateOf, isStatusWord } from './drive-state'

export interface PlacedObject extends MappedObject {
  /** Of its lowest bit in the PDO. */
  offset: number
}

/** An object's value as people and JSON take it. */
export interface Shown {
  value: number | string
  text: string
  meaning: string | null
}

/** UNSIGNED8 to UNSIGNED64, by size. */
const UNSIGNED_TYPES = [0x05, 0x06, 0x16, 0x07, 0x18, 0x19, 0x1a, 0x1b]
const OCTET_STRING = 0x0a

/** Without the dummies, which only take up room. */
export function placedObjects(mapping: readonly MappedObject[]): PlacedObject[] {
  let end = 0
  const placed = mapping.map((object) => {
    end += object.bits
    return { ...object, offset: end - object.bits }
  })
  return placed.filter((object) => !isDummy(object))
}

/** Undefined where the frame is too short to hold it. */
export function objectIn(data: Uint8Array, { offset, bits }: PlacedObject): Uint8Array | undefined {
  return offset + bits <= 8 * data.length ? readBits(data, offset, bits) : undefined
}

export function unsignedTypeFor(size: number): number {
  return UNSIGNED_TYPES[size - 1] ?? OCTET_STRING
}

export function show(bytes: Uint8Array, dataType: number, index: number, dictionary?: Dictionary): Shown {
  const text = formatValue(dataType, bytes)
  const { bits = Infinity } = dataTypeOf(dataType)
  const isNumber = (bits <= 32 || dataTypeOf(dataType).kind === 'real') && Number.isFinite(Number(text))
  const isDrive = !dictionary || profileIn(dictionary) === DRIVE_PROFILE
  const state = isStatusWord(index) && isDrive && bits <= 32 ? driveStateOf(numberOf(bytes)) : undefined
  return { value: isNumber ? Number(text) : text, text, meaning: state ?? null }
}

/** One that is mapped in part is read as unsigned. */
export function showMapped(bytes: Uint8Array, object: MappedObject, dictionary?: Dictionary): Shown {
  const { dataType = 0 } = dictionary?.find(object.index, object.subIndex) ?? {}
  const size = Math.ceil(object.bits / 8)
  const isWhole = sizeOf(dataType) === size && dataTypeOf(dataType).bits === object.bits
  const own = size <= 4 ? bytesOf(numberOf(bytes) % 2 ** object.bits, size) : bytes
  return show(own, isWhole ? dataType : unsignedTypeFor(size), object.index, dictionary)
}
