import { type Address, sizeOf, tableOf } from '@shared/address/address'
import { TWIDO } from '@shared/controllers/twido'

export interface ReadBlock {
  table: 'bits' | 'words'
  start: number
  count: number
  addresses: Address[]
}

/** Unwanted cells are read through as long as that costs less than a request's framing and turnaround. */
const LIMITS = {
  words: { count: TWIDO.maxWordsPerRead, gap: 20 },
  bits: { count: TWIDO.maxBitsPerRead, gap: TWIDO.maxBitsPerRead },
}

/** Merges addresses into few requests, words first. A 32-bit value is never split between two. */
export function planReads(addresses: readonly Address[]): ReadBlock[] {
  const sorted = [...addresses].sort((a, b) => a.index - b.index)
  return (['words', 'bits'] as const).flatMap((table) => {
    const blocks: ReadBlock[] = []
    for (const address of sorted.filter((candidate) => tableOf(candidate) === table)) {
      const last = blocks.at(-1)
      const end = address.index + sizeOf(address)
      const isNear = last && address.index - (last.start + last.count) <= LIMITS[table].gap
      if (isNear && end - last.start <= LIMITS[table].count) {
        last.count = Math.max(last.count, end - last.start)
        last.addresses.push(address)
      } else {
        blocks.push({ table, start: address.index, count: sizeOf(address), addresses: [address] })
      }
    }
    return blocks
  })
}
