import { UNSCALED } from '@shared/format'
import { clamp, type Range } from '@shared/numbers'
import type { ShownMark } from '@shared/trend/marks'
import { scaleOf } from '@shared/trend/pens'
import { MAX_COLUMNS } from '@shared/trend/picture'
import { shifted } from '@shared/trend/view'
import { call } from '../../app/api'
import { plotWidthIn, rangeOfPen } from '../../ui/chart/arrange'
import type { Lane, LanePen, Scene } from '../../ui/chart/scene'
import { askByRun, type ShownPen } from './shown-pens'

const LEAST_SPAN_COUNTS = 10

/** What main gave for one view. It is drawn with its own time, so the axis and the pens always agree. */
export interface Drawing {
  time: Range
  pens: (LanePen & Pick<ShownPen, 'lane' | 'isBit'>)[]
  marks: ShownMark[]
}

export async function askDrawing(
  pens: readonly ShownPen[],
  time: Range,
  shiftSeconds: number,
  chartWidth: number,
): Promise<Drawing> {
  const width = clamp(Math.round(plotWidthIn(chartWidth)), 1, MAX_COLUMNS)
  let marks: ShownMark[] = []
  const traces = await askByRun(pens, async (run, channels) => {
    const own = run === 'overlay' ? shifted(time, -shiftSeconds) : time
    const picture = await call('trend.picture', { run, channels, time: own, width })
    if (run !== 'overlay') marks = picture.marks
    return picture.traces
  })
  return {
    time,
    marks,
    pens: pens.map((pen, at) => {
      const { name, ink, tag, lane, isBit, axisMin, axisMax } = pen
      const { shape: curve, gaps } = traces[at]
      const overlaid = pen.run === 'overlay' && { isFaint: true, shiftSeconds }
      const scale = isBit ? UNSCALED : scaleOf(pen)
      return {
        name,
        ink,
        tag,
        lane,
        isBit,
        axisMin,
        axisMax,
        curve,
        gaps,
        scale,
        stepped: isBit,
        ...overlaid,
      }
    }),
  }
}

export function sceneOf(drawing: Drawing, cursors: readonly number[] | null): Scene {
  return {
    time: drawing.time,
    across: 'clock',
    timeLabels: true,
    hasTitles: true,
    lanes: lanesOf(drawing),
    marks: drawing.marks,
    cursors: cursors?.map((seconds, which) => ({ seconds, label: 'AB'[which] })),
  }
}

/** Numbers above, in the order of their lanes, and then each bit. An overlay is drawn under the main run. */
function lanesOf({ pens, time }: Drawing): Lane[] {
  const lanes = new Map<string, Lane>()
  const inOrder = [...pens].sort((a, b) => Number(a.isBit) - Number(b.isBit) || a.lane - b.lane)
  for (const pen of inOrder) {
    const key = pen.isBit ? `bit ${pen.tag?.replace('*', '')}` : String(pen.lane)
    const lane = lanes.get(key) ?? { pens: [], kind: pen.isBit ? 'logic' : undefined }
    if (pen.isFaint) lane.pens.unshift(pen)
    else lane.pens.push(pen)
    lanes.set(key, { ...lane, minSpan: Math.max(lane.minSpan ?? 0, leastSpanOf(pen, time)) })
  }
  return [...lanes.values()]
}

/** The last digit of a word must not fill its lane. */
function leastSpanOf(pen: LanePen, time: Range): number {
  const { min, max } = rangeOfPen({ ...pen, scale: UNSCALED }, time)
  return Number.isInteger(min) && Number.isInteger(max) ? LEAST_SPAN_COUNTS * Math.abs(pen.scale.perCount) : 0
}
