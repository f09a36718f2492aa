import { type Address, holdsBit, parseAddress, sizeOf } from '../address/address'
import { asLong } from '../address/forms'
import { checkValue, decodeValue, parseValue, type Value } from '../address/values'
import type { Profile } from '../controllers/profile'
import { clearerSpellings, toUnits } from '../format'
import { UsageError } from '../problem'
import { WATCH_FORMATS, type WatchFormat, type WatchRow } from './watch-table'

const BITS_PER_WORD = 16
const PATTERN = /^(16#|0x|2#)/i

/** What must be read to show a row: a word shown as a float takes its neighbour too. */
export function addressOfRow(row: WatchRow, profile: Profile): Address {
  const address = parseAddress(row.address, profile)
  if (row.format !== 'float' || holdsBit(address) || address.inner || address.kind === 'float') return address
  const isIec = address.name.startsWith('%')
  const order = address.kind === 'double' || isIec ? address.order : profile.wordOrder
  if (!order) {
    throw new UsageError(
      `The word order of ${address.name} is not known.`,
      'Choose one in the row’s details.',
    )
  }
  return parseAddress(asLong(address, 'float', order), profile)
}

export function formatsFor(address: Address): WatchFormat[] {
  if (holdsBit(address)) return ['decimal']
  if (address.kind === 'float') return ['float']
  if (address.inner) return WATCH_FORMATS.filter((format) => format !== 'float')
  return ['decimal', 'unsigned', 'hexadecimal', 'binary', 'float', 'text']
}

export function hexadecimal(value: number, words = 1): string {
  return `16#${unsigned(value, words)
    .toString(16)
    .toUpperCase()
    .padStart(4 * words, '0')}`
}

/** `address` is the row's own, from `addressOfRow`. */
export function showCells(row: WatchRow, address: Address, cells: readonly number[]): string {
  const value = Number(decodeValue(address, cells))
  const words = sizeOf(address)
  if (holdsBit(address)) return String(value)
  switch (address.kind === 'float' ? 'float' : row.format) {
    case 'hexadecimal':
      return hexadecimal(value, words)
    case 'binary':
      return unsigned(value, words)
        .toString(2)
        .padStart(BITS_PER_WORD * words, '0')
        .replace(/\d{4}(?=\d)/g, '$& ')
    case 'text':
      return `"${cells
        .flatMap((cell) => [cell >> 8, cell & 0xff])
        .map(characterOf)
        .join('')}"`
    case 'unsigned':
      return scaled(unsigned(value, words), row)
    default:
      return scaled(value, row)
  }
}

/** Reads what was typed the way the row is shown: in its base, or its engineering unit. */
export function parseTyped(row: WatchRow, address: Address, typed: string): Value {
  const text = typed.trim()
  if (holdsBit(address) || (PATTERN.test(text) && row.format !== 'text')) return parseValue(address, text)
  const format = address.kind === 'float' ? 'float' : row.format
  if (format === 'hexadecimal') return parseValue(address, `16#${text}`)
  if (format === 'binary') return parseValue(address, `2#${text}`)
  if (format === 'text') return decodeValue(address, textCells(typed, sizeOf(address)))

  const counts = countsOf(row, address, text)
  const limit = 2 ** (BITS_PER_WORD * sizeOf(address))
  if (format === 'unsigned' && (counts < 0 || counts >= limit)) {
    throw new UsageError(
      `${address.name} cannot hold ${counts}.`,
      `Unsigned, it runs from 0 to ${limit - 1}.`,
    )
  }
  const value = format === 'unsigned' && counts >= limit / 2 ? counts - limit : counts
  checkValue(address, value)
  return value
}

function countsOf({ scale }: WatchRow, address: Address, text: string): number {
  const bare = scale?.unit && text.endsWith(scale.unit) ? text.slice(0, -scale.unit.length).trim() : text
  const clearer = clearerSpellings(bare)
  if (clearer) throw new UsageError(`"${text}" can be read two ways.`, clearer)
  const number = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(bare)
    ? Number(bare.replace(',', '.'))
    : undefined
  if (number === undefined)
    throw new UsageError(`"${text}" is not a number.`, 'Give one such as -3, 1.5 or 16#800A.')
  if (!scale) return number
  const counts = (number - scale.offset) / scale.perCount
  if (address.kind === 'float') return counts
  if (Math.abs(counts - Math.round(counts)) < 1e-6) return Math.round(counts)
  const [below, above] = [Math.floor(counts), Math.ceil(counts)].map((near) => toUnits(near, scale))
  throw new UsageError(
    `${address.name} cannot hold exactly ${bare}.`,
    `The nearest are ${below} and ${above}.`,
  )
}

export function scaled(value: number, { scale }: WatchRow): string {
  if (!scale || !Number.isFinite(value)) return String(value)
  return `${toUnits(value, scale)} ${scale.unit}`.trim()
}

export function unsigned(value: number, words: number): number {
  return words === 1 ? value & 0xffff : value >>> 0
}

function characterOf(byte: number): string {
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·'
}

/** The first character is the high byte, as in the Twido guide's strings. */
function textCells(typed: string, words: number): number[] {
  const text = typed.replace(/^"(.*)"$/, '$1')
  if (text.length > 2 * words || /[^\x20-\x7e]/.test(text)) {
    throw new UsageError(`"${text}" does not fit.`, `Give up to ${2 * words} plain characters.`)
  }
  const byte = (at: number): number => text.charCodeAt(at) || 0
  return Array.from({ length: words }, (_, word) => (byte(2 * word) << 8) | byte(2 * word + 1))
}
