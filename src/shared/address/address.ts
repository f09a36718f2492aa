import {
  type Area,
  holdsBits,
  type Profile,
  type Table,
  WORD_ORDERS,
  type WordOrder,
} from '../controllers/profile'
import { isAdjustable } from '../controllers/system-objects'
import { TWIDO_PROFILE } from '../controllers/twido'
import { dialectFor } from '../il/dialects'
import { isMemory, parseVariable, type Variable } from '../il/variable'
import { UsageError } from '../problem'

/** A place in a device's memory. */
export interface Address {
  /** The standard spelling of the form in which it was given. */
  name: string
  kind: 'bit' | 'word' | 'word-bit' | 'double' | 'float'
  table: Table
  /** The wire address, from 0. */
  index: number
  /** Of a word's bit; otherwise 0. */
  bit: number
  /** Of a double word or a float. */
  order: WordOrder
  /** Set where only the agent reaches it. It then has no wire address, and `index` is 0. */
  inner?: Variable
}

/** A cell, before any suffix says how to read it. */
interface Place {
  name: string
  table: Table
  index: number
  /** Set where the name itself says that it is 32 bits long. */
  long?: 'double' | 'float'
  /** The order that goes without saying. */
  order?: WordOrder
  area?: Area
}

/** How many cells each Modbus table can have. */
export const TABLE_CELLS = 0x10000
const SPELLING = /^(%?[A-Z]*)(\d{1,7})(?:(?::X|\.)(\d{1,2})|(?::([DF]))?(?::([A-D]{4}))?)$/
const LONG_KINDS: Partial<Record<string, 'double' | 'float'>> = { D: 'double', F: 'float' }
const WIRE_PREFIXES: Partial<Record<string, Table>> = {
  CO: 'bits',
  DI: 'input-bits',
  IR: 'input-words',
  HR: 'words',
}
/** The first digit of a 4xxxx reference. */
export const REFERENCE_DIGITS: Record<Table, string> = {
  bits: '0',
  'input-bits': '1',
  'input-words': '3',
  words: '4',
}

/** Reads `%mw100`, `MW100`, `%MW110.0`, `40101`, `HR100`, `40101:F:CDAB` and a profile's own names, as `V10`. */
export function parseAddress(text: string, profile: Profile = TWIDO_PROFILE): Address {
  const spelling = text.trim().toUpperCase()
  // The percent sign may be left out, except from a Grafcet step: X1 is a connector.
  const inner = profile.allocatesWords ? parseVariable(spelling.replace(/^(?![%X])/, '%')) : undefined
  if (inner && !isMemory(inner)) return innerAddress(inner)
  const [, prefix, digits, bit, type, order] = SPELLING.exec(spelling) ?? []
  const place = digits && (inArea(prefix, Number(digits), profile) ?? inTable(prefix, digits, profile))
  if (!place) throw notAnAddress(text, profile)

  const long = place.long ?? LONG_KINDS[type]
  const cannotBeLong = long ? holdsBits(place.table) || (place.long && type) : order
  if (cannotBeLong) throw notAnAddress(text, profile)
  const end = place.area ? place.area.start + place.area.count : TABLE_CELLS
  if (place.index + (long ? 2 : 1) > end) {
    throw new UsageError(
      `${spelling} is past the end of ${place.area?.prefix ?? 'Modbus'} memory.`,
      'Check the number.',
    )
  }

  const { name, table, index } = place
  const plain: Address = {
    name,
    kind: holdsBits(table) ? 'bit' : 'word',
    table,
    index,
    bit: 0,
    order: 'CDAB',
  }
  if (bit !== undefined) return bitOf(plain, place, Number(bit))
  if (!long) return plain
  const chosen = chooseOrder(spelling, order, place.order ?? profile.wordOrder)
  const suffixes = [type, chosen === place.order ? undefined : chosen].filter(Boolean)
  return { ...plain, name: [name, ...suffixes].join(':'), kind: long, order: chosen }
}

/** How many cells of its table an address covers. */
export function sizeOf({ kind }: Address): number {
  return kind === 'double' || kind === 'float' ? 2 : 1
}

export function holdsBit({ kind }: Address): boolean {
  return kind === 'bit' || kind === 'word-bit'
}

export function areaOf(
  { table, index }: Pick<Address, 'table' | 'index'>,
  profile: Profile,
): Area | undefined {
  return profile.areas.find(
    (area) => area.table === table && index >= area.start && index < area.start + area.count,
  )
}

export function isWritable(address: Address, profile: Profile): boolean {
  // The agent holds one word at a time, and half of a new value must never reach a device.
  if (address.inner) return sizeOf(address) === 1 && isAdjustable(address.inner, dialectFor(profile.id))
  return !address.table.startsWith('input') && !areaOf(address, profile)?.readOnly
}

function innerAddress(inner: Variable): Address {
  const { name, type, bit } = inner
  if (inner.family === 'KD' || inner.family === 'KF')
    throw new UsageError(`The agent does not mirror ${name}.`, 'Read its two %KW instead.')
  const kind = bit === undefined ? type : 'word-bit'
  return {
    name,
    kind,
    table: kind === 'bit' ? 'bits' : 'words',
    index: 0,
    bit: bit ?? 0,
    order: 'CDAB',
    inner,
  }
}

function inArea(prefix: string, number: number, profile: Profile): Place | undefined {
  const named = (area: Area): boolean =>
    prefix === area.prefix ||
    (area.table === 'words' && [`${area.prefix}W`, `${area.prefix}D`].includes(prefix))
  const area = profile.areas.find(named)
  if (!area) return undefined
  if (number < area.first) {
    throw new UsageError(
      `There is no ${prefix}${number}.`,
      `${area.title} start at ${area.prefix}${area.first}.`,
    )
  }
  const long = prefix === `${area.prefix}D` ? 'double' : undefined
  return {
    name: `${prefix}${number}`,
    table: area.table,
    index: area.start + number - area.first,
    long,
    area,
  }
}

function inTable(prefix: string, digits: string, profile: Profile): Place | undefined {
  const index = Number(digits)
  const [, size] = /^%?M([WDF]?)$/.exec(prefix) ?? []
  // On a device with names of its own, MW10 could be taken for one of those.
  if (size !== undefined && (prefix.startsWith('%') || profile.areas.length === 0)) {
    return {
      name: `%M${size}${index}`,
      table: size ? 'words' : 'bits',
      index,
      long: LONG_KINDS[size],
      order: 'CDAB',
    }
  }
  if (prefix === '') return byReference(digits)
  const table = WIRE_PREFIXES[prefix]
  return table && { name: `${prefix}${index}`, table, index }
}

/** Five or six digits: the table's digit, then the cell counted from 1. */
function byReference(digits: string): Place | undefined {
  const table = (Object.keys(REFERENCE_DIGITS) as Table[]).find((key) => REFERENCE_DIGITS[key] === digits[0])
  const index = Number(digits.slice(1)) - 1
  return table && [5, 6].includes(digits.length) && index >= 0 ? { name: digits, table, index } : undefined
}

function bitOf(word: Address, { area, long }: Place, bit: number): Address {
  if (word.kind !== 'word' || long || bit > 15) {
    throw new UsageError(`${word.name} has no bit ${bit}.`, 'Use a word, with a bit from 0 to 15.')
  }
  const name = `${word.name}${area ? '.' : ':X'}${bit}`
  const offset = word.index - (area?.start ?? 0)
  // As a coil, a write leaves the word's other bits to the program.
  if (area?.coils && offset < area.coils.words) {
    return { ...word, name, kind: 'bit', table: 'bits', index: area.coils.start + 16 * offset + bit }
  }
  return { ...word, name, kind: 'word-bit', bit }
}

function chooseOrder(spelling: string, given: string | undefined, usual: WordOrder | null): WordOrder {
  const order = WORD_ORDERS.find((candidate) => candidate === (given ?? usual))
  if (order) return order
  throw given
    ? new UsageError(`${given} is not a word order.`, `Use ${WORD_ORDERS.join(', ')}.`)
    : new UsageError(
        `The manual does not say which word of ${spelling} comes first.`,
        `Write ${spelling}:ABCD for the high word first, or ${spelling}:CDAB for the low. Watch shows both.`,
      )
}

function notAnAddress(text: string, profile: Profile): UsageError {
  return new UsageError(`"${text}" is not an address.`, `Write it like ${profile.addressExamples}.`)
}
