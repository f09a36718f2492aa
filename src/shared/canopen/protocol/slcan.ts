import { parseOctets } from '../data-types'
import { hexBytes } from './bytes'
import { type CanFrame, formatId } from './frame'

/** Bits per second, in the order of the commands S0 to S8. */
export const SLCAN_BIT_RATES = [
  10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 800_000, 1_000_000,
]
export const CR = '\r'
/** An adapter's refusal. No CR follows it. */
export const BEL = '\x07'
/** Of the reply to F: the controller's error warning, error passive and bus error. */
export const ERROR_FLAGS = 0b1010_0100

/** An extended frame with a long time stamp takes 34. */
const MAX_LINE = 64
const FRAME = /^(?:([tr])([0-7][\da-fA-F]{2})|([TR])([01][\da-fA-F]{7}))([0-8])([\da-fA-F]*)$/
/** Digits after the data: none, or a time stamp of two or four bytes. */
const STAMP_DIGITS = [0, 4, 8]

/** Without its CR. */
export function encodeSlcan(frame: CanFrame): string {
  const { isRemote, isExtended, data } = frame
  const letter = isRemote ? 'r' : 't'
  const head = `${isExtended ? letter.toUpperCase() : letter}${formatId(frame)}${data.length}`
  return isRemote ? head : head + hexBytes(data, '')
}

/** Undefined for a line that is not a whole frame. */
export function decodeSlcan(line: string): CanFrame | undefined {
  const [whole, standard, shortId, extended, longId, length, rest] = FRAME.exec(line) ?? []
  if (!whole) return undefined
  const isRemote = (standard ?? extended).toLowerCase() === 'r'
  const digits = isRemote ? 0 : 2 * Number(length)
  const data = isRemote ? new Uint8Array(Number(length)) : parseOctets(rest.slice(0, digits))
  if (!data || !STAMP_DIGITS.includes(rest.length - digits)) return undefined
  return { id: Number.parseInt(shortId ?? longId, 16), isExtended: !standard, isRemote, data }
}

/** Cuts a stream into lines, however it arrives. A bare CR gives an empty line, and a BEL gives itself. */
export function slcanLines(): (text: string) => string[] {
  let partial = ''
  return (text) => {
    const lines: string[] = []
    for (const character of text) {
      if (character === BEL) lines.push(BEL)
      else if (character === CR || (character === '\n' && partial !== '')) {
        lines.push(partial)
        partial = ''
      } else if (character >= ' ' && partial.length <= MAX_LINE) partial += character
    }
    return lines
  }
}
