import { UsageError } from '../problem'

/** A place in the controller's memory that public Modbus reaches. `index` is also the wire address. */
export type Address =
  | { kind: 'bit' | 'word' | 'double' | 'float'; index: number }
  | { kind: 'word-bit'; index: number; bit: number }

const KINDS = { M: 'bit', MW: 'word', MD: 'double', MF: 'float' } as const
const PREFIXES = { bit: '%M', word: '%MW', double: '%MD', float: '%MF', 'word-bit': '%MW' } as const
const MEMORY_ADDRESS = /^%?(M[WDF]?)(\d+)(?:(?::X|\.)(\d+))?$/
const OUTSIDE_MODBUS = /^%?(I|Q|IW|QW|S|SW|KW)\d/
const LAST_WIRE_ADDRESS = 0xffff

/** Reads `%MW100`, `%mw100`, `MW100`, `%MW110:X0` and `%MW110.0` alike. */
export function parseAddress(text: string): Address {
  const spelling = text.trim().toUpperCase()
  const match = MEMORY_ADDRESS.exec(spelling)
  if (!match && OUTSIDE_MODBUS.test(spelling)) {
    throw new UsageError(
      `Modbus cannot reach ${spelling}: a Twido shares only %M and %MW.`,
      'Have the program copy it to a memory word or bit, and use that address.',
    )
  }
  if (!match) {
    throw new UsageError(
      `"${text}" is not an address.`,
      'Write it like %M2, %MW10, %MW10:X3, %MD20 or %MF20.',
    )
  }
  const address: Address = { kind: KINDS[match[1] as keyof typeof KINDS], index: Number(match[2]) }
  if (address.index + sizeOf(address) - 1 > LAST_WIRE_ADDRESS) {
    throw new UsageError(`${spelling} is past the end of Modbus memory.`, 'Check the number.')
  }
  if (match[3] === undefined) return address

  const bit = Number(match[3])
  if (address.kind !== 'word' || bit > 15) {
    throw new UsageError(`${spelling} is not a bit of a word.`, 'Use %MW with a bit from X0 to X15.')
  }
  return { kind: 'word-bit', index: address.index, bit }
}

export function formatAddress(address: Address): string {
  const name = `${PREFIXES[address.kind]}${address.index}`
  return address.kind === 'word-bit' ? `${name}:X${address.bit}` : name
}

export function tableOf(address: Address): 'bits' | 'words' {
  return address.kind === 'bit' ? 'bits' : 'words'
}

/** How many cells of its table an address covers. */
export function sizeOf(address: Address): number {
  return address.kind === 'double' || address.kind === 'float' ? 2 : 1
}

export function holdsBit(address: Address): boolean {
  return address.kind === 'bit' || address.kind === 'word-bit'
}
