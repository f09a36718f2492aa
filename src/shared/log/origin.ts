import { hasDates } from '../trend/moments'
import type { Column } from './columns'
import { asLocalTime, hasTwoDates, hasZone } from './dates'
import type { Table } from './table'
import { epochUnit, isSpreadsheetDay, TIME_UNITS, type TimeAxis } from './time-axis'

/** A spreadsheet's number for 1 January 1970. */
const SPREADSHEET_1970 = 25_569
const DAY_SECONDS = TIME_UNITS.d.seconds

export interface Origin {
  /** Since 1970, at the axis's zero. Left out where the log has no dates. */
  originSeconds?: number
  doubt?: string
}

/** When a log began. A time with no zone is taken as the laptop's own. */
export function originOf({ rows }: Table, time: Column, { unit }: TimeAxis, isOrderGiven: boolean): Origin {
  const firstRow = time.values.findIndex(Number.isFinite)
  const first = time.values[firstRow]
  if (!time.holdsDates) {
    if (epochUnit(time.values) === unit) return { originSeconds: first * TIME_UNITS[unit].seconds }
    const isSerial = unit === 'd' && isSpreadsheetDay(first)
    return isSerial
      ? { originSeconds: Math.round(1000 * asLocalTime((first - SPREADSHEET_1970) * DAY_SECONDS)) / 1000 }
      : {}
  }
  if (!hasDates(first)) return { doubt: 'Its times have no dates, so they count from its first row.' }

  const originSeconds = hasZone(rows[firstRow][time.number - 1]) ? first : asLocalTime(first)
  const date = rows[firstRow][(time.datedBy ?? time.number) - 1]
  // Over a midnight, only one order of day and month makes the rows follow each other.
  const days = new Set(
    time.values.filter(Number.isFinite).map((seconds) => Math.floor(seconds / DAY_SECONDS)),
  )
  if (isOrderGiven || days.size > 1 || !hasTwoDates(date)) return { originSeconds }
  return {
    originSeconds,
    doubt: `"${date}" could have the day or the month first. It is read as the day first (--date-order).`,
  }
}
