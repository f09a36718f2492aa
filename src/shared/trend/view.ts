import { clamp, type Range } from '../numbers'

/** Stamps are to the millisecond, so there is nothing to see closer than this. */
const LEAST_SPAN_SECONDS = 0.02
/** A short run can still be shown in a window of this length, which it will fill in time. */
const ALWAYS_ALLOWED_SECONDS = 86_400

export function lengthOf({ min, max }: Range): number {
  return max - min
}

export function shifted({ min, max }: Range, seconds: number): Range {
  return { min: min + seconds, max: max + seconds }
}

export function allowedSpan(seconds: number, extent: Range): number {
  return clamp(seconds, LEAST_SPAN_SECONDS, Math.max(ALWAYS_ALLOWED_SECONDS, 2 * lengthOf(extent)))
}

/** The time at `anchor` keeps its place on the screen. A factor below 1 goes closer. */
export function zoomed(view: Range, factor: number, anchor: number, extent: Range): Range {
  const span = allowedSpan(factor * lengthOf(view), extent)
  const min = anchor - ((anchor - view.min) / lengthOf(view)) * span
  return { min, max: min + span }
}

/** Keeps its length, and never leaves the run more than half out of sight. */
export function keptNear(view: Range, extent: Range): Range {
  const slack = Math.max(lengthOf(view) / 2, lengthOf(view) - lengthOf(extent))
  const min = clamp(view.min, extent.min - slack, extent.max + slack - lengthOf(view))
  return shifted(view, min - view.min)
}

/** With a little room at each end. */
export function around(range: Range): Range {
  const margin = Math.max(lengthOf(range) / 50, LEAST_SPAN_SECONDS / 2)
  return { min: range.min - margin, max: range.max + margin }
}
