import type { Scale } from '../format'
import { type Analysis, analyse, outputCurve } from '../pid/analysis'
import type { StepLog } from '../pid/fit/step-log'
import type { FitChoices } from '../pid/fit/trim'
import { FerruleError, type Problem, toProblem } from '../problem'
import { type Curve, curveOf } from '../trend/curve'
import { type Column, labelOf, readColumns } from './columns'
import { type LogChoices, logScales } from './log-choices'
import { chooseColumns, toStepLog } from './read-log'
import { readTable } from './table'
import type { TimeUnit } from './time-axis'

export interface ColumnName {
  number: number
  label: string
}

/** How a log was read. Each part is there if reading got that far, so the user can correct the rest. */
export interface LogReading {
  columns: ColumnName[]
  rowCount: number
  firstRows: string[][]
  roles?: {
    time: ColumnName | null
    output: ColumnName
    pv: ColumnName
    timeUnit: TimeUnit
    timeReadAs: string
  }
  /** In counts. */
  preview?: { pv: Curve; output: Curve; pvScale: Scale; outputScale: Scale }
  /** Every row, in counts. */
  log?: StepLog
  analysis?: Analysis
  problem?: Problem
}

const PREVIEW_ROWS = 5
/** An export this wide holds several loops, and many of its pairs fit well. */
const MANY_COLUMNS = 12

/** Throws only if the text is no table at all. */
export function analyseLog(text: string, choices: LogChoices, fitChoices: FitChoices = {}): LogReading {
  const table = readTable(text)
  const columns = readColumns(table, choices)
  const reading: LogReading = {
    columns: columns.map(nameOf),
    rowCount: table.rows.length,
    firstRows: table.rows.slice(0, PREVIEW_ROWS),
  }
  try {
    const roles = chooseColumns(columns, choices)
    reading.roles = {
      time: roles.time && nameOf(roles.time),
      output: nameOf(roles.output),
      pv: nameOf(roles.pv),
      timeUnit: roles.axis.unit,
      timeReadAs: roles.axis.description,
    }
    const { log, warnings } = toStepLog(roles, table.lines, choices)
    reading.preview = {
      pv: curveOf(log.timeSeconds, log.pv),
      output: outputCurve(log),
      ...logScales(choices),
    }
    reading.log = log
    const analysis = analyse(log, fitChoices)
    reading.analysis = {
      ...analysis,
      warnings: [...warnings, ...analysis.warnings, ...doubtsAbout(analysis, columns, choices)],
    }
  } catch (error) {
    if (!(error instanceof FerruleError)) throw error
    reading.problem = toProblem(error)
  }
  return reading
}

function doubtsAbout({ identification }: Analysis, columns: Column[], choices: LogChoices): string[] {
  const doubts: string[] = []
  if (columns.length > MANY_COLUMNS && (choices.output === undefined || choices.pv === undefined)) {
    doubts.push(
      `The output and the measurement were guessed among ${columns.length} columns. Check that they are this loop’s.`,
    )
  }
  if (identification.verdict.quality === 'poor' && choices.outputBefore === undefined) {
    doubts.push('If the output was different before the first row, give that value (--u0).')
  }
  return doubts
}

function nameOf(column: Column): ColumnName {
  return { number: column.number, label: labelOf(column) }
}
