import type { Numbers } from '../numbers'

/** Points to draw, as [seconds, value]. A null value is a gap. */
export type Curve = [number, number | null][]

const BUCKETS = 600

/**
 * Reduces a series to what a chart can show: the lowest and highest point of each bucket, so that
 * a one-sample spike survives. NaN marks a missing value, and stays a gap.
 */
export function curveOf(times: Numbers, values: Numbers, firstRow = 0): Curve {
  const size = Math.max(1, Math.ceil((times.length - firstRow) / BUCKETS))
  const curve: Curve = []
  // Buckets start at multiples of their size, so that a scrolling trend does not shimmer.
  for (let start = firstRow - (firstRow % size); start < times.length; start += size) {
    const from = Math.max(start, firstRow)
    for (const row of notableRows(values, from, Math.min(start + size, times.length))) {
      curve.push([times[row], Number.isNaN(values[row]) ? null : values[row]])
    }
  }
  return curve
}

function notableRows(values: Numbers, from: number, to: number): number[] {
  let low = from
  let high = from
  const rows = new Set<number>()
  let hasGap = false
  for (let row = from; row < to; row++) {
    if (Number.isNaN(values[row]) && !hasGap) {
      rows.add(row)
      hasGap = true
    }
    if (values[row] < values[low] || Number.isNaN(values[low])) low = row
    if (values[row] > values[high] || Number.isNaN(values[high])) high = row
  }
  if (to === values.length) rows.add(to - 1)
  return [...rows.add(low).add(high)].sort((a, b) => a - b)
}

/** The last value at or before `time`; NaN in a gap or before the curve begins. */
export function valueAt(curve: Curve, time: number): number {
  return curve.findLast(([pointTime]) => pointTime <= time)?.[1] ?? Number.NaN
}
