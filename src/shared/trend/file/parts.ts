import { type Bytes, MemoryBytes } from './bytes'
import { decodeEntry, type Entry } from './entries'
import { KIND, readFrame } from './frames'
import { decodeRow, gapRow, type Row } from './rows'
import { decodeNode, type Node, type Span } from './spans'

/** What one frame holds. Exactly one of the three is set. */
export interface Part {
  row?: Row
  node?: Node
  entry?: Entry
  end: number
}

/** What is inside a span, oldest first: the spans, and then the rows. */
export interface Contents {
  spans: readonly Span[]
  rows: readonly Row[]
}

/** Undefined at damage, and at the end. */
export function readPart(bytes: Bytes, offset: number, rowBefore?: Row): Part | undefined {
  const frame = readFrame(bytes, offset)
  if (!frame) return undefined
  const { kind, payload, end } = frame
  try {
    if (kind === KIND.row) return { row: decodeRow(payload, rowBefore), end }
    if (kind === KIND.entry) return { entry: decodeEntry(payload), end }
    const node = kind === KIND.node ? decodeNode(payload) : undefined
    // A span that pointed forwards could send a reader round in circles.
    return node?.children.every((child) => child.offset < child.end && child.end <= offset)
      ? { node, end }
      : undefined
  } catch {
    return undefined
  }
}

/** What cannot be read of a span becomes a gap. */
export function readContents(bytes: Bytes, span: Span): Contents & { isDamaged: boolean } {
  const rows: Row[] = []
  if (span.level > 0) {
    const spans = readPart(bytes, span.offset)?.node?.children
    if (spans) return { spans, rows, isDamaged: false }
  } else {
    const own = new MemoryBytes(bytes.read(span.offset, span.end - span.offset))
    for (let part = readPart(own, 0); part; part = readPart(own, part.end, rows[rows.length - 1])) {
      if (part.row) rows.push(part.row)
      if (span.offset + part.end === span.end) return { spans: [], rows, isDamaged: false }
    }
  }
  const channels = span.summaries.map(({ channel }) => channel)
  rows.push(gapRow(rows.at(-1)?.seconds ?? span.fromSeconds, channels))
  return { spans: [], rows, isDamaged: true }
}
