import { packNumbers, unpackNumbers } from './numbers'

/** Values that were read together. NaN is a read that failed, and so a gap. */
export interface Row {
  /** Since 1970, or from the start of a log that has no dates. */
  seconds: number
  channels: readonly number[]
  values: readonly number[]
}

export function gapRow(seconds: number, channels: readonly number[]): Row {
  return { seconds, channels, values: channels.map(() => Number.NaN) }
}

export function encodeRow({ seconds, channels, values }: Row): Uint8Array {
  const numbers = [seconds]
  for (let at = 0; at < channels.length; at++) numbers.push(channels[at], values[at])
  return packNumbers(numbers)
}

/** Shares the list of channels with the row before where it can, which halves the memory. */
export function decodeRow(payload: Uint8Array, before: Row | undefined): Row {
  const numbers = unpackNumbers(payload)
  const length = (numbers.length - 1) >> 1
  const values = new Array<number>(length)
  let isLikeBefore = before?.channels.length === length
  for (let at = 0; at < length; at++) {
    isLikeBefore &&= before?.channels[at] === numbers[1 + 2 * at]
    values[at] = numbers[2 + 2 * at]
  }
  const channels = before && isLikeBefore ? before.channels : values.map((_, at) => numbers[1 + 2 * at])
  return { seconds: numbers[0], channels, values }
}
