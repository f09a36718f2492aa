import { UsageError } from '../problem'
import { hexDigits } from './dictionary'

export interface DataType {
  code: number
  name: string
  kind: 'boolean' | 'signed' | 'unsigned' | 'real' | 'text' | 'unicode' | 'octets'
  /** Undefined where the length varies. */
  bits?: number
}

/** Whole numbers past 32 bits are bigints. */
export type ObjectValue = number | bigint | string | Uint8Array

export const UNSIGNED8 = 0x05
export const UNSIGNED16 = 0x06
export const UNSIGNED32 = 0x07
export const REAL32 = 0x08
export const VISIBLE_STRING = 0x09
export const DOMAIN = 0x0f

function integers(kind: 'signed' | 'unsigned', codeByBits: Record<number, number>): DataType[] {
  const family = kind === 'signed' ? 'INTEGER' : 'UNSIGNED'
  return Object.entries(codeByBits).map(([bits, code]) => ({
    code,
    name: `${family}${bits}`,
    kind,
    bits: Number(bits),
  }))
}

/** The basic types of CiA 301. */
export const DATA_TYPES: readonly DataType[] = [
  { code: 0x01, name: 'BOOLEAN', kind: 'boolean', bits: 1 },
  ...integers('signed', { 8: 0x02, 16: 0x03, 24: 0x10, 32: 0x04, 40: 0x12, 48: 0x13, 56: 0x14, 64: 0x15 }),
  ...integers('unsigned', { 8: 0x05, 16: 0x06, 24: 0x16, 32: 0x07, 40: 0x18, 48: 0x19, 56: 0x1a, 64: 0x1b }),
  { code: REAL32, name: 'REAL32', kind: 'real', bits: 32 },
  { code: 0x11, name: 'REAL64', kind: 'real', bits: 64 },
  { code: VISIBLE_STRING, name: 'VISIBLE_STRING', kind: 'text' },
  { code: 0x0a, name: 'OCTET_STRING', kind: 'octets' },
  { code: 0x0b, name: 'UNICODE_STRING', kind: 'unicode' },
  { code: 0x0c, name: 'TIME_OF_DAY', kind: 'unsigned', bits: 48 },
  { code: 0x0d, name: 'TIME_DIFFERENCE', kind: 'unsigned', bits: 48 },
  { code: DOMAIN, name: 'DOMAIN', kind: 'octets' },
]
const BY_CODE = new Map(DATA_TYPES.map((type) => [type.code, type]))

export function isBasicType(code: number): boolean {
  return BY_CODE.has(code)
}

/** A maker's own type is so many bytes. */
export function dataTypeOf(code: number): DataType {
  return BY_CODE.get(code) ?? { code, name: `Type ${hexDigits(code, 4)}`, kind: 'octets' }
}

/** The bytes of an SDO, or undefined where the length varies. */
export function sizeOf(code: number): number | undefined {
  const { bits } = dataTypeOf(code)
  return bits === undefined ? undefined : Math.ceil(bits / 8)
}

/** Undefined for what is not a whole number. */
export function rangeOf(code: number): { min: bigint; max: bigint } | undefined {
  const { kind, bits } = dataTypeOf(code)
  if (bits === undefined || kind === 'real') return undefined
  const span = 1n << BigInt(bits)
  return kind === 'signed' ? { min: -span / 2n, max: span / 2n - 1n } : { min: 0n, max: span - 1n }
}

/** Low byte first, as CANopen sends every number. */
export function unsignedOf(bytes: Uint8Array): bigint {
  return bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n)
}

/** In two's complement, cut to `size` bytes. */
export function bytesOf(value: number | bigint, size: number): Uint8Array {
  const bytes = new Uint8Array(size)
  let rest = BigInt(value)
  for (let at = 0; at < size; at++, rest >>= 8n) bytes[at] = Number(rest & 0xffn)
  return bytes
}

/** The range is not checked: `parseValue` does that for what a user types. */
export function encodeValue(code: number, value: ObjectValue): Uint8Array {
  if (value instanceof Uint8Array) return value
  const { kind, bits = 32 } = dataTypeOf(code)
  if (typeof value === 'string') {
    if (kind !== 'unicode') return new TextEncoder().encode(value)
    return Uint8Array.from(value.split('').flatMap((unit) => [...bytesOf(unit.charCodeAt(0), 2)]))
  }
  if (kind !== 'real') return bytesOf(value, Math.ceil(bits / 8))
  const view = new DataView(new ArrayBuffer(bits / 8))
  if (bits === 32) view.setFloat32(0, Number(value), true)
  else view.setFloat64(0, Number(value), true)
  return new Uint8Array(view.buffer)
}

/** A number's spare bytes are dropped, as an upload that gives no size brings four. */
export function decodeValue(code: number, bytes: Uint8Array): ObjectValue {
  const { kind, bits } = dataTypeOf(code)
  if (kind === 'text' || kind === 'unicode')
    return new TextDecoder(kind === 'text' ? 'utf-8' : 'utf-16le').decode(bytes).split('\0')[0]
  if (bits === undefined) return bytes
  const own = bytes.subarray(0, Math.ceil(bits / 8))
  const raw = unsignedOf(own)
  if (kind === 'real') {
    const view = new DataView(bytesOf(raw, 8).buffer)
    return bits === 32 ? view.getFloat32(0, true) : view.getFloat64(0, true)
  }
  if (kind === 'boolean') return raw === 0n ? 0 : 1
  const whole = kind === 'signed' ? BigInt.asIntN(own.length * 8, raw) : raw
  return bits <= 32 ? Number(whole) : whole
}

export function formatValue(code: number, bytes: Uint8Array, radix: 'decimal' | 'hex' = 'decimal'): string {
  const value = decodeValue(code, bytes)
  const { kind, bits = 0 } = dataTypeOf(code)
  if (value instanceof Uint8Array) return Array.from(value, (byte) => hexDigits(byte, 2)).join(' ')
  if (typeof value === 'string') return value
  if (kind === 'real') return bits === 32 ? shortestSingle(Number(value)) : String(value)
  if (radix === 'decimal' || kind === 'boolean') return String(value)
  return `0x${hexDigits(BigInt.asUintN(bits, BigInt(value)), bits / 4)}`
}

/** What a user types: decimal, 0x1F, 16#1F or 1Fh for a number; pairs of hex digits for bytes. */
export function parseValue(code: number, text: string): Uint8Array {
  const { kind, name, bits = 0 } = dataTypeOf(code)
  if (kind === 'text' || kind === 'unicode') return encodeValue(code, text)
  const typed = text.trim()
  const refuse = (remedy: string): never => {
    throw new UsageError(`"${typed.slice(0, 40)}" is not a value of type ${name}.`, remedy)
  }
  const range = rangeOf(code)
  if (kind === 'real') {
    const value = typed === '' ? Number.NaN : Number(typed.replace(',', '.'))
    const fits = Number.isFinite(bits === 32 ? Math.fround(value) : value)
    return fits ? encodeValue(code, value) : refuse('Give a number, such as 1.5.')
  }
  if (!range) return parseOctets(typed) ?? refuse('Give pairs of hex digits, such as 01 A0 FF.')
  const [, prefixed, suffixed] = /^(?:(?:0x|16#)([\da-f]+)|([\da-f]+)h)$/i.exec(typed) ?? []
  const digits = prefixed ?? suffixed
  const word = kind === 'boolean' ? ['false', 'true'].indexOf(typed.toLowerCase()) : -1
  const value = digits
    ? BigInt(`0x${digits}`)
    : word >= 0
      ? word
      : /^[+-]?\d+$/.test(typed)
        ? BigInt(typed)
        : null
  // Hex gives the bits themselves, so 0xFFFF is an INTEGER16's -1.
  const max = digits ? range.max - range.min : range.max
  if (value === null || value < range.min || value > max)
    return refuse(`Give a whole number from ${range.min} to ${range.max}.`)
  return encodeValue(code, value)
}

export function parseOctets(text: string): Uint8Array | undefined {
  const digits = text.replace(/0x|\s/gi, '')
  if (digits.length % 2 === 1 || /[^\da-f]/i.test(digits)) return undefined
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16))
}

/** The fewest digits that give the same 32 bits back. */
function shortestSingle(value: number): string {
  const candidates = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)))
  return String(candidates.find((candidate) => Math.fround(candidate) === value) ?? value)
}
