import { FerruleError } from '@shared/problem'
import { analyse } from 'chardet'

const SNIFFED_BYTES = 4096
/** A log is nearly all digits, so a weak guess at a code page is worse than the Western default. */
const MIN_CONFIDENCE = 50

/** Text as Windows, spreadsheets and loggers save it: UTF-8, UTF-16 or a legacy code page. */
export function decodeText(bytes: Uint8Array): string {
  const head = bytes.subarray(0, SNIFFED_BYTES)
  const wide = wideEncoding(head)
  if (wide) return new TextDecoder(wide).decode(bytes)
  if (isOfficeFile(head)) {
    throw new FerruleError(
      'not-text',
      'This is a spreadsheet or an archive, not text.',
      'Save it as CSV, and open that.',
    )
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    return decodeLegacy(bytes, head)
  }
}

function wideEncoding(head: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const zerosAt = (parity: number): number =>
    head.filter((byte, at) => byte === 0 && at % 2 === parity).length
  const [even, odd] = [zerosAt(0), zerosAt(1)]
  if ((head[0] === 0xff && head[1] === 0xfe) || (odd > head.length / 4 && even < odd / 4)) return 'utf-16le'
  if ((head[0] === 0xfe && head[1] === 0xff) || (even > head.length / 4 && odd < even / 4)) return 'utf-16be'
  return undefined
}

/** The signatures of ZIP (.xlsx, .ods) and of the older compound file (.xls). */
function isOfficeFile(head: Uint8Array): boolean {
  return ['504b0304', 'd0cf11e0'].includes(Buffer.from(head.subarray(0, 4)).toString('hex'))
}

function decodeLegacy(bytes: Uint8Array, head: Uint8Array): string {
  const [guess] = analyse(head).filter(({ name }) => !/^(UTF|ISO-2022|ASCII)/.test(name))
  const encoding = guess && guess.confidence >= MIN_CONFIDENCE ? guess.name : 'windows-1252'
  return new TextDecoder(encoding).decode(bytes)
}
