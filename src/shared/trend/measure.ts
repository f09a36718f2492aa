import { type Scale, toUnits } from '../format'
import { type Range, rangeOf } from '../numbers'
import type { Recording } from './file/recording'
import { Summaries } from './file/summary'
import { sampleBeside, walk } from './walk'

/** One channel at two cursors and between them, in raw values. Null where there is none. */
export interface Measurement {
  atA: number | null
  atB: number | null
  samples: number
  /** Reads that failed. */
  gaps: number
  min: number | null
  max: number | null
  mean: number | null
  /** The sample standard deviation, as a spreadsheet's STDEV. */
  deviation: number | null
}

/** Over every sample, however many there are: only the two ends are read row by row. */
export function summarise(recording: Recording, time: Range): Summaries {
  const summaries = new Summaries()
  walk(recording, time, {
    takeSpan: (span) => {
      for (const summary of span.summaries) summaries.of(summary.channel).addLater(summary)
      return true
    },
    takeRow: ({ channels, values }) => {
      for (let at = 0; at < channels.length; at++) summaries.of(channels[at]).addValue(values[at])
    },
  })
  return summaries
}

export function measure(
  recording: Recording,
  channels: readonly number[],
  [a, b]: readonly [number, number],
): Measurement[] {
  const summaries = summarise(recording, rangeOf([a, b]))
  return channels.map((channel) => {
    const { count, gaps, min, max, mean, spread } = summaries.of(channel)
    return {
      atA: valueAt(recording, channel, a),
      atB: valueAt(recording, channel, b),
      samples: count,
      gaps,
      ...(count > 0 ? { min, max, mean } : { min: null, max: null, mean: null }),
      deviation: count > 1 ? Math.sqrt(spread / (count - 1)) : null,
    }
  })
}

/** The last sample, wherever a line is drawn from it. In a gap and past the end there is none. */
export function valueAt(recording: Recording, channel: number, seconds: number): number | null {
  const before = sampleBeside(recording, channel, seconds, 'before')
  if (!before || Number.isNaN(before.value)) return null
  if (before.seconds === seconds) return before.value
  const after = sampleBeside(recording, channel, seconds, 'after')
  return after && !Number.isNaN(after.value) ? before.value : null
}

/** A negative factor swaps the extremes. */
export function inUnits(measured: Measurement, scale: Scale): Measurement {
  const convert = (raw: number | null, by = scale): number | null => (raw === null ? null : toUnits(raw, by))
  const { atA, atB, min, max, mean, deviation } = measured
  const isRising = scale.perCount > 0
  return {
    ...measured,
    atA: convert(atA),
    atB: convert(atB),
    min: convert(isRising ? min : max),
    max: convert(isRising ? max : min),
    mean: convert(mean),
    deviation: convert(deviation, { ...scale, perCount: Math.abs(scale.perCount), offset: 0 }),
  }
}
