import { formatPreciseTime, formatTimeOfDay } from '../format'
import { significant } from '../numbers'

/** Ten years. A log with no dates counts from its own start, and none lasts so long. */
const FIRST_DATED_SECONDS = 3.2e8
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec']

export function hasDates(seconds: number): boolean {
  return seconds >= FIRST_DATED_SECONDS
}

/** ISO 8601 in UTC, to the millisecond. */
export function formatStamp(seconds: number): string {
  return new Date(Math.round(1000 * seconds)).toISOString()
}

/** Such as 24 Dec, by the laptop's time zone. */
export function formatDay(seconds: number): string {
  const date = new Date(1000 * seconds)
  return `${date.getDate()} ${MONTHS[date.getMonth()]}`
}

/** Such as 24 Dec 14:05:09, or 12.5 s where there are no dates. */
export function formatMoment(seconds: number): string {
  return hasDates(seconds)
    ? `${formatDay(seconds)} ${formatTimeOfDay(1000 * seconds)}`
    : formatPreciseMoment(seconds)
}

/** To the millisecond, without the day. */
export function formatPreciseMoment(seconds: number): string {
  return hasDates(seconds) ? formatPreciseTime(Math.round(1000 * seconds)) : `${Number(seconds.toFixed(3))} s`
}

/** A difference of two times, to the millisecond: 1.25 s, or 2 h 0 min 1.25 s. */
export function formatInterval(seconds: number): string {
  const ms = Math.round(1000 * Math.abs(seconds))
  const [hours, minutes] = [Math.floor(ms / 3_600_000), Math.floor(ms / 60_000) % 60]
  const parts = [
    ...(hours > 0 ? [`${hours} h`] : []),
    ...(hours + minutes > 0 ? [`${minutes} min`] : []),
    `${significant((ms % 60_000) / 1000, 5)} s`,
  ]
  return `${seconds < 0 && ms > 0 ? '−' : ''}${parts.join(' ')}`
}
