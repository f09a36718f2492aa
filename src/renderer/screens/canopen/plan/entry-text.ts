import { dataTypeOf, encodeValue, formatValue } from '@shared/canopen/data-types'
import type { Access, Entry } from '@shared/canopen/dictionary'

const FIRST_MAKERS_INDEX = 0x2000
const LONGEST_VALUE = 200

export const ACCESS_NAMES: Record<Access, string> = {
  ro: 'Read only',
  wo: 'Write only',
  rw: 'Read and write',
  rwr: 'Read and write; a process input',
  rww: 'Read and write; a process output',
  const: 'Constant',
}

/** Such as U16, for a narrow column. */
export function shortType(code: number): string {
  const { kind, bits, name } = dataTypeOf(code)
  if (name.startsWith('TIME')) return 'Time'
  const names = {
    boolean: 'Bit',
    signed: `I${bits}`,
    unsigned: `U${bits}`,
    real: `F${bits}`,
    text: 'Text',
    unicode: 'Text',
    octets: 'Bytes',
  }
  return names[kind]
}

export function limitsText({ dataType, low, high }: Entry): string {
  const [from, to] = [low, high].map(
    (limit) => limit !== undefined && formatValue(dataType, encodeValue(dataType, limit)),
  )
  if (from && to) return `${from} to ${to}`
  return from ? `from ${from}` : to ? `up to ${to}` : ''
}

/** The communication profile's 32-bit values are identifiers and codes, which read best in hexadecimal. */
export function defaultText({ index, dataType, initial }: Entry): string {
  if (!initial) return ''
  const radix = index < FIRST_MAKERS_INDEX && initial.length === 4 ? 'hex' : 'decimal'
  return formatValue(dataType, initial.subarray(0, LONGEST_VALUE), radix)
}
