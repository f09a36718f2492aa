import { viewOf } from './bytes'

/** Each number is one of these bytes and what it announces, or one byte of `SMALL` plus itself. */
const TAG = { gap: 0, int16: 1, float64: 2 }
const SMALL = 16
const LONGEST_BYTES = 9

let scratch = new Uint8Array(1024)
let scratchView = viewOf(scratch)

/** Exact for every number. The result is overwritten by the next call. */
export function packNumbers(numbers: readonly number[]): Uint8Array {
  if (scratch.length < LONGEST_BYTES * numbers.length) {
    scratch = new Uint8Array(2 * LONGEST_BYTES * numbers.length)
    scratchView = viewOf(scratch)
  }
  let at = 0
  for (const number of numbers) {
    if (Number.isNaN(number)) {
      scratch[at++] = TAG.gap
    } else if ((number << 16) >> 16 !== number) {
      scratch[at] = TAG.float64
      scratchView.setFloat64(at + 1, number, true)
      at += 9
    } else if (number >= 0 && number <= 0xff - SMALL) {
      scratch[at++] = SMALL + number
    } else {
      scratch[at] = TAG.int16
      scratchView.setInt16(at + 1, number, true)
      at += 3
    }
  }
  return scratch.subarray(0, at)
}

/** Throws a RangeError if the last one is cut short. */
export function unpackNumbers(bytes: Uint8Array): number[] {
  const view = viewOf(bytes)
  const numbers: number[] = []
  for (let at = 0; at < bytes.length; ) {
    const tag = bytes[at++]
    if (tag === TAG.int16) {
      numbers.push(view.getInt16(at, true))
      at += 2
    } else if (tag === TAG.float64) {
      numbers.push(view.getFloat64(at, true))
      at += 8
    } else numbers.push(tag >= SMALL ? tag - SMALL : Number.NaN)
  }
  return numbers
}
