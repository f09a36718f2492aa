import { lowest, spanOf } from '../numbers'

const DAY_SECONDS = 86_400
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec']

const DATE = String.raw`(?:[a-z]{3,9},? )??(\d{1,4}|[a-z]{3,9})([-/. ])(\d{1,2}|[a-z]{3,9}),?\2(\d{1,4})`
const CLOCK = String.raw`(\d{1,3}):(\d\d)(?::(\d\d))?(?:[.,:](\d+))?\s?([ap]m)?\s?(?:z|utc|gmt|([+-]\d\d):?(\d\d)?)?`
const STAMP = new RegExp(`^(?:${DATE})?(?:(?:^|t|,?\\s+|_)${CLOCK})?$`, 'i')
const ZONE = /:\d\d(?:[.,]\d+)?\s?(?:[ap]m)?\s?(?:z|utc|gmt|[+-]\d\d:?(?:\d\d)?)$/i

interface Stamp {
  /** The three parts of the date in the order written, with a month's name as its number. */
  date?: { parts: number[]; yearFirst: boolean; monthAt?: number }
  /** Since midnight, in UTC where the stamp has an offset. */
  seconds: number
}

export function looksLikeDate(cell: string): boolean {
  return parseStamp(cell) !== undefined
}

export function isDateAlone(cell: string): boolean {
  return !cell.includes(':') && looksLikeDate(cell)
}

/** A column of dates or clock times as seconds from an arbitrary zero. NaN where a cell is neither. */
export function parseStamps(cells: readonly string[], order?: 'day-first' | 'month-first'): number[] {
  const stamps = cells.map(parseStamp)
  // 01/02 and 02/02 are a day or a month apart. The shorter log is the likelier.
  const orders = order ? [order === 'day-first'] : [true, false]
  const readings = orders.map((dayFirst) => stamps.map((stamp) => secondsOf(stamp, dayFirst)))
  const unreadable = (times: number[]): number => times.filter(Number.isNaN).length
  const times = lowest(readings, (reading) => unreadable(reading) * 1e12 + Math.max(0, spanOf(reading)))
  return stamps.some((stamp) => stamp?.date) ? times : carryPastMidnight(times)
}

/** The moment at which the laptop's own zone shows a time that was read as if it were UTC. */
export function asLocalTime(seconds: number): number {
  const offsetAt = (at: number): number => 60 * new Date(1000 * at).getTimezoneOffset()
  return seconds + offsetAt(seconds + offsetAt(seconds))
}

export function hasZone(cell: string): boolean {
  return ZONE.test(cell)
}

/** As 02/01/2026 can. */
export function hasTwoDates(cell: string): boolean {
  const stamp = parseStamp(cell)
  return Math.abs(secondsOf(stamp, true) - secondsOf(stamp, false)) > 0
}

function parseStamp(cell: string): Stamp | undefined {
  const match = cell === '' ? null : STAMP.exec(cell)
  if (!match) return undefined
  const [, first, , second, third, ...clock] = match
  const seconds = clock[0] === undefined ? 0 : clockSeconds(clock)
  if (first === undefined) return { seconds }

  const texts = [first, second, third]
  const named = texts.findIndex((text) => /^[a-z]/i.test(text))
  const parts = texts.map((text, index) =>
    index === named ? MONTHS.indexOf(text.slice(0, 3).toLowerCase()) + 1 : Number(text),
  )
  // Three numbers with spaces between them are three columns.
  if (parts.some(Number.isNaN) || parts[named] === 0 || (named < 0 && match[2] === ' ')) return undefined
  return {
    date: { parts, yearFirst: /^\d{4}$/.test(first), monthAt: named < 0 ? undefined : named },
    seconds,
  }
}

function clockSeconds(clock: (string | undefined)[]): number {
  const [first, second, third, fraction = '0', half, offsetHours = '0', offsetMinutes = '0'] = clock
  const rest = Number(`0.${fraction}`)
  // A stopwatch's 12:34.5 is minutes and seconds.
  if (third === undefined && clock[3] !== undefined) return Number(first) * 60 + Number(second) + rest

  const hours = half ? (Number(first) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(first)
  const offsetSign = offsetHours.startsWith('-') ? -1 : 1
  const offset = Number(offsetHours) * 3600 + offsetSign * Number(offsetMinutes) * 60
  return hours * 3600 + Number(second) * 60 + Number(third ?? 0) + rest - offset
}

function secondsOf(stamp: Stamp | undefined, dayFirst: boolean): number {
  if (!stamp?.date) return stamp?.seconds ?? Number.NaN
  const { parts, yearFirst, monthAt } = stamp.date
  const monthFirst = monthAt === undefined ? !dayFirst : monthAt === 0
  const yearLast = monthFirst ? [parts[2], parts[0], parts[1]] : [parts[2], parts[1], parts[0]]
  const [year, month, day] = yearFirst ? parts : yearLast
  if (month < 1 || month > 12 || day < 1 || day > 31) return Number.NaN
  return Date.UTC(year < 100 ? 2000 + year : year, month - 1, day) / 1000 + stamp.seconds
}

function carryPastMidnight(times: number[]): number[] {
  let days = 0
  let last = Number.NaN
  return times.map((time) => {
    if (Math.abs(last - time) > DAY_SECONDS * 0.75) days += Math.sign(last - time)
    if (!Number.isNaN(time)) last = time
    return time + days * DAY_SECONDS
  })
}
