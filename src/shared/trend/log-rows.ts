import { type Column, labelOf } from '../log/columns'
import type { Table } from '../log/table'
import { wordsOf } from '../log/time-axis'
import { differences, median, shareOf } from '../numbers'
import { gapRow, type Row } from './file/rows'

/** A log's pens by channel, and its rows in order of time. */
export interface LogRows {
  series: { label: string; isBinary: boolean }[]
  rows: Iterable<Row>
}

/** In an evenly spaced log, a step of this many of its usual ones is a gap. */
const STEPS_TO_GAP = 5
const TAG_WORD =
  /^(tag|tagname|name|variable|var|point|signal|item|channel|sensor|address|symbol|messstelle)$/
const VALUE_WORD = /^(value|val|varvalue|wert|valeur|valore|valor)$/

/** A pen to a column. `order` lists the table's rows, and `seconds` has a time for each. */
export function rowsByColumn(signals: Column[], order: number[], seconds: number[]): LogRows {
  const all = signals.map((_, channel) => channel)
  const isSparse = signals.map(isWrittenNowAndThen)
  const hasSparse = isSparse.includes(true)
  const gapSeconds = gapSecondsOf(order.map((row) => seconds[row]))
  function* rows(): Generator<Row> {
    for (const [at, row] of order.entries()) {
      if (seconds[row] - seconds[order[at - 1]] > gapSeconds) yield gapRow(seconds[row], all)
      const isGiven = (channel: number): boolean =>
        !isSparse[channel] || !Number.isNaN(signals[channel].values[row])
      const channels = hasSparse ? all.filter(isGiven) : all
      yield {
        seconds: seconds[row],
        channels,
        values: channels.map((channel) => signals[channel].values[row]),
      }
    }
  }
  const series = signals.map((column) => ({
    label: labelOf(column),
    isBinary: column.values.every(isBinary),
  }))
  return { series, rows: rows() }
}

/** A historian's other form: a row for each value, with its tag's name in a column. */
export function findTagged(
  table: Table,
  columns: Column[],
  signals: Column[],
): { tag: Column; value: Column } | undefined {
  const isCalled = ({ name }: Column, word: RegExp): boolean => wordsOf(name).some((each) => word.test(each))
  const value = signals.length === 1 ? signals[0] : signals.find((column) => isCalled(column, VALUE_WORD))
  const tag = columns.find((column) => {
    if (!isCalled(column, TAG_WORD) || column.values.some(Number.isFinite)) return false
    const tags = new Set(table.rows.map((cells) => cells[column.number - 1])).size
    return tags > 1 && tags <= table.rows.length / 2
  })
  return tag && value && { tag, value }
}

export function rowsByTag(
  table: Table,
  { tag, value }: { tag: Column; value: Column },
  order: number[],
  seconds: number[],
): LogRows {
  const tagOf = (row: number): string => table.rows[row][tag.number - 1] ?? ''
  const byTag = new Map<string, { label: string; isBinary: boolean; channels: number[] }>()
  const rows = order.map((row) => {
    const series = byTag.get(tagOf(row)) ?? {
      label: tagOf(row) || 'No tag',
      isBinary: true,
      channels: [byTag.size],
    }
    byTag.set(tagOf(row), series)
    series.isBinary &&= isBinary(value.values[row])
    return { seconds: seconds[row], channels: series.channels, values: [value.values[row]] }
  })
  return { series: [...byTag.values()], rows }
}

function isBinary(value: number): boolean {
  return value === 0 || value === 1 || Number.isNaN(value)
}

/** A slow tag among quick ones, or one that is logged on a change. Its empty cells are no failed reads. */
function isWrittenNowAndThen({ values }: Column): boolean {
  const given = values.flatMap((value, row) => (Number.isNaN(value) ? [] : row))
  return shareOf(differences(given), (rows) => rows > 1) > 0.5
}

/** A log that is written on each change has pauses that are no gaps. */
function gapSecondsOf(seconds: number[]): number {
  const steps = differences(seconds).filter(Boolean)
  const usual = median(steps)
  const isEven = shareOf(steps, (step) => step > usual / 2 && step < 2 * usual) > 0.9
  return isEven ? Math.max(1, STEPS_TO_GAP * usual) : Infinity
}
