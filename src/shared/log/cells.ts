import { looksLikeDate } from './dates'

export type DecimalMark = '.' | ','

const SWITCH_STATES = new Map([
  ['true', 1],
  ['on', 1],
  ['false', 0],
  ['off', 0],
])
const TRAILING_UNIT = /(?<=\d)\s*(%|°\s?[cf]?|ms|s|v|ma|rpm|bar)$/
const POINT_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}(,\d{3})+(\.\d*)?)(e[+-]?\d+)?$/
const COMMA_NUMBER = /^[+-]?(\d+,?\d*|,\d+|[1-9]\d{0,2}(\.\d{3})+(,\d*)?)(e[+-]?\d+)?$/
const PLAIN_NUMBER = /^-?\d+(\.\d+)?$/

/** Removes what spreadsheets and people put around a number: units, spaced thousands, a typographic minus. */
function bare(cell: string): string {
  return cell
    .normalize('NFKC')
    .toLowerCase()
    .replace(/^['=]/, '')
    .replace(/^[−–]/, '-')
    .replace(TRAILING_UNIT, '')
    .replace(/(?<=^[+-]?\d{1,3}(?:[\s'’]\d{3})*)[\s'’](?=\d{3}(?!\d))/g, '')
}

/** NaN when the cell is not a number with that decimal mark. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  if (mark === '.' && PLAIN_NUMBER.test(cell)) return Number(cell)
  const text = bare(cell)
  if (mark === '.' && POINT_NUMBER.test(text)) return Number(text.replaceAll(',', ''))
  if (mark === ',' && COMMA_NUMBER.test(text)) return Number(text.replaceAll('.', '').replace(',', '.'))
  return SWITCH_STATES.get(text) ?? Number.NaN
}

export function isData(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell, '.')) || !Number.isNaN(parseNumber(cell, ',')) || looksLikeDate(cell)
}

/** The mark that these cells prove, by a number that reads only one way (`1,5` does; `1,500` does not). */
export function provenMark(cells: readonly string[]): DecimalMark | undefined {
  let lead = 0
  for (const cell of cells) {
    if (!cell.includes('.') && !cell.includes(',')) continue
    lead += Number(Number.isNaN(parseNumber(cell, ','))) - Number(Number.isNaN(parseNumber(cell, '.')))
  }
  if (lead === 0) return undefined
  return lead > 0 ? '.' : ','
}

/** Whether the two marks read this cell as different numbers. */
export function readsTwoWays(cell: string): boolean {
  return Math.abs(parseNumber(cell, '.') - parseNumber(cell, ',')) > 0
}
