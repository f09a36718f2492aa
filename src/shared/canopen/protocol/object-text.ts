import { UsageError } from '../../problem'
import { DATA_TYPES } from '../data-types'
import type { ObjectAddress } from '../dictionary'

const SPELLING = /^(?:0x|16#)?([\da-f]{4})h?(?:(?::|\.|sub)(?:0x|16#)?([\da-f]{1,2})h?)?$/i
const SHORT_NAMES: Record<string, string> = {
  U: 'UNSIGNED',
  I: 'INTEGER',
  F: 'REAL',
  BOOL: 'BOOLEAN',
  TEXT: 'VISIBLE_STRING',
  STRING: 'VISIBLE_STRING',
  BYTES: 'OCTET_STRING',
}

/** Always hexadecimal, as every manual gives them: 6041, 1018:01, 0x1018.1 or 1018sub1. */
export function parseObjectAddress(text: string): ObjectAddress {
  const [, index, subIndex = '0'] = SPELLING.exec(text.trim()) ?? []
  if (index) return { index: Number.parseInt(index, 16), subIndex: Number.parseInt(subIndex, 16) }
  throw new UsageError(
    `"${text.slice(0, 40)}" is not an object.`,
    'Give its index and sub-index in hexadecimal, as in 1018:01, and a value to write as in 6042:00=900.',
  )
}

/** CiA 301's name, or a short one such as u16, i32, f32, text or bytes. */
export function parseDataType(text: string): number {
  const name = text.toUpperCase().replace(/^[A-Z]+(?=\d*$)/, (word) => SHORT_NAMES[word] ?? word)
  const type = DATA_TYPES.find((each) => each.name === name)
  if (type) return type.code
  throw new UsageError(
    `"${text.slice(0, 40)}" is not a data type.`,
    'Use u8, u16, u32, i8, i16, i32, f32, text, bytes, or CiA 301’s name for it.',
  )
}
