import { type Dictionary, formatObject, hexDigits, isWritable, type ObjectAddress } from './dictionary'
import { numberOf } from './protocol/bytes'

/** As the slave sees it: it receives an RPDO, and transmits a TPDO. */
export type Direction = 'rpdo' | 'tpdo'

export interface MappedObject extends ObjectAddress {
  bits: number
}

export interface Pdo {
  direction: Direction
  /** From 1. */
  number: number
  /** All 32 bits, flags included. */
  cobId: number
  transmissionType: number
  /** Undefined where the device has no such sub-index. */
  inhibit100us?: number
  eventTimerMs?: number
  mapping: MappedObject[]
}

export type PdoPlace = Pick<Pdo, 'direction' | 'number'>
export type PdoField = Exclude<keyof Pdo, keyof PdoPlace>

export interface SdoWrite extends ObjectAddress {
  size: 1 | 2 | 4
  value: number
  /** What it does, for a sheet and the journal. */
  why: string
}

export interface PdoDifference extends PdoPlace {
  field: PdoField
  /** Both in words. */
  planned: string
  found: string
}

export const PDO_BITS = 64
export const COB_ID = { disabled: 0x8000_0000, noRemoteRequest: 0x4000_0000, extended: 0x2000_0000 }
/** Of the communication parameter. */
export const SUB_INDEX = { cobId: 1, transmissionType: 2, inhibit100us: 3, eventTimerMs: 5 } as const
export const PDO_FIELDS: Record<PdoField, string> = {
  cobId: 'COB-ID',
  transmissionType: 'transmission type',
  inhibit100us: 'inhibit time',
  eventTimerMs: 'event timer',
  mapping: 'mapping',
}

const FIRST_INDEX = { rpdo: 0x1400, tpdo: 0x1800 }
const MAX_PDOS = 512
const ON_CHANGE = 255
const TIMING = [
  ['transmissionType', 1],
  ['inhibit100us', 2],
  ['eventTimerMs', 2],
] as const

export function communicationIndex({ direction, number }: PdoPlace): number {
  return FIRST_INDEX[direction] + number - 1
}

export function mappingIndex(pdo: PdoPlace): number {
  return communicationIndex(pdo) + MAX_PDOS
}

/** The PDO whose communication or mapping parameter this is. */
export function pdoAt(index: number): (PdoPlace & { isMapping: boolean }) | undefined {
  const offset = index - FIRST_INDEX.rpdo
  if (offset < 0 || offset >= 4 * MAX_PDOS) return undefined
  return {
    direction: index < FIRST_INDEX.tpdo ? 'rpdo' : 'tpdo',
    number: (offset % MAX_PDOS) + 1,
    isMapping: offset % (2 * MAX_PDOS) >= MAX_PDOS,
  }
}

/** As in "TPDO 1". */
export function pdoName({ direction, number }: PdoPlace): string {
  return `${direction.toUpperCase()} ${number}`
}

export function isSamePdo(a: PdoPlace, b: PdoPlace): boolean {
  return a.direction === b.direction && a.number === b.number
}

export function isEnabled(cobId: number): boolean {
  return (cobId & COB_ID.disabled) === 0
}

/** Many devices will not enable a PDO that maps nothing, whatever their files say. */
export function isInUse({ cobId, mapping }: Pdo): boolean {
  return isEnabled(cobId) && mapping.length > 0
}

export function isExtended(cobId: number): boolean {
  return (cobId & COB_ID.extended) !== 0
}

/** The identifier on the bus: 11 bits, or 29 with bit 29 set. */
export function canIdOf(cobId: number): number {
  return cobId & (isExtended(cobId) ? 0x1fff_ffff : 0x7ff)
}

export function withEnabled(cobId: number, enabled: boolean): number {
  return (enabled ? cobId & ~COB_ID.disabled : cobId | COB_ID.disabled) >>> 0
}

/** CiA 301 gives the first four PDOs of each direction an identifier. The others start disabled. */
export function predefinedCobId({ direction, number }: PdoPlace, nodeId: number): number {
  return number > 4 ? COB_ID.disabled : (direction === 'tpdo' ? 0x80 : 0x100) + 0x100 * number + nodeId
}

export function describeCobId(cobId: number): string {
  const id = isExtended(cobId)
    ? `${hexDigits(canIdOf(cobId), 8)}h (29 bits)`
    : `${hexDigits(canIdOf(cobId), 3)}h`
  return isEnabled(cobId) ? id : `${id}, disabled`
}

export function mappingEntryOf({ index, subIndex, bits }: MappedObject): number {
  return ((index << 16) | (subIndex << 8) | bits) >>> 0
}

export function mappedObjectOf(entry: number): MappedObject {
  return { index: entry >>> 16, subIndex: (entry >>> 8) & 0xff, bits: entry & 0xff }
}

export function bitsIn(mapping: readonly MappedObject[]): number {
  return mapping.reduce((sum, { bits }) => sum + bits, 0)
}

/** Whether the device lets this part of a PDO be written. A mapping that it does not is "fixed". */
export function canChange(dictionary: Dictionary, pdo: PdoPlace, field: PdoField): boolean {
  const entries =
    field === 'mapping'
      ? [0, 1].map((subIndex) => dictionary.find(mappingIndex(pdo), subIndex))
      : [dictionary.find(communicationIndex(pdo), SUB_INDEX[field])]
  return entries.every((entry) => entry && isWritable(entry))
}

/** Every PDO that has a communication or a mapping parameter: RPDOs first, each by number. */
export function pdoPlacesOf({ entries }: Dictionary): PdoPlace[] {
  const places = new Map<number, PdoPlace>()
  for (const { index } of entries) {
    const at = pdoAt(index)
    if (at) places.set(communicationIndex(at), { direction: at.direction, number: at.number })
  }
  return [...places].sort(([a], [b]) => a - b).map(([, place]) => place)
}

/** A count of 254 or 255 marks a multiplexed PDO, which has no entries. */
export function entriesFor(count: number): number {
  return count > PDO_BITS ? 0 : count
}

/** One PDO from its parameters. `read` gives undefined for a sub-index that the device lacks. */
export function pdoFrom(place: PdoPlace, read: (index: number, subIndex: number) => number | undefined): Pdo {
  const [communication, mapping] = [communicationIndex(place), mappingIndex(place)]
  const count = entriesFor(read(mapping, 0) ?? 0)
  const entries = Array.from({ length: count }, (_, at) => mappedObjectOf(read(mapping, at + 1) ?? 0))
  return {
    direction: place.direction,
    number: place.number,
    cobId: read(communication, SUB_INDEX.cobId) ?? COB_ID.disabled,
    transmissionType: read(communication, SUB_INDEX.transmissionType) ?? ON_CHANGE,
    inhibit100us: read(communication, SUB_INDEX.inhibit100us),
    eventTimerMs: read(communication, SUB_INDEX.eventTimerMs),
    mapping: entries.filter(({ bits }) => bits > 0),
  }
}

/** What a numeric entry holds at power-up: its file's value, else CiA 301's for a PDO, else 0. */
export function initialNumber(dictionary: Dictionary, index: number, subIndex: number): number | undefined {
  const entry = dictionary.find(index, subIndex)
  if (entry?.initial) return numberOf(entry.initial)
  const at = pdoAt(index)
  if (!at || at.isMapping) return entry && 0
  if (subIndex === SUB_INDEX.cobId) return predefinedCobId(at, dictionary.nodeId)
  return entry && (subIndex === SUB_INDEX.transmissionType ? ON_CHANGE : 0)
}

/** The PDOs that the device has at power-up. */
export function defaultPdos(dictionary: Dictionary): Pdo[] {
  return pdoPlacesOf(dictionary).map((place) =>
    pdoFrom(place, (index, subIndex) => initialNumber(dictionary, index, subIndex)),
  )
}

export function describePdoField(pdo: Pdo, field: PdoField): string {
  if (field === 'cobId') return describeCobId(pdo.cobId)
  if (field === 'mapping')
    return pdo.mapping.map((object) => `${formatObject(object)}/${object.bits}`).join(', ') || 'empty'
  const value = pdo[field]
  if (value === undefined) return 'none'
  if (field === 'transmissionType') return String(value)
  return `${field === 'inhibit100us' ? value / 10 : value} ms`
}

/**
 * Bit 30 is the device's own, and is no difference. Nor is a timer that the plan leaves out, one of 0 that the
 * device lacks, or anything about a PDO that is disabled in the device and has nothing to carry in the plan.
 */
export function pdoDifferences(planned: Pdo, found: Pdo): PdoDifference[] {
  if (!isInUse(planned) && !isEnabled(found.cobId)) return []
  const fields: PdoField[] = isEnabled(planned.cobId) ? (Object.keys(PDO_FIELDS) as PdoField[]) : ['cobId']
  return fields
    .filter((field) => differs(planned, found, field))
    .map((field) => ({
      direction: planned.direction,
      number: planned.number,
      field,
      planned: describePdoField(planned, field),
      found: describePdoField(found, field),
    }))
}

function differs(planned: Pdo, found: Pdo, field: PdoField): boolean {
  if (field === 'cobId' || field === 'mapping')
    return describePdoField(planned, field) !== describePdoField(found, field)
  return planned[field] !== undefined && planned[field] !== (found[field] ?? 0)
}

/**
 * The safe order: disable the PDO, set its timing, zero the count, write the entries, set the count, enable.
 * With `held`, what the device has now, only what differs is written. What is read-only is never written.
 */
export function pdoWrites(wanted: Pdo, dictionary: Dictionary, held?: Pdo): SdoWrite[] {
  const name = pdoName(wanted)
  const index = communicationIndex(wanted)
  const isDue = (field: PdoField): boolean =>
    canChange(dictionary, wanted, field) && (!held || differs(wanted, held, field))
  const changes = TIMING.flatMap(([field, size]): SdoWrite[] => {
    const value = wanted[field]
    if (value === undefined || !isDue(field)) return []
    const why = `Set ${name}’s ${PDO_FIELDS[field]} to ${describePdoField(wanted, field)}`
    return [{ index, subIndex: SUB_INDEX[field], size, value, why }]
  })
  if (isDue('mapping')) changes.push(...mappingWrites(wanted))
  if (!canChange(dictionary, wanted, 'cobId') || (changes.length === 0 && !isDue('cobId'))) return changes

  const before = held?.cobId ?? initialNumber(dictionary, index, SUB_INDEX.cobId) ?? wanted.cobId
  const after = ((wanted.cobId & ~COB_ID.noRemoteRequest) | (before & COB_ID.noRemoteRequest)) >>> 0
  // A device refuses a new identifier while the PDO is enabled, so it is disabled under its old one.
  const disabled = withEnabled(before, false)
  const cobIdWrite = (value: number, why: string): SdoWrite => ({ index, subIndex: 1, size: 4, value, why })
  const last = isEnabled(after) ? `Enable ${name} on` : `Set ${name}’s COB-ID to`
  return [
    ...(held && !isEnabled(before) ? [] : [cobIdWrite(disabled, `Disable ${name}`)]),
    ...changes,
    ...(after === disabled ? [] : [cobIdWrite(after, `${last} ${describeCobId(after)}`)]),
  ]
}

function mappingWrites(pdo: Pdo): SdoWrite[] {
  const [index, name, count] = [mappingIndex(pdo), pdoName(pdo), pdo.mapping.length]
  const entries = pdo.mapping.map(
    (object, at): SdoWrite => ({
      index,
      subIndex: at + 1,
      size: 4,
      value: mappingEntryOf(object),
      why: `Map ${formatObject(object)} (${object.bits} bits) into ${name}`,
    }),
  )
  const countWrite = (value: number, why: string): SdoWrite => ({ index, subIndex: 0, size: 1, value, why })
  return [
    countWrite(0, `Empty ${name}’s mapping`),
    ...entries,
    ...(count > 0 ? [countWrite(count, `Set ${name}’s count to ${count}`)] : []),
  ]
}
