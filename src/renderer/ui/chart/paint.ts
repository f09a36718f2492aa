import { clamp, type Range } from '@shared/numbers'
import { type Box, MARGIN, NO_AXIS, type PlacedLane, placeLanes, plotBoxOf, rangeOfPen, xOf } from './arrange'
import { ACROSS } from './axes'
import { BandLayer } from './band-layer'
import { alphaOf, drawCurve, endOf, type Projection, project, shadeWhereOn } from './draw-pens'
import { currentTheme, type Easel, tokenOf } from './easel'
import {
  GAP_STRIP_HEIGHT,
  paintCursors,
  paintGaps,
  paintMarkLines,
  paintMarks,
  paintTag,
  paintTitle,
  TAG_HEIGHT,
} from './paint-signs'
import type { LanePen, Scene, Size } from './scene'

const LABEL_HEIGHT = 11

/** Draws a whole chart, axes and all, onto an empty canvas of that size. */
export function paint(context: CanvasRenderingContext2D, scene: Scene, size: Size): void {
  const { time, marks, stretch, cursors } = scene
  const plot = plotBoxOf(scene, size)
  if (plot.height <= 0 || !(time.max > time.min)) return
  const easel: Easel = {
    context,
    theme: currentTheme(),
    time,
    plot,
    x: (seconds) => xOf(seconds, time, size.width),
  }
  const lanes = placeLanes(scene, plot)
  context.font = easel.theme.font(11)
  context.textBaseline = 'middle'

  paintBands(easel, lanes)
  // Each of these goes under what is there already.
  context.globalCompositeOperation = 'destination-over'
  if (marks) paintMarkLines(easel, marks)
  paintTimeAxis(easel, scene, lanes)
  for (const lane of lanes) paintValueAxis(easel, lane)
  context.globalCompositeOperation = 'source-over'
  for (const lane of lanes) paintLane(easel, lane)
  if (stretch) dimAround(easel, stretch)
  if (marks) paintMarks(easel, marks)
  if (cursors) paintCursors(easel, cursors)
}

function projectionOf(pen: LanePen, placed: PlacedLane, time: Range): Projection {
  return project(pen, placed, time, placed.lane.kind === 'sketch' ? ownRange(pen, time) : placed.axis)
}

function paintBands({ context, theme, time }: Easel, lanes: PlacedLane[]): void {
  let layer: BandLayer | undefined
  for (const placed of lanes)
    for (const pen of placed.lane.pens) {
      if (Array.isArray(pen.curve)) continue
      layer ??= new BandLayer(context)
      layer.add(
        pen.curve,
        theme.colour(tokenOf(pen.ink)),
        alphaOf(pen),
        projectionOf(pen, placed, time),
        placed,
      )
    }
  layer?.put()
}

function paintTimeAxis({ context, theme, time, plot, x }: Easel, scene: Scene, lanes: PlacedLane[]): void {
  const { ticks, format } = ACROSS[scene.across](time, plot.width)
  context.textAlign = 'center'
  for (const tick of ticks) {
    context.fillStyle = theme.colour('line')
    for (const { top, height } of lanes) context.fillRect(Math.round(x(tick)), top, 1, height)
    if (!scene.timeLabels) continue
    const label = format(tick)
    const rightmost = plot.left + plot.width + MARGIN.right - context.measureText(label).width / 2
    context.fillStyle = theme.colour('text-muted')
    context.fillText(label, Math.min(x(tick), rightmost), plot.top + plot.height + 14)
  }
}

/** Painted from the top layer down. */
function paintValueAxis(
  { context, theme }: Easel,
  { lane, axis, title, left, top, width, height }: PlacedLane,
): void {
  // One label to a lane would read, down the lanes, as one axis.
  const ticks = title === 'within' && height < 2 * LABEL_HEIGHT ? [] : axis.ticks
  context.textAlign = 'right'
  let lastLabelY = Infinity
  for (const tick of ticks) {
    const y = Math.round(top + (height * (axis.max - tick)) / (axis.max - axis.min))
    context.fillStyle = theme.colour('line')
    context.fillRect(left, y, width, 1)
    // The labels of a low lane keep to it, and clear of each other.
    const labelY = height < 4 * LABEL_HEIGHT ? clamp(y, top + 4, top + height - 4) : y
    if (lastLabelY - labelY < LABEL_HEIGHT) continue
    context.fillStyle = theme.colour('text-muted')
    context.fillText(labelOf(tick, ticks), left - 6, labelY, left - 8)
    lastLabelY = labelY
  }
  context.fillStyle = theme.colour('sunken')
  if (lane.kind || title === 'within') context.fillRect(left, top, width, height)
}

/** All of an axis's labels have the same decimals. */
function labelOf(tick: number, ticks: number[]): string {
  const isExtreme = ticks.some((each) => each !== 0 && (Math.abs(each) >= 1e10 || Math.abs(each) < 1e-4))
  const decimals = Math.max(...ticks.map((each) => String(each).split('.')[1]?.length ?? 0))
  const text = isExtreme && tick !== 0 ? tick.toExponential() : tick.toFixed(isExtreme ? 0 : decimals)
  return text.replace(/^-/, '−')
}

function paintLane(easel: Easel, placed: PlacedLane): void {
  const { context, theme, time } = easel
  const { lane, left, top, width, height } = placed
  const ends: { pen: LanePen; y: number }[] = []
  context.save()
  context.beginPath()
  context.rect(left, top - 1, width, height + 2 + GAP_STRIP_HEIGHT)
  context.clip()
  for (const pen of lane.pens) {
    const to = projectionOf(pen, placed, time)
    const colour = theme.colour(tokenOf(pen.ink))
    if (lane.kind === 'logic' && !pen.isFaint) shadeWhereOn(context, pen, colour, to)
    drawCurve(context, pen, colour, to)
    const y = endOf(pen, to)
    if (pen.tag) ends.push({ pen, y: lane.kind || y === undefined ? top + height / 2 : y })
    const gaps = (pen.gaps ?? []).map(({ min, max }) => [to.x(min), to.x(max)])
    if (!pen.isFaint) paintGaps(easel, placed, gaps)
  }
  context.restore()
  if (!lane.kind && placed.axis === NO_AXIS) {
    Object.assign(context, { fillStyle: theme.colour('text-muted'), textAlign: 'center' })
    context.fillText('No values in this time', left + width / 2, top + height / 2)
  }
  paintEndTags(easel, placed, ends)
  if (placed.title) paintTitle(easel, placed)
}

function ownRange(pen: LanePen, time: Range): Range {
  const { min, max } = rangeOfPen(pen, time)
  const margin = (max - min) / 10 || 1
  return { min: min - margin, max: max + margin }
}

/** Each as near to its line's end as its neighbours allow. */
function paintEndTags(
  easel: Easel,
  { left, top, width, height }: Box,
  ends: { pen: LanePen; y: number }[],
): void {
  const pitch = Math.min(TAG_HEIGHT + 1, (height + TAG_HEIGHT / 2) / ends.length)
  let lastY = top - pitch / 2
  ends
    .sort((a, b) => a.y - b.y)
    .forEach(({ pen, y }, at) => {
      const lowest = top + height - pitch * (ends.length - at - 0.5)
      lastY = Math.min(Math.max(y, lastY + pitch), lowest)
      paintTag(easel, pen, left + width + 4, lastY)
    })
}

function dimAround({ context, theme, plot, x }: Easel, stretch: Range): void {
  const right = plot.left + plot.width
  const [from, until] = [stretch.min, stretch.max].map((seconds) => clamp(x(seconds), plot.left, right))
  context.fillStyle = theme.colour('surface')
  context.globalAlpha = 0.7
  context.fillRect(plot.left, plot.top - 1, from - plot.left, plot.height + 2)
  context.fillRect(until, plot.top - 1, right - until, plot.height + 2)
  context.globalAlpha = 1
}
