import { FerruleError } from '../../problem'
import { type Bytes, viewOf } from './bytes'
import type { Fact } from './entries'
import { HEAD_BYTES, KIND } from './frames'
import { readPart } from './parts'
import { FORMAT, Recording, VERSION } from './recording'
import type { Row } from './rows'
import { OWN_OFFSET_BYTES, type Span, spanOfNode } from './spans'

const HEADER = new RegExp(`^${FORMAT} (\\d{1,6})\\n`)
const HEADER_BYTES = 32
const SEARCH_BYTES = 256 * 1024

/** Everything up to some point of the file. */
interface Base {
  roots: Span[]
  entries: Fact[]
  lastEntry: number
  end: number
}

export function isRecording(bytes: Bytes): boolean {
  return headerOf(bytes) !== null
}

/**
 * Reads the last node, what it points to and the few rows after it, so the time taken hardly grows with the
 * file. `unreadBytes` is what follows any damage. `name` is for messages.
 */
export function reopen(bytes: Bytes, name: string): { recording: Recording; unreadBytes: number } {
  const base = findBase(bytes, readHeader(bytes, name))
  const { roots, entries } = base
  const rows: Row[] = []
  let { end, lastEntry } = base
  for (let part = readPart(bytes, end); part; part = readPart(bytes, end, rows.at(-1))) {
    if (part.row) rows.push(part.row)
    if (part.entry) {
      if (!part.entry.repeated) entries.push(part.entry)
      lastEntry = end
    }
    end = part.end
  }
  const recording = new Recording(bytes, roots, rows, lastEntry)
  for (const entry of entries) recording.adopt(entry)
  return { recording, unreadBytes: bytes.size - end }
}

function headerOf(bytes: Bytes): RegExpExecArray | null {
  return HEADER.exec(String.fromCharCode(...bytes.read(0, HEADER_BYTES)))
}

/** Gives where the frames begin. */
function readHeader(bytes: Bytes, name: string): number {
  const [header, version] = headerOf(bytes) ?? []
  if (!header)
    throw new FerruleError(
      'not-a-recording',
      `${name} is not a Ferrule recording, or its first bytes are damaged.`,
      'Choose another file, or a copy of this one.',
    )
  if (Number(version) > VERSION)
    throw new FerruleError(
      'newer-recording',
      `${name} was recorded by a newer Ferrule (format ${version}).`,
      'Update Ferrule to open it. The file was not changed.',
    )
  return header.length
}

/** From the last node that leads to nothing damaged. */
function findBase(bytes: Bytes, start: number): Base {
  for (let before = bytes.size; ; ) {
    const offset = findNode(bytes, before)
    if (offset === undefined) return { roots: [], entries: [], lastEntry: 0, end: start }
    const base = baseAt(bytes, offset)
    if (!('damagedAt' in base)) return base
    before = Math.min(offset, base.damagedAt)
  }
}

function findNode(bytes: Bytes, before: number): number | undefined {
  const signBytes = HEAD_BYTES + OWN_OFFSET_BYTES
  for (let end = before; end > 0; end -= SEARCH_BYTES) {
    const start = Math.max(0, end - SEARCH_BYTES)
    const piece = bytes.read(start, end - start + signBytes)
    const view = viewOf(piece)
    for (let at = Math.min(end - start - 1, piece.length - signBytes); at >= 0; at--)
      if (piece[at] === KIND.node && view.getFloat64(at + HEAD_BYTES, true) === start + at) return start + at
  }
  return undefined
}

function baseAt(bytes: Bytes, offset: number): Base | { damagedAt: number } {
  const last = readPart(bytes, offset)
  if (!last?.node) return { damagedAt: offset }
  const roots: Span[] = []
  for (const at of last.node.roots) {
    const root = readPart(bytes, at)
    if (!root?.node) return { damagedAt: at }
    roots.push(spanOfNode(root.node, at, root.end))
  }
  roots.push(spanOfNode(last.node, offset, last.end))

  const { lastEntry } = last.node
  const entries: Fact[] = []
  for (let at = lastEntry; at > 0; ) {
    const entry = readPart(bytes, at)?.entry
    if (!entry || entry.previous >= at) return { damagedAt: at }
    entries.push(...(entry.repeated?.reverse() ?? [entry]))
    at = entry.previous
  }
  return { roots, entries: entries.reverse(), lastEntry, end: last.end }
}
