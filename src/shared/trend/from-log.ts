import { count } from '../format'
import { type Column, labelOf, readColumns } from '../log/columns'
import { isClock } from '../log/guess-columns'
import type { TimeChoices } from '../log/log-choices'
import { originOf } from '../log/origin'
import { chooseTime, inTimeOrder } from '../log/read-log'
import { readTable, type Table } from '../log/table'
import { differences, median, shareOf } from '../numbers'
import { FerruleError } from '../problem'
import { MemoryBytes } from './file/bytes'
import { Recording } from './file/recording'
import { gapRow } from './file/rows'
import { type PenLook, placeAmong, type RecordedPen } from './pens'

/** A log, turned into a recording's bytes. */
export interface ConvertedLog {
  bytes: Uint8Array
  /** What was guessed or left out. */
  remarks: string[]
}

/** In an evenly spaced log, a step of this many of its usual ones is a gap. */
const STEPS_TO_GAP = 5
const NAME_AND_UNIT = /^(.*\S)\s*[[(]([^[\]()]{1,20})[\])]$/

/** Every column of numbers becomes a pen, in the log's own values. */
export function convertLog(text: string, choices: TimeChoices): ConvertedLog {
  const table = readTable(text)
  const columns = readColumns(table, choices.decimalMark)
  const { time, axis } = chooseTime(columns, choices, [])
  const signals = columns.filter(
    (column) => column !== time && !isClock(column) && column.values.some(Number.isFinite),
  )
  const ambiguity = [time, ...signals].find((column) => column?.ambiguity)?.ambiguity
  if (ambiguity) throw ambiguity
  const allRows = table.lines.map((_, row) => row)
  const untimed = allRows.filter((row) => !Number.isFinite(axis.seconds[row]))
  const rows = inTimeOrder(
    allRows.filter((row) => Number.isFinite(axis.seconds[row])),
    axis.seconds,
    table.lines,
  )
  if (signals.length === 0 || rows.length < 2)
    throw new FerruleError(
      'no-rows',
      'No two rows have a time and a number.',
      'Check which column is the time.',
    )

  const { originSeconds = -axis.seconds[rows[0]], doubt } = time ? originOf(table, time, axis) : {}
  const recording = Recording.create(new MemoryBytes())
  for (const pen of pensOf(signals)) recording.describe(pen)
  addRows(recording, signals, rows, axis.seconds, originSeconds)
  recording.end()
  const remarks = [
    `Time is read${time ? ` from "${labelOf(time)}"` : ''} as ${axis.description}.`,
    ...(doubt ? [doubt] : []),
    ...(untimed.length > 0
      ? [
          `Left out for want of a time: ${count(untimed.length, 'row')}, the first in line ${table.lines[untimed[0]]}.`,
        ]
      : []),
    ...describeUnread(table, signals),
  ]
  return { bytes: recording.bytes.read(0, recording.bytes.size).slice(), remarks }
}

function pensOf(signals: Column[]): RecordedPen[] {
  const placed: PenLook[] = []
  return signals.map((column, channel) => {
    const [, name = labelOf(column), unit] = NAME_AND_UNIT.exec(column.name) ?? []
    const scale = unit === undefined ? undefined : { unit, perCount: 1, offset: 0 }
    const isBit = !scale && column.values.every((value) => value === 0 || value === 1 || Number.isNaN(value))
    const look = { name: name.slice(0, 100), scale, ...placeAmong(placed, scale) }
    placed.push(look)
    return { ...look, channel, address: '', source: '', isBit, isSimulated: false }
  })
}

function addRows(
  recording: Recording,
  signals: Column[],
  rows: number[],
  seconds: number[],
  originSeconds: number,
): void {
  const all = signals.map((_, channel) => channel)
  const isSparse = signals.map(isWrittenNowAndThen)
  const hasSparse = isSparse.includes(true)
  const gapSeconds = gapSecondsOf(rows.map((row) => seconds[row]))
  rows.forEach((row, at) => {
    const time = Number((originSeconds + seconds[row]).toFixed(6))
    if (at > 0 && seconds[row] - seconds[rows[at - 1]] > gapSeconds) recording.addRow(gapRow(time, all))
    const isGiven = (channel: number): boolean =>
      !isSparse[channel] || !Number.isNaN(signals[channel].values[row])
    const channels = hasSparse ? all.filter(isGiven) : all
    recording.addRow({
      seconds: time,
      channels,
      values: channels.map((channel) => signals[channel].values[row]),
    })
  })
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

function describeUnread({ rows, lines }: Table, signals: Column[]): string[] {
  const isUnread = (row: number): boolean =>
    signals.some(({ number, values }) => Number.isNaN(values[row]) && Boolean(rows[row][number - 1]))
  const unread = lines.filter((_, row) => isUnread(row))
  if (unread.length === 0) return []
  return [
    `Text in place of a number is drawn as a gap: ${count(unread.length, 'row')}, the first in line ${unread[0]}.`,
  ]
}
