import type { Range } from '../../numbers'
import { MARK_NAMES, MAX_MARK_CHARACTERS, MAX_MARKS_OF_A_KIND, type Mark, type MarkKind } from '../marks'
import type { RecordedPen } from '../pens'
import type { Bytes } from './bytes'
import { ContentsCache } from './contents-cache'
import { encodeText, type Fact } from './entries'
import { EntryChain } from './entry-chain'
import { appendFrame, KIND } from './frames'
import { type Contents, readContents } from './parts'
import { encodeRow, type Row } from './rows'
import { encodeNode, type Span, spanOfNode, spanOfRows } from './spans'

export const RECORDING_EXTENSION = '.ftrend'
export const FORMAT = 'ferrule-trend'
export const VERSION = 1

/** A column of a picture costs at most this many rows, or this many spans. */
const LEAF_ROWS = 16
const FAN_OUT = 8

/**
 * Rows, pens and marks, in bytes that are only ever appended to. The pyramid is written among the rows as it
 * fills, so that memory holds only its unfinished edge however long the recording grows.
 */
export class Recording {
  readonly pens = new Map<number, RecordedPen>()
  /** In order of time. */
  readonly marks: Mark[] = []
  isEnded = false
  /** Set once any of it has failed to read. */
  isDamaged = false
  private readonly markCounts = new Map<MarkKind, number>()
  private readonly cache = new ContentsCache()
  private readonly entries: EntryChain
  private leafOffset = 0

  /** `roots` are the spans that have no parent yet, and `newest` the rows that are in no span yet. */
  constructor(
    readonly bytes: Bytes,
    private readonly roots: Span[] = [],
    private newest: Row[] = [],
    lastEntry = 0,
  ) {
    this.entries = new EntryChain(bytes, lastEntry)
  }

  static create(bytes: Bytes): Recording {
    bytes.append(encodeText(`${FORMAT} ${VERSION}\n`))
    return new Recording(bytes)
  }

  get top(): Contents {
    return { spans: this.roots, rows: this.newest }
  }

  /** From its first row to its last. */
  get extent(): Range | undefined {
    const min = this.roots.at(0)?.fromSeconds ?? this.newest.at(0)?.seconds
    return min === undefined ? undefined : { min, max: this.lastSeconds }
  }

  /** A pass over the whole recording gives `isKept` as false, so that it fills no memory. */
  contentsOf(span: Span, isKept = true): Contents {
    const cached = this.cache.get(span.offset)
    if (cached) return cached
    const contents = readContents(this.bytes, span)
    this.isDamaged ||= contents.isDamaged
    if (isKept) this.cache.put(span.offset, contents)
    return contents
  }

  /** Time never runs back, and an infinite float has no place on an axis, so it is a gap. */
  addRow({ seconds, channels, values }: Row): void {
    const row = {
      seconds: Math.max(seconds, this.lastSeconds),
      channels,
      values: values.map((value) => (Number.isFinite(value) ? value : Number.NaN)),
    }
    if (this.newest.length === 0) this.leafOffset = this.bytes.size
    appendFrame(this.bytes, KIND.row, encodeRow(row))
    this.newest.push(row)
    if (this.newest.length === LEAF_ROWS) this.closeLeaf()
  }

  describe(pen: RecordedPen): void {
    if (JSON.stringify(pen) !== JSON.stringify(this.pens.get(pen.channel))) this.append({ pen })
  }

  hasRoomFor(kind: MarkKind): boolean {
    return this.countOf(kind) < MAX_MARKS_OF_A_KIND
  }

  /** The last one of a kind that there is room for says so. */
  addMark(mark: Mark): void {
    if (!this.hasRoomFor(mark.kind)) return
    const isLast = this.countOf(mark.kind) === MAX_MARKS_OF_A_KIND - 1
    const limit = isLast ? `The last ${MARK_NAMES[mark.kind]} mark that there is room for. ` : ''
    this.append({ mark: { ...mark, text: (limit + mark.text).slice(0, MAX_MARK_CHARACTERS) } })
  }

  end(): void {
    this.append({ isEnd: true })
  }

  /** Takes note of an entry that is in the bytes already. */
  adopt({ pen, mark, isEnd }: Fact): void {
    if (pen) this.pens.set(pen.channel, pen)
    if (isEnd) this.isEnded = true
    if (!mark) return
    this.markCounts.set(mark.kind, this.countOf(mark.kind) + 1)
    this.marks.splice(this.marks.findLastIndex(({ seconds }) => seconds <= mark.seconds) + 1, 0, mark)
  }

  private get lastSeconds(): number {
    return this.newest.at(-1)?.seconds ?? this.roots.at(-1)?.toSeconds ?? -Infinity
  }

  private countOf(kind: MarkKind): number {
    return this.markCounts.get(kind) ?? 0
  }

  private append(fact: Fact): void {
    this.entries.add(fact)
    this.adopt(fact)
  }

  private closeLeaf(): void {
    const { roots, bytes } = this
    roots.push(spanOfRows(this.newest, this.leafOffset, bytes.size))
    this.newest = []
    while (roots.at(-FAN_OUT)?.level === roots.at(-1)?.level) {
      const children = roots.splice(-FAN_OUT)
      const node = { children, roots: roots.map(({ offset }) => offset), lastEntry: this.entries.last }
      const offset = bytes.size
      appendFrame(bytes, KIND.node, encodeNode(node, offset))
      roots.push(spanOfNode(node, offset, bytes.size))
    }
  }
}
