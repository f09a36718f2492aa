import { differences, median, rangeOf, shareOf } from '../numbers'
import { FerruleError } from '../problem'
import { type Column, labelOf } from './columns'

export const TIME_UNITS = {
  ns: { seconds: 1e-9, name: 'nanoseconds', inHeader: /^(ns|nanos|nanoseconds?)$/ },
  us: { seconds: 1e-6, name: 'microseconds', inHeader: /^([uµμ]s|usecs?|micros|microseconds?)$/ },
  ms: { seconds: 1e-3, name: 'milliseconds', inHeader: /^(t?ms|msecs?|millis|millisec(ond)?s?)$/ },
  s: { seconds: 1, name: 'seconds', inHeader: /^(s|secs?|seconds?|sek|sekunden|secondes?)$/ },
  min: { seconds: 60, name: 'minutes', inHeader: /^(mins?|minutes?|minuten)$/ },
  h: { seconds: 3600, name: 'hours', inHeader: /^(h|hrs?|hours?|stunden|heures?)$/ },
  d: { seconds: 86_400, name: 'days', inHeader: /^(d|days?)$/ },
} as const

export type TimeUnit = keyof typeof TIME_UNITS
export const TIME_UNIT_KEYS = Object.keys(TIME_UNITS) as [TimeUnit, ...TimeUnit[]]

export interface TimeAxis {
  /** One per row, from an arbitrary zero; NaN where the cell is unreadable. */
  seconds: number[]
  unit: TimeUnit
  /** How the times were read, for the user to check. */
  description: string
}

/** From 1995 to 2096. */
const EPOCH_SECONDS = { min: 8e8, max: 4e9 }
const SPREADSHEET_DAYS = { min: 35_000, max: 72_000 }
/** With more repeats than this, the stamps are coarser than the rows. */
const COARSE_SHARE = 0.2

export function readTimeAxis(column: Column, columns: Column[], givenUnit?: TimeUnit): TimeAxis {
  const { unit, description } = column.twoPartStamps
    ? twoPartUnit(column, givenUnit)
    : chooseUnit(column, givenUnit)
  const seconds = stampedSeconds(column, unit)
  if (shareOf(differences(seconds), (step) => step === 0) < COARSE_SHARE)
    return { seconds, unit, description }

  const neighbour = columns[column.number]
  const refined = neighbour && withFractionColumn(seconds, neighbour)
  return refined
    ? { seconds: refined, unit, description: `${description}, with fractions from ${labelOf(neighbour)}` }
    : { seconds: spreadRepeats(seconds), unit, description: `${description}, repeated stamps spread evenly` }
}

/** From the first row, exactly as they are written. */
export function stampedSeconds({ values }: Column, unit: TimeUnit): number[] {
  const origin = values.find(Number.isFinite) ?? 0
  return values.map((value) => (value - origin) * TIME_UNITS[unit].seconds)
}

export function wordsOf(name: string): string[] {
  return (
    name
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/\p{L}+|%/gu) ?? []
  )
}

export function unitInHeader(name: string): TimeUnit | undefined {
  const words = [...wordsOf(name), ...wordsOf(name.toLowerCase())]
  return TIME_UNIT_KEYS.find((unit) => words.some((word) => TIME_UNITS[unit].inHeader.test(word)))
}

/** The unit in which these values would be a present-day count since 1970. */
export function epochUnit(values: number[]): TimeUnit | undefined {
  const first = values.find(Number.isFinite) ?? 0
  return (['s', 'ms', 'us', 'ns'] as const).find((unit) => {
    const seconds = first * TIME_UNITS[unit].seconds
    return seconds > EPOCH_SECONDS.min && seconds < EPOCH_SECONDS.max
  })
}

export function isSpreadsheetDay(value: number): boolean {
  return value > SPREADSHEET_DAYS.min && value < SPREADSHEET_DAYS.max
}

function twoPartUnit({ name }: Column, given?: TimeUnit): Omit<TimeAxis, 'seconds'> {
  if (given === 's' || (!given && /m(in)?:s/i.test(name)))
    return { unit: 's', description: 'minutes:seconds' }
  if (given === 'min' || (!given && /h:m/i.test(name))) return { unit: 'min', description: 'hours:minutes' }
  throw new FerruleError(
    'ambiguous-time',
    'Times such as 12:34 could be minutes and seconds, or hours and minutes.',
    'Give the unit of the part after the colon: seconds or minutes (--time-unit s or --time-unit min).',
  )
}

function chooseUnit({ name, values, holdsDates }: Column, given?: TimeUnit): Omit<TimeAxis, 'seconds'> {
  if (holdsDates) return { unit: 's', description: 'dates and clock times' }
  if (given) return { unit: given, description: `${TIME_UNITS[given].name}, as given` }
  const named = unitInHeader(name)
  if (named) return { unit: named, description: `${TIME_UNITS[named].name}, from the header` }
  const epoch = epochUnit(values)
  if (epoch) return { unit: epoch, description: `${TIME_UNITS[epoch].name} since 1970, from the values` }

  const { min, max } = rangeOf(values)
  const step = Math.abs(median(differences(values).filter(Boolean)))
  if (isSpreadsheetDay(min) && isSpreadsheetDay(max) && step < 0.005) {
    return { unit: 'd', description: 'spreadsheet days, from the values' }
  }
  return { unit: 's', description: 'seconds, assumed' }
}

/** Some loggers put the milliseconds or microseconds in a column of their own. */
function withFractionColumn(seconds: number[], { values }: Column): number[] | undefined {
  const { min, max } = rangeOf(values)
  const perSecond = [1e3, 1e6, 1e9].find((size) => max < size && max - min > size / 3)
  if (min < 0 || perSecond === undefined) return undefined
  const refined = seconds.map((whole, row) => whole + values[row] / perSecond)
  return shareOf(differences(refined), (step) => step > 0) > 0.98 ? refined : undefined
}

function spreadRepeats(seconds: number[]): number[] {
  const tick = median(differences(seconds).filter(Boolean))
  const runs: { stamp: number; rows: number }[] = []
  for (const stamp of seconds) {
    const last = runs.at(-1)
    if (last?.stamp === stamp) last.rows++
    else runs.push({ stamp, rows: 1 })
  }
  const usualRows = median(runs.map(({ rows }) => rows))
  return runs.flatMap(({ stamp, rows }, index) => {
    // The log starts and ends part-way through a stamp, so those two runs keep the usual spacing.
    const slots = index === 0 || index === runs.length - 1 ? Math.max(rows, usualRows) : rows
    const firstSlot = index === 0 ? slots - rows : 0
    return Array.from({ length: rows }, (_, row) => stamp + (tick * (firstSlot + row)) / slots)
  })
}
