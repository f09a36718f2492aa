import { clamp, type Range } from '../numbers'
import type { Summary } from './file/summary'
import type { Sample } from './walk'

/** The lowest and highest value in each column of pixels. Null where no line is drawn. */
export interface Band {
  fromSeconds: number
  stepSeconds: number
  low: (number | null)[]
  high: (number | null)[]
}

/** What lies either side of the columns, and whether a value holds until the next. */
interface Surroundings {
  before?: Sample
  after?: Sample
  holds: boolean
}

/** One channel's values, gathered into columns. */
export class Columns {
  /** Values and gaps. */
  samples = 0
  private readonly low: Float64Array
  private readonly high: Float64Array
  private readonly first: Float64Array
  private readonly last: Float64Array
  private readonly isUsed: Uint8Array
  private readonly hasGap: Uint8Array

  constructor(
    private readonly fromSeconds: number,
    private readonly stepSeconds: number,
    private readonly count: number,
  ) {
    this.low = new Float64Array(count).fill(Infinity)
    this.high = new Float64Array(count).fill(-Infinity)
    this.first = new Float64Array(count)
    this.last = new Float64Array(count)
    this.isUsed = new Uint8Array(count)
    this.hasGap = new Uint8Array(count)
  }

  addValue(column: number, value: number): void {
    this.widen(column, value, value, value, value)
    if (Number.isNaN(value)) this.hasGap[column] = 1
    this.samples++
  }

  addSummary(column: number, { min, max, first, last, count, gaps }: Summary): void {
    this.widen(column, min, max, first, last)
    if (gaps > 0) this.hasGap[column] = 1
    this.samples += count + gaps
  }

  /** An empty column between two values is on the line that joins them. Beside a failed read it is a gap. */
  finish({ before, after, holds }: Surroundings): { band: Band; gaps: Range[] } {
    const { fromSeconds, stepSeconds, count } = this
    const low = new Array<number | null>(count).fill(null)
    const high = low.slice()
    const placeOf = ({ seconds }: Sample): number => (seconds - fromSeconds) / stepSeconds - 0.5
    let leftPlace = before ? placeOf(before) : -1
    let left = before?.value
    let firstEmpty = 0
    const bridgeTo = (end: number, place: number, right: number | undefined): void => {
      if (left === undefined) return
      const isGap = Number.isNaN(left) || Number.isNaN(right)
      for (let column = firstEmpty; column < end; column++) {
        if (isGap) this.hasGap[column] = 1
        if (isGap || right === undefined) continue
        const share = clamp((column - leftPlace) / (place - leftPlace), 0, 1)
        low[column] = holds ? left : left + share * (right - left)
        high[column] = low[column]
      }
    }

    for (let column = 0; column < count; column++) {
      if (!this.isUsed[column]) continue
      if (firstEmpty < column) bridgeTo(column, column, this.first[column])
      if (this.low[column] <= this.high[column]) {
        low[column] = this.low[column]
        high[column] = this.high[column]
      }
      leftPlace = column
      left = this.last[column]
      firstEmpty = column + 1
    }
    bridgeTo(count, after ? placeOf(after) : count, after?.value)
    return { band: { fromSeconds, stepSeconds, low, high }, gaps: this.gapRanges() }
  }

  private widen(column: number, min: number, max: number, first: number, last: number): void {
    if (!this.isUsed[column]) this.first[column] = first
    this.isUsed[column] = 1
    this.last[column] = last
    if (min < this.low[column]) this.low[column] = min
    if (max > this.high[column]) this.high[column] = max
  }

  private gapRanges(): Range[] {
    const { hasGap, fromSeconds, stepSeconds } = this
    const gaps: Range[] = []
    for (let start = hasGap.indexOf(1); start >= 0; ) {
      const found = hasGap.indexOf(0, start)
      const end = found < 0 ? hasGap.length : found
      gaps.push({ min: fromSeconds + start * stepSeconds, max: fromSeconds + end * stepSeconds })
      start = hasGap.indexOf(1, end)
    }
    return gaps
  }
}
