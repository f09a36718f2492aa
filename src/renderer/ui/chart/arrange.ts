import type { Range } from '@shared/numbers'
import { type Axis, valueAxis } from './axes'
import type { Lane, LanePen, Scene, Size } from './scene'

export const MARGIN = { left: 52, right: 26, top: 8, bottom: 6 }
export const MARKS_HEIGHT = 20
export const TIME_AXIS_HEIGHT = 20
export const TITLE_HEIGHT = 16
const LOGIC_HEIGHT = 14
const LANE_SPACE = 8
/** With fewer in view, the lines to the points beyond it are a large part of what is seen. */
const FEW_POINTS = 10
/** Titles move into the lanes before a lane gets lower than this. */
const LEAST_TITLED_HEIGHT = 26

export const NO_AXIS: Axis = { min: 0, max: 1, ticks: [] }

export interface Box extends Size {
  left: number
  top: number
}

export interface PlacedLane extends Box {
  lane: Lane
  axis: Axis
  /** Where its pens are named. */
  title?: 'above' | 'within'
}

export function plotWidthIn(width: number): number {
  return Math.max(1, width - MARGIN.left - MARGIN.right)
}

export function xOf(seconds: number, time: Range, width: number): number {
  return MARGIN.left + (plotWidthIn(width) * (seconds - time.min)) / (time.max - time.min)
}

export function secondsAt(x: number, time: Range, width: number): number {
  return time.min + ((x - MARGIN.left) / plotWidthIn(width)) * (time.max - time.min)
}

/** What the lanes take up together. */
export function plotBoxOf({ marks, timeLabels }: Scene, { width, height }: Size): Box {
  const top = marks ? MARKS_HEIGHT : MARGIN.top
  const below = MARGIN.bottom + (timeLabels ? TIME_AXIS_HEIGHT : 0)
  return { left: MARGIN.left, top, width: plotWidthIn(width), height: height - top - below }
}

/** Logic lanes keep their own height, and the others share what is left. */
export function placeLanes({ lanes, time, hasTitles = false }: Scene, plot: Box): PlacedLane[] {
  const logicLanes = lanes.filter(({ kind }) => kind === 'logic').length
  const otherLanes = lanes.length - logicLanes
  const spareWith = (title: number): number =>
    plot.height - lanes.length * title - (lanes.length - 1) * LANE_SPACE - logicLanes * LOGIC_HEIGHT
  const hasTitle = hasTitles && spareWith(TITLE_HEIGHT) >= otherLanes * LEAST_TITLED_HEIGHT
  const title = hasTitle ? TITLE_HEIGHT : 0
  const spare = spareWith(title)
  const logicHeight =
    otherLanes > 0 ? LOGIC_HEIGHT : Math.min(3 * LOGIC_HEIGHT, LOGIC_HEIGHT + spare / logicLanes)

  let top = plot.top
  return lanes.map((lane) => {
    const height = Math.max(2, Math.floor(lane.kind === 'logic' ? logicHeight : spare / otherLanes))
    const axis = lane.kind ? NO_AXIS : axisOf(lane, time, height)
    const placed: PlacedLane = { ...plot, top: top + title, height, lane, axis }
    if (hasTitles) placed.title = hasTitle ? 'above' : 'within'
    top += title + height + LANE_SPACE
    return placed
  })
}

/** In its units. */
export function rangeOfPen({ curve, scale, shiftSeconds = 0 }: LanePen, time: Range): Range {
  let [min, max] = [Infinity, -Infinity]
  const include = (value: number | null): void => {
    if (value !== null && value < min) min = value
    if (value !== null && value > max) max = value
  }
  if (Array.isArray(curve)) {
    const [from, until] = [time.min - shiftSeconds, time.max - shiftSeconds]
    const inView = curve.filter(([seconds]) => seconds >= from && seconds <= until)
    const crosses = curve.length > 0 && curve[0][0] <= until && curve[curve.length - 1][0] >= from
    const beside = [curve.findLast(([seconds]) => seconds < from), curve.find(([seconds]) => seconds > until)]
    for (const point of crosses && inView.length < FEW_POINTS ? [...inView, ...beside] : inView)
      include(point?.[1] ?? null)
  } else {
    curve.low.forEach(include)
    curve.high.forEach(include)
  }
  if (min > max) return { min, max }
  const ends = [min, max].map((counts) => counts * scale.perCount + scale.offset)
  return { min: Math.min(...ends), max: Math.max(...ends) }
}

function axisOf({ pens, minSpan = 0 }: Lane, time: Range, height: number): Axis {
  const ranges = pens.filter(({ mayOverflow }) => !mayOverflow).map((pen) => rangeOfPen(pen, time))
  const values = {
    min: Math.min(...ranges.map(({ min }) => min)),
    max: Math.max(...ranges.map(({ max }) => max)),
  }
  const [mins, maxes] = [
    pens.flatMap(({ axisMin }) => axisMin ?? []),
    pens.flatMap(({ axisMax }) => axisMax ?? []),
  ]
  const fixed = {
    min: mins.length > 0 ? Math.min(...mins) : undefined,
    max: maxes.length > 0 ? Math.max(...maxes) : undefined,
  }
  if (values.min > values.max && (fixed.min === undefined || fixed.max === undefined)) return NO_AXIS
  // A value that never moves sits between its neighbouring counts.
  const leastSpan = minSpan || (values.min === values.max ? 2 * Math.abs(pens[0].scale.perCount) : 0)
  return valueAxis(values, leastSpan, height, fixed)
}
