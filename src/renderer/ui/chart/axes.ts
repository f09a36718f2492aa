import { type Range, roundDownNicely, significant } from '@shared/numbers'
import { formatDay, formatPreciseMoment, hasDates } from '@shared/trend/moments'

export interface Axis extends Range {
  ticks: number[]
}

interface LabelledAxis extends Axis {
  format(place: number): string
}

const PIXELS_PER_VALUE_TICK = 24
const PIXELS_PER_TIME_TICK = 80
const PIXELS_PER_CLOCK_TICK = 96
const DAY_SECONDS = 86_400
const TIME_STEPS_SECONDS = [10, 20, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400, 21_600, 43_200]

/** Ends on round values, so that a live chart does not rescale at every sample. */
export function valueAxis(values: Range, minSpan: number, heightPixels: number, fixed: Partial<Range>): Axis {
  const free = freeAxis({ min: fixed.min ?? values.min, max: fixed.max ?? values.max }, minSpan, heightPixels)
  if (fixed.min === undefined && fixed.max === undefined) return free
  const range = { min: fixed.min ?? free.min, max: fixed.max ?? free.max }
  // With every value beyond its one fixed end, an axis has nothing to follow.
  if (range.max <= range.min) {
    if (fixed.min === undefined) range.min = range.max - 1
    else range.max = range.min + 1
  }
  return { ...range, ticks: multiplesWithin(range, valueStep(range.max - range.min, heightPixels)) }
}

function valueStep(span: number, heightPixels: number): number {
  return roundStepFrom(span / Math.max(1.5, heightPixels / PIXELS_PER_VALUE_TICK))
}

function freeAxis({ min, max }: Range, minSpan: number, heightPixels: number): Axis {
  if (min > max) return { min, max, ticks: [] }
  const isLow = heightPixels < 2 * PIXELS_PER_VALUE_TICK
  // A step must be large enough to change the value that it is added to.
  const span = Math.max(max - min, minSpan, 1e-30, 1e-9 * Math.abs(max)) * (isLow ? 1 : 1.06)
  const step = valueStep(span, heightPixels)
  const low = (min + max - span) / 2
  // A low chart has room for so few ticks that its ends must be among them.
  const grain = isLow ? step : step / 4
  // A signal that rests on zero needs no negative margin.
  const range = {
    min: Math.floor((min >= 0 ? Math.max(0, low) : low) / grain) * grain,
    max: Math.ceil((low + span) / grain) * grain,
  }
  return { ...range, ticks: multiplesWithin(range, step) }
}

/** What can run from left to right. `decades` are the logarithm of a frequency. */
export const ACROSS = { seconds: timeAxis, clock: clockAxis, decades: frequencyAxis, multiples: multipleAxis }
export type Across = keyof typeof ACROSS

function frequencyAxis(range: Range): LabelledAxis {
  return {
    ...range,
    ticks: multiplesWithin(range, 1),
    format: (power) => `${significant(10 ** power, 1)} rad/s`,
  }
}

function multipleAxis(range: Range): LabelledAxis {
  return { ...range, ticks: multiplesWithin(range, 0.5), format: (multiple) => `× ${multiple}` }
}

function timeStep(range: Range, ticks: number): number {
  const wanted = (range.max - range.min) / Math.max(2, ticks)
  if (wanted <= 5) return roundStepFrom(wanted)
  return (
    TIME_STEPS_SECONDS.find((seconds) => seconds >= wanted) ??
    DAY_SECONDS * roundStepFrom(Math.max(1, wanted / DAY_SECONDS))
  )
}

/** Times of day by the laptop's zone, with the date at midnight. A run with no dates counts from its start. */
function clockAxis(range: Range, widthPixels: number): LabelledAxis {
  if (!hasDates(range.min)) return timeAxis(range, widthPixels)
  const step = timeStep(range, widthPixels / PIXELS_PER_CLOCK_TICK)
  const zoneSeconds = -60 * new Date(1000 * range.min).getTimezoneOffset()
  const first = Math.ceil((range.min + zoneSeconds) / step)
  const count = Math.floor((range.max + zoneSeconds) / step) - first + 1
  const characters = step >= 60 ? 5 : step >= 1 ? 8 : 9 + Math.min(3, Math.ceil(-Math.log10(step) - 1e-9))
  return {
    ...range,
    ticks: Array.from({ length: count }, (_, index) => (first + index) * step - zoneSeconds),
    format: (seconds) => {
      const text = formatPreciseMoment(seconds).slice(0, characters)
      // Half a day on, so that a change to or from summer time cannot show the day before.
      if (step >= DAY_SECONDS) return formatDay(seconds + DAY_SECONDS / 2)
      return text === '00:00' ? formatDay(seconds) : text
    },
  }
}

function timeAxis(range: Range, widthPixels: number): LabelledAxis {
  const step = timeStep(range, widthPixels / PIXELS_PER_TIME_TICK)
  const units = [
    { name: 'h', seconds: 3600 },
    { name: 'min', seconds: 60 },
  ]
  const unit = units.find(({ seconds }) => step >= seconds) ?? { name: 's', seconds: 1 }
  return {
    ...range,
    ticks: multiplesWithin(range, step),
    format: (seconds) => `${significant(seconds / unit.seconds, 9)} ${unit.name}`.replace('-', '−'),
  }
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `size`. */
function roundStepFrom(size: number): number {
  const below = roundDownNicely(size)
  return below >= size ? below : roundDownNicely(below * 2.5)
}

function multiplesWithin({ min, max }: Range, step: number): number[] {
  const first = Math.ceil(min / step - 1e-9)
  const count = Math.floor(max / step + 1e-9) - first + 1
  return Array.from({ length: count }, (_, index) => significant((first + index) * step, 12))
}
