import { viewOf } from './bytes'
import { packNumbers, unpackNumbers } from './numbers'
import type { Row } from './rows'
import { FIGURES, Summaries, Summary } from './summary'

/** A stretch of a recording, with each channel's summary over it. Together they are the pyramid. */
export interface Span {
  /** At 0 the bytes are rows. Above, they are one node, which lists the spans of the level below. */
  level: number
  offset: number
  end: number
  fromSeconds: number
  toSeconds: number
  summaries: Summary[]
}

/** Also says where everything before it is, so that opening a file takes only its last node. */
export interface Node {
  children: Span[]
  /** The offsets of the earlier nodes that have no parent yet, oldest first. */
  roots: number[]
  lastEntry: number
}

/** A node begins with its own offset, by which it is found from the end of the file. */
export const OWN_OFFSET_BYTES = 8

export function spanOfRows(rows: readonly Row[], offset: number, end: number): Span {
  const summaries = new Summaries()
  for (const { channels, values } of rows)
    for (let at = 0; at < channels.length; at++) summaries.of(channels[at]).addValue(values[at])
  const [fromSeconds, toSeconds] = [rows[0].seconds, rows[rows.length - 1].seconds]
  return { level: 0, offset, end, fromSeconds, toSeconds, summaries: summaries.all }
}

export function spanOfNode({ children }: Node, offset: number, end: number): Span {
  const summaries = new Summaries()
  for (const child of children)
    for (const summary of child.summaries) summaries.of(summary.channel).addLater(summary)
  const [{ level, fromSeconds }, { toSeconds }] = [children[0], children[children.length - 1]]
  return { level: level + 1, offset, end, fromSeconds, toSeconds, summaries: summaries.all }
}

export function encodeNode({ children, roots, lastEntry }: Node, offset: number): Uint8Array {
  const numbers = [lastEntry, roots.length, ...roots]
  for (const child of children) {
    const { level, end, fromSeconds, toSeconds, summaries } = child
    numbers.push(level, child.offset, end, fromSeconds, toSeconds, summaries.length)
    for (const summary of summaries) numbers.push(summary.channel, ...FIGURES.map((name) => summary[name]))
  }
  const packed = packNumbers(numbers)
  const payload = new Uint8Array(OWN_OFFSET_BYTES + packed.length)
  viewOf(payload).setFloat64(0, offset, true)
  payload.set(packed, OWN_OFFSET_BYTES)
  return payload
}

export function decodeNode(payload: Uint8Array): Node {
  const numbers = unpackNumbers(payload.subarray(OWN_OFFSET_BYTES))
  let at = 0
  const next = (): number => {
    if (at === numbers.length) throw new RangeError('The node ends too early.')
    return numbers[at++]
  }
  const list = <T>(read: () => T): T[] => {
    const items: T[] = []
    for (let left = next(); left > 0; left--) items.push(read())
    return items
  }
  const readSummary = (): Summary => {
    const summary = new Summary(next())
    for (const name of FIGURES) summary[name] = next()
    return summary
  }

  const node: Node = { lastEntry: next(), roots: list(next), children: [] }
  do {
    node.children.push({
      level: next(),
      offset: next(),
      end: next(),
      fromSeconds: next(),
      toSeconds: next(),
      summaries: list(readSummary),
    })
  } while (at < numbers.length)
  return node
}
