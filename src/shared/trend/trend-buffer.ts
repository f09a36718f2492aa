import { type Curve, curveOf } from './curve'

/** About four hours at the quickest polling, and twenty at the slowest. */
const MAX_ROWS = 300_000

/** The recent history of a few values that are read together. */
export class TrendBuffer<Pen extends string> {
  private readonly times: number[] = []
  private readonly values: Map<Pen, number[]>

  constructor(pens: readonly Pen[]) {
    this.values = new Map(pens.map((pen) => [pen, []]))
  }

  /** A null row is a failed read, and becomes a gap. */
  add(timeSeconds: number, row: Record<Pen, number> | null): void {
    if (this.times.length >= MAX_ROWS) {
      for (const series of [this.times, ...this.values.values()]) series.splice(0, MAX_ROWS / 10)
    }
    this.times.push(timeSeconds)
    for (const [pen, series] of this.values) series.push(row ? row[pen] : Number.NaN)
  }

  since(timeSeconds: number): Record<Pen, Curve> {
    const firstRow = Math.max(
      0,
      this.times.findLastIndex((time) => time <= timeSeconds),
    )
    const curves = [...this.values].map(([pen, series]) => [pen, curveOf(this.times, series, firstRow)])
    return Object.fromEntries(curves)
  }
}
