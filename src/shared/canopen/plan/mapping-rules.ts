import { count } from '../../format'
import { dataTypeOf } from '../data-types'
import { type Entry, formatObject, isDummy, keyOf, type ObjectAddress, titleOf } from '../dictionary'
import {
  bitsIn,
  canChange,
  type Direction,
  type MappedObject,
  mappingIndex,
  PDO_BITS,
  type Pdo,
  type PdoPlace,
  pdoName,
} from '../pdo'
import { CHANNELS, MAX_VALUE_BITS, wordsFor } from './links'
import type { PlannedNode } from './network'
import { MAX_OBJECTS_PER_PDO } from './settings'

export type Device = Pick<PlannedNode, 'dictionary' | 'defaults' | 'description'>

export interface Refusal {
  reason: string
  remedy: string
}

/** A CiA 402 drive's commands and targets. */
const DRIVE_OUTPUTS = [0x6040, 0x6042, 0x6060, 0x6071, 0x607a, 0x6081, 0x60c1, 0x60fe, 0x60ff]
/** CiA 401's digital outputs, by width, and its analog ones. */
const IO_OUTPUTS = [0x6200, 0x6220, 0x6300, 0x6320, 0x6410, 0x6411, 0x6412, 0x6413]

export function isProfileOutput({ index }: Pick<Entry, 'index'>): boolean {
  return DRIVE_OUTPUTS.includes(index) || IO_OUTPUTS.includes(index)
}

export function isFixed({ dictionary }: Device, pdo: PdoPlace): boolean {
  return !canChange(dictionary, pdo, 'mapping')
}

/** The master's eight, or fewer where the device's mapping parameter has fewer sub-indexes. */
export function roomOf({ dictionary }: Device, pdo: PdoPlace): number {
  let room = 0
  while (room < MAX_OBJECTS_PER_PDO && dictionary.find(mappingIndex(pdo), room + 1)) room++
  return room
}

/** The likelier first. What the device maps by itself is allowed, whatever its description says of the object. */
export function directionsOf(device: Device, entry: Entry): Direction[] {
  const byAccess: Record<Entry['access'], Direction[]> = {
    ro: ['tpdo'],
    const: ['tpdo'],
    rwr: ['tpdo'],
    wo: ['rpdo'],
    rww: ['rpdo'],
    // Makers mark measurements and settings alike as rw. Reading one is harmless, and writing one is not.
    rw: isProfileOutput(entry) ? ['rpdo', 'tpdo'] : ['tpdo', 'rpdo'],
  }
  const own = ownMappingsOf(device).get(keyOf(entry))?.directions ?? []
  return [...new Set([...own, ...(entry.isMappable ? byAccess[entry.access] : [])])]
}

/** A BOOLEAN takes one bit, or a byte on a device that maps nothing smaller. */
export function mappedObjectFor(device: Device, entry: Entry): MappedObject {
  const { index, subIndex, dataType } = entry
  const { bits = 0 } = dataTypeOf(dataType)
  const smallest = Math.min(8, device.description.device.granularity || 1)
  return {
    index,
    subIndex,
    bits: ownMappingsOf(device).get(keyOf(entry))?.bits ?? (bits && Math.max(bits, smallest)),
  }
}

/** Why no PDO of this direction can carry it to the Twido. */
export function objectRefusal(
  device: Device,
  address: ObjectAddress,
  direction: Direction,
): Refusal | undefined {
  const entry = device.dictionary.find(address.index, address.subIndex)
  if (!entry)
    return {
      reason: `The device has no object ${formatObject(address)}.`,
      remedy: 'Choose one from its dictionary.',
    }
  const name = titleOf(entry)
  const directions = directionsOf(device, entry)
  const { bits } = mappedObjectFor(device, entry)
  if (directions.length === 0)
    return {
      reason: `${name} cannot be mapped: the device does not offer it for PDOs.`,
      remedy: 'Reach it by SDO.',
    }
  if (!directions.includes(direction))
    return direction === 'rpdo'
      ? { reason: `${name} is sent by the device, so it cannot go in an RPDO.`, remedy: 'Put it in a TPDO.' }
      : {
          reason: `${name} is received by the device, so it cannot go in a TPDO.`,
          remedy: 'Put it in an RPDO.',
        }
  if (bits === 0 || bits > MAX_VALUE_BITS)
    return {
      reason: `${name} is of type ${dataTypeOf(entry.dataType).name}, and the master takes only numbers of up to ${MAX_VALUE_BITS} bits.`,
      remedy: 'Look for a shorter form of it in the dictionary.',
    }
  return undefined
}

export function fixedRefusal(device: Device, pdo: PdoPlace): Refusal | undefined {
  if (!isFixed(device, pdo)) return undefined
  return { reason: `The device fixes what ${pdoName(pdo)} carries.`, remedy: 'Use another PDO.' }
}

/** Why this PDO cannot take the object as well. */
export function additionRefusal(device: Device, pdo: Pdo, address: ObjectAddress): Refusal | undefined {
  const refusal = objectRefusal(device, address, pdo.direction) ?? fixedRefusal(device, pdo)
  const entry = device.dictionary.find(address.index, address.subIndex)
  if (refusal || !entry) return refusal
  const [name, where] = [titleOf(entry), pdoName(pdo)]
  const object = mappedObjectFor(device, entry)
  const free = Math.max(0, PDO_BITS - bitsIn(pdo.mapping))
  const room = roomOf(device, pdo)
  const remedy = 'Remove an object, or use another PDO.'
  if (!isDummy(entry) && pdo.mapping.some((mapped) => keyOf(mapped) === keyOf(entry)))
    return { reason: `${name} is in ${where} already.`, remedy: 'Choose another object.' }
  if (object.bits > free)
    return { reason: `${name} needs ${object.bits} bits, and ${where} has ${free} free.`, remedy }
  if (pdo.mapping.length >= room) {
    const whose = room === MAX_OBJECTS_PER_PDO ? 'a Twido master' : 'the device'
    return {
      reason: `${where} is full: ${whose} takes ${count(room, 'object')} in it.`,
      remedy,
    }
  }
  if (wordsIn([...pdo.mapping, object]) > CHANNELS)
    return { reason: `${where} would need more than the ${CHANNELS} words of a master’s PDO.`, remedy }
  return undefined
}

export function wordsIn(mapping: readonly MappedObject[]): number {
  return mapping.reduce((sum, object) => sum + wordsFor(object), 0)
}

type OwnMappings = Map<number, { directions: Direction[]; bits: number }>

/** The dictionary asks for each of its rows. */
const ownMappings = new WeakMap<readonly Pdo[], OwnMappings>()

function ownMappingsOf({ defaults }: Device): OwnMappings {
  const known = ownMappings.get(defaults)
  if (known) return known
  const found: OwnMappings = new Map()
  for (const { direction, mapping } of defaults) {
    for (const object of mapping) {
      const directions = [...(found.get(keyOf(object))?.directions ?? []), direction]
      found.set(keyOf(object), { directions, bits: object.bits })
    }
  }
  ownMappings.set(defaults, found)
  return found
}
