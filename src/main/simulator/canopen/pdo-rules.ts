import { dataTypeOf } from '@shared/canopen/data-types'
import { type Entry, isDummy, isReadable, isWritable } from '@shared/canopen/dictionary'
import {
  bitsIn,
  canChange,
  canIdOf,
  communicationIndex,
  initialNumber,
  isEnabled,
  isExtended,
  mappedObjectOf,
  mappingEntryOf,
  PDO_BITS,
  type PdoPlace,
  pdoAt,
  pdoFrom,
  SUB_INDEX,
} from '@shared/canopen/pdo'
import { ABORT } from '@shared/canopen/protocol/abort-codes'
import type { AbortCode, ObjectMemory } from './object-memory'

const RESERVED_TYPES = { first: 241, last: 251 }

/** CiA 301's rules for writing a PDO's parameters. Undefined where the write may go ahead. */
export function pdoRefusal(
  memory: ObjectMemory,
  { index, subIndex }: Entry,
  value: number,
): AbortCode | undefined {
  const pdo = pdoAt(index)
  if (!pdo) return undefined
  const cobId = memory.unsigned(communicationIndex(pdo), SUB_INDEX.cobId) ?? 0
  // A PDO that cannot be disabled is not asked to be.
  const isLocked = isEnabled(cobId) && canChange(memory.dictionary, pdo, 'cobId')
  if (pdo.isMapping) {
    if (isLocked || (subIndex > 0 && memory.unsigned(index, 0) !== 0)) return ABORT.unsupportedAccess
    return subIndex > 0 ? entryRefusal(memory, pdo, value) : countRefusal(memory, pdo, index, value)
  }
  const isRefused = {
    [SUB_INDEX.cobId]:
      isLocked &&
      isEnabled(value) &&
      (canIdOf(value) !== canIdOf(cobId) || isExtended(value) !== isExtended(cobId)),
    [SUB_INDEX.transmissionType]: value >= RESERVED_TYPES.first && value <= RESERVED_TYPES.last,
    [SUB_INDEX.inhibit100us]:
      isLocked && pdo.direction === 'tpdo' && value !== memory.unsigned(index, subIndex),
  }[subIndex]
  return isRefused ? ABORT.badValue : undefined
}

function countRefusal(
  memory: ObjectMemory,
  pdo: PdoPlace,
  index: number,
  count: number,
): AbortCode | undefined {
  const entries = Array.from({ length: count }, (_, at) => memory.unsigned(index, at + 1))
  const given = entries.filter((entry) => entry !== undefined)
  if (given.length < count || bitsIn(given.map(mappedObjectOf)) > PDO_BITS) return ABORT.pdoTooLong
  return given
    .map((entry) => (entry === 0 ? ABORT.notMappable : entryRefusal(memory, pdo, entry)))
    .find(Boolean)
}

function entryRefusal({ dictionary }: ObjectMemory, pdo: PdoPlace, value: number): AbortCode | undefined {
  // What a device maps at power-up it can map, even where its file forgets to say so.
  const { mapping } = pdoFrom(pdo, (index, subIndex) => initialNumber(dictionary, index, subIndex))
  if (value === 0 || mapping.some((object) => mappingEntryOf(object) === value)) return undefined
  const object = mappedObjectOf(value)
  const entry = dictionary.find(object.index, object.subIndex)
  if (!entry) return isDummy(object) ? ABORT.notMappable : ABORT.noObject
  const goesThisWay = pdo.direction === 'rpdo' ? isWritable(entry) : isReadable(entry)
  const roomBits = 8 * Math.ceil((dataTypeOf(entry.dataType).bits ?? PDO_BITS) / 8)
  return entry.isMappable && goesThisWay && object.bits > 0 && object.bits <= roomBits
    ? undefined
    : ABORT.notMappable
}
