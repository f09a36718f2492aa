import { differences, median, spanOf } from '../numbers'
import type { StepLog } from '../pid/fit/step-log'
import { FerruleError, UsageError } from '../problem'
import { type Column, findColumn, labelOf } from './columns'
import { guessSignals, guessTime, isNamedAsMeasurement } from './guess-columns'
import type { LogChoices, TimeChoices } from './log-choices'
import { readTimeAxis, type TimeAxis } from './time-axis'

export interface ColumnRoles {
  /** Null when the rows are a fixed period apart. */
  time: Column | null
  output: Column
  pv: Column
  axis: TimeAxis
}

/** Takes the columns that the user named, and guesses the rest. */
export function chooseColumns(columns: Column[], choices: LogChoices): ColumnRoles {
  const named = (wanted?: string): Column | undefined =>
    wanted === undefined ? undefined : findColumn(columns, wanted)
  const given = { output: named(choices.output), pv: named(choices.pv) }
  const { time, axis } = chooseTime(columns, choices, Object.values(given))

  const others = columns.filter((column) => column !== time)
  const signals = guessSignals(others, axis.seconds, given)
  if (!signals || signals.output === time || signals.pv === time) {
    throw new UsageError(
      'Time, output and measurement must be three different columns of numbers.',
      'Choose them (--time, --output, --pv), or give the row spacing (--period) of a log without times.',
    )
  }
  return { time, axis, ...signals }
}

/** The rows in which all three values can be read, in time order and scaled to counts. */
export function toStepLog(
  roles: ColumnRoles,
  lines: number[],
  choices: LogChoices,
): { log: StepLog; warnings: string[] } {
  const { time, output, pv, axis } = roles
  const { outputCounts = 1, pvCounts = 1 } = choices
  const ambiguity = time?.ambiguity ?? output.ambiguity ?? pv.ambiguity
  if (ambiguity) throw ambiguity

  const outputs = holdThroughBlanks(output.values)
  const isReadable = (row: number): boolean =>
    Number.isFinite(axis.seconds[row] + outputs[row] + pv.values[row])
  const allRows = lines.map((_, row) => row)
  const rows = inTimeOrder(allRows.filter(isReadable), axis.seconds, lines)
  if (rows.length === 0 || axis.seconds[rows[0]] === axis.seconds[rows[rows.length - 1]]) {
    throw new FerruleError(
      'no-rows',
      `No two rows have a time and numbers in both ${labelOf(output)} and ${labelOf(pv)}.`,
      'Choose other columns.',
    )
  }

  const skipped = allRows.filter((row) => !isReadable(row))
  const warnings: string[] = []
  if (skipped.length > 0) {
    const where = `the first in line ${lines[skipped[0]]}`
    warnings.push(
      `Left out for want of a readable value: ${skipped.length} of ${lines.length} rows, ${where}.`,
    )
  }
  if (choices.output === undefined && isNamedAsMeasurement(output) && spanOf(outputs) > 0) {
    warnings.push(
      `The output was guessed to be ${labelOf(output)}, which is named like a measurement. Check it.`,
    )
  }
  return {
    log: {
      timeSeconds: rows.map((row) => axis.seconds[row] - axis.seconds[rows[0]]),
      output: rows.map((row) => outputs[row] * outputCounts),
      pv: rows.map((row) => pv.values[row] * pvCounts),
      outputBefore: (choices.outputBefore ?? outputs[rows[0]]) * outputCounts,
    },
    warnings,
  }
}

export function chooseTime(
  columns: Column[],
  { time: wanted, periodSeconds, timeUnit }: TimeChoices,
  taken: (Column | undefined)[],
): Pick<ColumnRoles, 'time' | 'axis'> {
  const named = wanted === undefined ? undefined : findColumn(columns, wanted)
  if (!named && periodSeconds !== undefined) {
    const seconds = columns[0].values.map((_, row) => row * periodSeconds)
    return {
      time: null,
      axis: { seconds, unit: 's', description: `rows ${periodSeconds} s apart, as given` },
    }
  }
  const time = named ?? guessTime(columns.filter((column) => !taken.includes(column)))
  if (!time) {
    throw new FerruleError(
      'no-time',
      'No column of this log looks like a time.',
      'Give the seconds between rows (--period), or choose the time column (--time).',
    )
  }
  return { time, axis: readTimeAxis(time, columns, timeUnit) }
}

/** Historians write an output only when it changes. */
function holdThroughBlanks(values: number[]): number[] {
  let held = Number.NaN
  return values.map((value) => {
    if (!Number.isNaN(value)) held = value
    return held
  })
}

/** Accepts newest-first logs and jitter, but not a clock that was set back or two runs in one file. */
export function inTimeOrder(rows: number[], seconds: number[], lines: number[]): number[] {
  const steps = differences(rows.map((row) => seconds[row]))
  const usual = median(steps.filter(Boolean))
  const setBack = steps.findIndex((step) => step / usual < -3)
  if (setBack >= 0) {
    throw new FerruleError(
      'time-goes-back',
      `Time jumps backwards in line ${lines[rows[setBack + 1]]}.`,
      'Keep one run in the file, or ignore its times by giving the seconds between rows (--period).',
    )
  }
  const ordered = usual < 0 ? rows.reverse() : rows
  return ordered.sort((a, b) => seconds[a] - seconds[b])
}
