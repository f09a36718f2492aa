import { clamp, type Range } from '../numbers'
import { type Band, Columns } from './columns'
import type { Curve } from './curve'
import type { Recording } from './file/recording'
import { type ShownMark, thinMarks } from './marks'
import { type Sample, sampleBeside, walk } from './walk'

export const MAX_COLUMNS = 2000
/** With this much room for each, samples are drawn as they are. */
const COLUMNS_PER_POINT = 3
const COLUMNS_PER_MARK = 12

/** What is drawn of one channel, in raw values. */
export interface Trace {
  shape: Curve | Band
  /** Where reads failed or nothing was kept, each at least a column wide. */
  gaps: Range[]
}

export interface Picture {
  traces: Trace[]
  marks: ShownMark[]
}

/** Costs by the column: a span that is no wider than one is not opened, and its extremes hold any spike. */
export function pictureOf(
  recording: Recording,
  channels: readonly number[],
  time: Range,
  width: number,
): Picture {
  const gathered = gather(recording, channels, time, width)
  const isSparse = ({ samples }: Columns): boolean => samples <= width / COLUMNS_PER_POINT
  const points = pointsOf(
    recording,
    channels.filter((_, at) => isSparse(gathered[at])),
    time,
  )
  const traces = channels.map((channel, at): Trace => {
    const before = sampleBeside(recording, channel, time.min, 'before')
    const after = sampleBeside(recording, channel, time.max, 'after')
    const holds = recording.pens.get(channel)?.isBit ?? false
    const { band, gaps } = gathered[at].finish({ before, after, holds })
    const own = points.get(channel)
    return { shape: own ? curveThrough([before, ...own, after]) : band, gaps }
  })
  return { traces, marks: thinMarks(recording.marks, time, width / COLUMNS_PER_MARK) }
}

function gather(recording: Recording, channels: readonly number[], time: Range, width: number): Columns[] {
  const stepSeconds = (time.max - time.min) / width
  // Columns start at multiples of their width, so that a scrolling trend does not shimmer.
  const fromSeconds = Math.floor(time.min / stepSeconds) * stepSeconds
  const columnAt = (seconds: number): number =>
    clamp(Math.floor((seconds - fromSeconds) / stepSeconds), 0, width)
  const byChannel: (Columns | undefined)[] = []
  const gathered = channels.map((channel) => {
    byChannel[channel] ??= new Columns(fromSeconds, stepSeconds, width + 1)
    return byChannel[channel]
  })
  walk(recording, time, {
    takeSpan: (span) => {
      if (span.toSeconds - span.fromSeconds > stepSeconds) return false
      const column = columnAt((span.fromSeconds + span.toSeconds) / 2)
      for (const summary of span.summaries) byChannel[summary.channel]?.addSummary(column, summary)
      return true
    },
    takeRow: (row) => {
      const column = columnAt(row.seconds)
      for (let at = 0; at < row.values.length; at++)
        byChannel[row.channels[at]]?.addValue(column, row.values[at])
    },
  })
  return gathered
}

function pointsOf(recording: Recording, channels: readonly number[], time: Range): Map<number, Sample[]> {
  const points = new Map<number, Sample[]>(channels.map((channel) => [channel, []]))
  if (points.size > 0)
    walk(recording, time, {
      takeSpan: ({ summaries }) => !summaries.some(({ channel }) => points.has(channel)),
      takeRow: ({ seconds, channels: own, values }) => {
        for (let at = 0; at < own.length; at++) points.get(own[at])?.push({ seconds, value: values[at] })
      },
    })
  return points
}

function curveThrough(samples: (Sample | undefined)[]): Curve {
  return samples
    .filter((sample) => sample !== undefined)
    .map(({ seconds, value }) => [seconds, Number.isNaN(value) ? null : value])
}
