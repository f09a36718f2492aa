import { count } from '../format'
import { type Column, labelOf, readColumns } from '../log/columns'
import { isClock } from '../log/guess-columns'
import type { TimeChoices } from '../log/log-choices'
import { originOf } from '../log/origin'
import { chooseTime, inTimeOrder } from '../log/read-log'
import { LOG_LIMITS, readTable, type Table } from '../log/table'
import { stampedSeconds } from '../log/time-axis'
import { FerruleError } from '../problem'
import { MemoryBytes } from './file/bytes'
import { Recording } from './file/recording'
import { findTagged, type LogRows, rowsByColumn, rowsByTag } from './log-rows'
import { marksInCell } from './marks'
import { type PenLook, placeAmong, type RecordedPen } from './pens'

/** A log, turned into a recording's bytes. */
export interface ConvertedLog {
  bytes: Uint8Array
  /** What was guessed or left out. */
  remarks: string[]
}

const NAME_AND_UNIT = /^(.*\S)\s*[[(]([^[\]()]{1,20})[\])]$/

/** Every column of numbers, or every tag, becomes a pen, in the log's own values. */
export function convertLog(text: string, choices: TimeChoices): ConvertedLog {
  const table = readTable(text)
  const columns = readColumns(table, choices)
  const { time, axis } = chooseTime(columns, choices, [])
  const signals = columns.filter(
    (column) => column !== time && !isClock(column) && column.values.some(Number.isFinite),
  )
  const ambiguity = [time, ...signals].find((column) => column?.ambiguity)?.ambiguity
  if (ambiguity) throw ambiguity

  const tagged = findTagged(table, columns, signals)
  // Tags that share a stamp were read together, and each tag's rows may start from the beginning again.
  const elapsed = tagged && time ? stampedSeconds(time, axis.unit) : axis.seconds
  const timed = table.lines.flatMap((_, row) => (Number.isFinite(elapsed[row]) ? row : []))
  const order = tagged
    ? timed.sort((a, b) => elapsed[a] - elapsed[b])
    : inTimeOrder(timed, elapsed, table.lines)
  if (signals.length === 0 || order.length < 2)
    throw new FerruleError(
      'no-rows',
      'No two rows have a time and a number.',
      'Choose the time column (--time).',
    )
  const origin = time ? originOf(table, time, axis, choices.dateOrder !== undefined) : {}
  const { originSeconds = -elapsed[order[0]], doubt } = origin
  const seconds = elapsed.map((each) => Number((originSeconds + each).toFixed(6)))

  const { series, rows } = tagged
    ? rowsByTag(table, tagged, order, seconds)
    : rowsByColumn(signals, order, seconds)
  const recording = Recording.create(new MemoryBytes())
  for (const pen of pensOf(series)) recording.describe(pen)
  for (const row of rows) recording.addRow(row)
  const marksAt = table.names.indexOf('marks')
  for (const row of marksAt < 0 ? [] : order)
    for (const mark of marksInCell(table.rows[row][marksAt] ?? '', seconds[row])) recording.addMark(mark)
  recording.end()

  const reading = tagged ? `, and each pen’s name from "${labelOf(tagged.tag)}"` : ` as ${axis.description}`
  const remarks = [
    `Time is read${time ? ` from "${labelOf(time)}"` : ''}${reading}.`,
    doubt,
    describeRows('Left out for want of a time', table, (row) => !Number.isFinite(elapsed[row])),
    describeRows('Text in place of a number is drawn as a gap', table, (row) => hasText(table, signals, row)),
  ]
  return {
    bytes: recording.bytes.read(0, recording.bytes.size).slice(),
    remarks: remarks.filter((each) => each !== undefined),
  }
}

function pensOf(series: LogRows['series']): RecordedPen[] {
  if (series.length > LOG_LIMITS.columns)
    throw new FerruleError(
      'log-too-large',
      `The log has more than ${LOG_LIMITS.columns} tags.`,
      'Export those that matter.',
    )
  const placed: PenLook[] = []
  return series.map(({ label, isBinary }, channel) => {
    const [, name = label, unit] = NAME_AND_UNIT.exec(label) ?? []
    const scale = unit === undefined ? undefined : { unit, perCount: 1, offset: 0 }
    const look = { name: name.slice(0, 100), scale, ...placeAmong(placed, scale) }
    placed.push(look)
    return { ...look, channel, address: '', source: '', isBit: isBinary && !scale, isSimulated: false }
  })
}

function hasText({ rows }: Table, signals: Column[], row: number): boolean {
  return signals.some(({ number, values }) => Number.isNaN(values[row]) && Boolean(rows[row][number - 1]))
}

function describeRows(what: string, { lines }: Table, isOne: (row: number) => boolean): string | undefined {
  const found = lines.filter((_, row) => isOne(row))
  return found.length > 0
    ? `${what}: ${count(found.length, 'row')}, the first in line ${found[0]}.`
    : undefined
}
