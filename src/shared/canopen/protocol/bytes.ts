import { bytesOf, unsignedOf } from '../data-types'
import { hexDigits } from '../dictionary'

export function hexBytes(bytes: Uint8Array, separator = ' '): string {
  return Array.from(bytes, (byte) => hexDigits(byte, 2)).join(separator)
}

/** Of the first four bytes, unsigned. */
export function numberOf(bytes: Uint8Array): number {
  return (bytes[0] | (bytes[1] << 8) | (bytes[2] << 16) | (bytes[3] << 24)) >>> 0
}

export function isSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, at) => byte === b[at])
}

/** One object out of a PDO, which is packed by bit from the lowest bit of its first byte. */
export function readBits(data: Uint8Array, offset: number, bits: number): Uint8Array {
  return bytesOf(BigInt.asUintN(bits, unsignedOf(data) >> BigInt(offset)), Math.ceil(bits / 8))
}

export function writeBits(data: Uint8Array, offset: number, bits: number, value: Uint8Array): void {
  if (offset % 8 === 0 && bits === 8 * value.length && offset + bits <= 8 * data.length) {
    data.set(value, offset / 8)
    return
  }
  const mask = ((1n << BigInt(bits)) - 1n) << BigInt(offset)
  data.set(bytesOf((unsignedOf(data) & ~mask) | ((unsignedOf(value) << BigInt(offset)) & mask), data.length))
}
