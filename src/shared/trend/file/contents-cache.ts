import type { Contents } from './parts'

/** In numbers held. One picture of 16 pens needs up to about two thirds of it. */
const CAPACITY = 2_500_000
const WEIGHT = { row: 8, summary: 12 }

/** The parts of a recording that were read last, by offset. */
export class ContentsCache {
  private readonly held = new Map<number, Contents>()
  private weight = 0

  get(offset: number): Contents | undefined {
    return this.held.get(offset)
  }

  put(offset: number, contents: Contents): void {
    this.held.set(offset, contents)
    this.weight += weightOf(contents)
    if (this.weight <= CAPACITY) return
    for (const [oldest, dropped] of this.held) {
      this.held.delete(oldest)
      this.weight -= weightOf(dropped)
      if (this.weight <= 0.9 * CAPACITY) return
    }
  }
}

function weightOf({ spans, rows }: Contents): number {
  const ofSpans = spans.reduce((sum, { summaries }) => sum + WEIGHT.summary * summaries.length, 0)
  return rows.reduce((sum, { values }) => sum + WEIGHT.row + values.length, ofSpans)
}
