import type { ObjectAddress } from '../dictionary'

/** Upper case, with no prefix or suffix. */
export function hex(value: number, digits: number): string {
  return (value >>> 0).toString(16).toUpperCase().padStart(digits, '0')
}

export function hexBytes(bytes: ArrayLike<number>, separator = ' '): string {
  return Array.from(bytes, (byte) => hex(byte, 2)).join(separator)
}

/** As in "6041:00". */
export function objectName({ index, subIndex }: ObjectAddress): string {
  return `${hex(index, 4)}:${hex(subIndex, 2)}`
}

/** Of up to four bytes, lowest first, as CANopen carries every number. */
export function unsignedOf(bytes: ArrayLike<number>): number {
  let value = 0
  for (let at = Math.min(4, bytes.length) - 1; at >= 0; at--) value = value * 256 + bytes[at]
  return value
}

export function bytesOf(value: number, size: number): Uint8Array {
  return Uint8Array.from({ length: size }, (_, at) => (at < 4 ? value >>> (8 * at) : 0))
}

export function isSameBytes(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false
  return true
}
