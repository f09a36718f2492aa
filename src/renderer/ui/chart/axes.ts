import { type Range, roundDownNicely, significant } from '@shared/numbers'

export interface Axis extends Range {
  ticks: number[]
}

interface LabelledAxis extends Axis {
  format(place: number): string
}

const PIXELS_PER_VALUE_TICK = 24
const PIXELS_PER_TIME_TICK = 80
const TIME_STEPS_SECONDS = [10, 20, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400, 43_200, 86_400]

/** Ends on round values, so that a live chart does not rescale at every sample. */
export function valueAxis({ min, max }: Range, minSpan: number, heightPixels: number): Axis {
  if (min > max) return valueAxis({ min: 0, max: 1 }, minSpan, heightPixels)
  const span = Math.max(max - min, minSpan, 1e-9) * 1.06
  const step = roundStepFrom(span / Math.max(1.5, heightPixels / PIXELS_PER_VALUE_TICK))
  const low = (min + max - span) / 2
  // A low chart has room for so few ticks that its ends must be among them.
  const grain = heightPixels < 2 * PIXELS_PER_VALUE_TICK ? step : step / 4
  // A signal that rests on zero needs no negative margin.
  const range = {
    min: Math.floor((min >= 0 ? Math.max(0, low) : low) / grain) * grain,
    max: Math.ceil((low + span) / grain) * grain,
  }
  return { ...range, ticks: multiplesWithin(range, step) }
}

/** What can run from left to right. `decades` are the logarithm of a frequency. */
export const ACROSS = { seconds: timeAxis, decades: frequencyAxis, multiples: multipleAxis }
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

function timeAxis(range: Range, widthPixels: number): LabelledAxis {
  const wanted = (range.max - range.min) / Math.max(2, widthPixels / PIXELS_PER_TIME_TICK)
  const step =
    (wanted > 5 && TIME_STEPS_SECONDS.find((seconds) => seconds >= wanted)) || roundStepFrom(wanted)
  const units = [
    { name: 'h', seconds: 3600 },
    { name: 'min', seconds: 60 },
  ]
  const unit = units.find(({ seconds }) => step >= seconds) ?? { name: 's', seconds: 1 }
  return {
    ...range,
    ticks: multiplesWithin(range, step),
    format: (seconds) => `${significant(seconds / unit.seconds, 6)} ${unit.name}`.replace('-', '−'),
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
