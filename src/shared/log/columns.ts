import { shareOf } from '../numbers'
import { FerruleError, UsageError } from '../problem'
import { parseNumber, provenMark, readsTwoWays } from './cells'
import { isDateAlone, looksLikeDate, parseStamps } from './dates'
import type { TimeChoices } from './log-choices'
import type { Table } from './table'

export interface Column {
  /** From 1, as the user counts. */
  number: number
  name: string
  /** One per row; NaN where the cell is empty or text. Dates are seconds. */
  values: number[]
  holdsDates: boolean
  /** Stamps like 12:34, which may be hours or minutes. `values` then count the second part. */
  twoPartStamps?: boolean
  /** For clock times: the number of the column that has their dates. */
  datedBy?: number
  /** Set when the column's numbers read two ways. It matters only if the column is used. */
  ambiguity?: FerruleError
}

const SAMPLE_CELLS = 300
const CLOCK_ALONE = /^\d+:/
const TWO_PART_STAMP = /^\d+:\d\d$/

export function readColumns(table: Table, { decimalMark: givenMark, dateOrder }: TimeChoices = {}): Column[] {
  const stride = Math.ceil(table.rows.length / SAMPLE_CELLS)
  const sampleRows = table.rows.filter((_, row) => row % stride === 0)
  const samples = table.names.map((_, index) => sampleRows.map((cells) => cells[index] ?? '').filter(Boolean))
  const fileMark = givenMark ?? provenMark(samples.flat())

  const dateColumns = samples.flatMap((cells, index) => (shareOf(cells, isDateAlone) > 0.5 ? index : []))

  return table.names.map((name, index) => {
    const cells = table.rows.map((row) => row[index] ?? '')
    const column = { number: index + 1, name, holdsDates: shareOf(samples[index], isStamp) > 0.5 }
    if (column.holdsDates) {
      const isClockAlone = shareOf(samples[index], (cell) => CLOCK_ALONE.test(cell)) > 0.5
      const dateAt = isClockAlone
        ? (dateColumns.findLast((at) => at < index) ?? dateColumns.at(0))
        : undefined
      const stamps = dateAt === undefined ? cells : table.rows.map((row) => `${row[dateAt]} ${row[index]}`)
      const values = parseStamps(stamps, dateOrder)
      if (dateAt !== undefined) return { ...column, values, datedBy: dateAt + 1 }
      const isTwoPart = shareOf(samples[index], (cell) => TWO_PART_STAMP.test(cell)) > 0.5
      return isTwoPart
        ? { ...column, values: values.map((seconds) => seconds / 60), twoPartStamps: true }
        : { ...column, values }
    }
    const mark = givenMark ?? provenMark(samples[index]) ?? fileMark
    const values = cells.map((cell) => parseNumber(cell, mark ?? '.'))
    return { ...column, values, ambiguity: mark ? undefined : findAmbiguity(cells, table.lines) }
  })
}

export function labelOf({ name, number }: Pick<Column, 'name' | 'number'>): string {
  return name === '' ? `column ${number}` : name
}

/** `wanted` is a header name, with or without a leading `#` or its unit, or a number from 1. */
export function findColumn(columns: Column[], wanted: string): Column {
  const plain = (name: string): string => name.normalize().replace(/^#/, '').trim().toLowerCase()
  const withoutUnit = (name: string): string => plain(name.replace(/\s*[[(].*[\])]$/, ''))
  const found =
    columns.find(({ number }) => String(number) === wanted.trim()) ??
    columns.find(({ name }) => name === wanted) ??
    columns.find(({ name }) => name !== '' && plain(name) === plain(wanted)) ??
    columns.find(({ name }) => name !== '' && withoutUnit(name) === plain(wanted))
  if (found) return found
  const choices = columns.map(({ number, name }) => (name === '' ? `${number}` : `${number} "${name}"`))
  throw new UsageError(`The log has no column "${wanted}".`, `Its columns are ${choices.join(', ')}.`)
}

function isStamp(cell: string): boolean {
  return looksLikeDate(cell) && Number.isNaN(parseNumber(cell, ','))
}

function findAmbiguity(cells: string[], lines: number[]): FerruleError | undefined {
  // 1.500 alone is a decimal, unless every smaller number in the column is whole and close below 1000.
  const mixesWithHundreds = cells.some((cell) => /^-?\d{3}$/.test(cell))
  const row = cells.findIndex((cell) => (cell.includes(',') || mixesWithHundreds) && readsTwoWays(cell))
  if (row < 0) return undefined
  const [point, comma] = [parseNumber(cells[row], '.'), parseNumber(cells[row], ',')]
  return new FerruleError(
    'ambiguous-number',
    `"${cells[row]}" in line ${lines[row]} could be ${comma} or ${point}.`,
    'Say which decimal mark the file uses (--decimal comma or --decimal point).',
  )
}
