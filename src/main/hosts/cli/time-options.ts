import type { TimeChoices } from '@shared/log/log-choices'
import { TIME_UNIT_KEYS, type TimeUnit } from '@shared/log/time-axis'
import { type Command, Option } from 'commander'
import { duration } from './options'

export interface TimeOptions {
  time?: string
  period?: number
  timeUnit?: TimeUnit
  dateOrder?: TimeChoices['dateOrder']
  decimal?: 'point' | 'comma'
}

/** What any command that reads a log can be told about it. */
export function withTimeOptions(command: Command): Command {
  return command
    .option('--time <column>', 'a log’s time column: a header name, or a number from 1')
    .option('--period <seconds>', 'the row spacing of a log without times', duration)
    .addOption(new Option('--time-unit <unit>', 'the unit of the time column').choices(TIME_UNIT_KEYS))
    .addOption(
      new Option('--date-order <order>', 'for dates such as 02/01/2026').choices([
        'day-first',
        'month-first',
      ]),
    )
    .addOption(new Option('--decimal <mark>', 'the log’s decimal mark').choices(['point', 'comma']))
}

export function timeChoicesOf({ time, period, timeUnit, dateOrder, decimal }: TimeOptions): TimeChoices {
  return {
    time,
    timeUnit,
    dateOrder,
    periodSeconds: period,
    decimalMark: decimal && (decimal === 'comma' ? ',' : '.'),
  }
}
