import type { Range } from '../numbers'
import type { Contents } from './file/parts'
import type { Recording } from './file/recording'
import type { Row } from './file/rows'
import type { Span } from './file/spans'

export const ALL_TIME: Range = { min: -Infinity, max: Infinity }

export interface Visitor {
  /** Offered each span that lies wholly within the time. True if its summary will do, so that it is not opened. */
  takeSpan(span: Span): boolean
  takeRow(row: Row): void
}

export interface Sample {
  seconds: number
  value: number
}

/** Covers exactly the rows within `time`, ends included, oldest first. */
export function walk(recording: Recording, time: Range, visitor: Visitor, contents = recording.top): void {
  for (const span of contents.spans) {
    if (!overlaps(span, time)) continue
    const isWithin = span.fromSeconds >= time.min && span.toSeconds <= time.max
    if (!(isWithin && visitor.takeSpan(span))) walk(recording, time, visitor, recording.contentsOf(span))
  }
  for (const row of contents.rows)
    if (row.seconds >= time.min && row.seconds <= time.max) visitor.takeRow(row)
}

/** The same rows one by one. The recording may grow meanwhile. */
export function* rowsWithin(recording: Recording, time: Range, contents = recording.top): Generator<Row> {
  const rows = contents.rows.filter(({ seconds }) => seconds >= time.min && seconds <= time.max)
  for (const span of contents.spans.filter((each) => overlaps(each, time)))
    yield* rowsWithin(recording, time, recording.contentsOf(span, false))
  yield* rows
}

/** A channel's last sample at or before a time, or its first one after it. */
export function sampleBeside(
  recording: Recording,
  channel: number,
  seconds: number,
  side: 'before' | 'after',
): Sample | undefined {
  const isBefore = side === 'before'
  const nearestFirst = <T>(items: readonly T[]): readonly T[] => (isBefore ? [...items].reverse() : items)
  const isOnThatSide = (at: number): boolean => at <= seconds === isBefore

  const amongRows = ({ rows }: Contents): Sample | undefined => {
    const row = nearestFirst(rows).find(
      (each) => isOnThatSide(each.seconds) && each.channels.includes(channel),
    )
    return row && { seconds: row.seconds, value: row.values[row.channels.indexOf(channel)] }
  }
  const amongSpans = ({ spans }: Contents): Sample | undefined => {
    for (const span of nearestFirst(spans)) {
      if (!isOnThatSide(isBefore ? span.fromSeconds : span.toSeconds)) continue
      const found =
        span.summaries.some((each) => each.channel === channel) && search(recording.contentsOf(span))
      if (found) return found
    }
    return undefined
  }
  const search = (contents: Contents): Sample | undefined =>
    isBefore ? (amongRows(contents) ?? amongSpans(contents)) : (amongSpans(contents) ?? amongRows(contents))
  return search(recording.top)
}

function overlaps({ fromSeconds, toSeconds }: Span, time: Range): boolean {
  return toSeconds >= time.min && fromSeconds <= time.max
}
