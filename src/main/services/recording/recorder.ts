import type { Range } from '@shared/numbers'
import { MemoryBytes } from '@shared/trend/file/bytes'
import { Recording } from '@shared/trend/file/recording'
import { gapRow, type Row } from '@shared/trend/file/rows'
import type { Mark } from '@shared/trend/marks'
import type { RecordedPen } from '@shared/trend/pens'
import { MAX_BEFORE_SECONDS } from '@shared/trend/triggers'
import { rowsWithin } from '@shared/trend/walk'
import type { GrowingFile } from '../../system/growing-file'

/** Without a file, from this many periods to twice as many are held: one to two hours at 10 Hz. */
const RECENT_PERIODS = 36_000
const FIRST_RETIRED_LANE = 1000

interface Kept {
  recording: Recording
  /** Rows go to the file up to here. */
  untilSeconds: number
  /** The channels of the last window. */
  drawn: Set<number>
}

/** The recent past in memory, and on demand a file that gets all of it, or the time around each trigger. */
export class Recorder {
  periodSeconds = 1
  /** The longest of any trigger. Every window gets it, as a later trigger cannot add rows before an earlier one's. */
  beforeSeconds = 0
  private recent = Recording.create(new MemoryBytes())
  private pens: readonly RecordedPen[] = []
  private kept?: Kept

  /** The one that holds every mark. */
  get whole(): Recording {
    return this.kept?.recording ?? this.recent
  }

  get extent(): Range | undefined {
    const { extent } = this.recent
    return extent && { ...extent, min: Math.min(extent.min, this.whole.extent?.min ?? Infinity) }
  }

  /** The one that holds most of what came from this time on. */
  holding(seconds: number): Recording {
    const [inMemory, inFile] = [this.recent, this.whole].map(({ extent }) => extent?.min ?? Infinity)
    return seconds < inMemory && inFile < inMemory ? this.whole : this.recent
  }

  /** One that has left stays in the file, hidden and in a lane of its own. */
  setPens(pens: readonly RecordedPen[]): void {
    const left = this.pens.filter(({ channel }) => !pens.some((pen) => pen.channel === channel))
    this.pens = pens
    for (const pen of pens) this.recent.describe(pen)
    const retired = left.map((pen) => ({ ...pen, isHidden: true, lane: FIRST_RETIRED_LANE + pen.channel }))
    for (const pen of [...retired, ...pens]) this.kept?.recording.describe(pen)
  }

  addRow(row: Row): void {
    this.recent.addRow(row)
    if (this.kept) keepRow(this.kept, row)
    const heldSeconds = Math.max(RECENT_PERIODS * this.periodSeconds, MAX_BEFORE_SECONDS)
    if (row.seconds - (this.recent.extent?.min ?? row.seconds) > 2 * heldSeconds)
      this.recent = this.copyInto(Recording.create(new MemoryBytes()), row.seconds - heldSeconds)
  }

  /** A trigger's comes after the row that fired it. */
  addMark(mark: Mark): void {
    this.recent.addMark(mark)
    this.kept?.recording.addMark(mark)
    this.keepWindow(mark)
  }

  /** The file begins with what is in memory, so that what made the user press Record is in it. */
  start(file: GrowingFile, isEventsOnly: boolean): void {
    const recording = this.copyInto(Recording.create(file), -Infinity, !isEventsOnly)
    this.kept = { recording, untilSeconds: isEventsOnly ? -Infinity : Infinity, drawn: new Set() }
    for (const mark of this.recent.marks) this.keepWindow(mark)
    file.flush()
  }

  stop(): void {
    this.kept?.recording.end()
    this.kept = undefined
  }

  private keepWindow({ seconds, kept: window }: Mark): void {
    const { kept } = this
    if (!kept || !window || window.max <= kept.untilSeconds) return
    const [min, max] = [Math.min(window.min, seconds - this.beforeSeconds), window.max]
    const { untilSeconds } = kept
    // No line may join two windows.
    if (min > untilSeconds) closeLines(kept)
    kept.untilSeconds = max
    for (const row of rowsWithin(this.recent, { min: Math.max(min, untilSeconds), max }))
      if (row.seconds > untilSeconds) keepRow(kept, row)
  }

  private copyInto(copy: Recording, fromSeconds: number, hasRows = true): Recording {
    for (const pen of this.pens) copy.describe(pen)
    for (const mark of this.recent.marks) if (mark.seconds >= fromSeconds) copy.addMark(mark)
    const rows = hasRows ? rowsWithin(this.recent, { min: fromSeconds, max: Infinity }) : []
    for (const row of rows) addOwnPart(copy, row)
    return copy
  }
}

function keepRow(kept: Kept, row: Row): void {
  if (row.seconds > kept.untilSeconds) return
  for (const channel of addOwnPart(kept.recording, row)) kept.drawn.add(channel)
}

/** Leaves out the values of pens that were removed before the recording began. Gives the channels that went in. */
function addOwnPart(recording: Recording, row: Row): readonly number[] {
  const isOwn = (_: number, at: number): boolean => recording.pens.has(row.channels[at])
  const own = row.channels.every(isOwn)
    ? row
    : { ...row, channels: row.channels.filter(isOwn), values: row.values.filter(isOwn) }
  if (own.channels.length > 0) recording.addRow(own)
  return own.channels
}

function closeLines({ recording, drawn, untilSeconds }: Kept): void {
  if (drawn.size > 0) recording.addRow(gapRow(untilSeconds, [...drawn]))
  drawn.clear()
}
