import { clamp, type Range } from '@shared/numbers'
import type { Curve } from '@shared/trend/curve'
import type { Box } from './arrange'
import type { LanePen } from './scene'

export const LINE_WIDTH = 1.6
const FAINT_ALPHA = 0.5
const SHADE_ALPHA = 0.22

/** From a pen's seconds and counts to pixels. */
export interface Projection {
  x(seconds: number): number
  y(counts: number): number
}

/** `values` are in units. What lies far outside is brought nearer, as a canvas loses such lines. */
export function project(
  { scale, shiftSeconds = 0 }: LanePen,
  box: Box,
  time: Range,
  values: Range,
): Projection {
  const perSecond = box.width / (time.max - time.min)
  const perUnit = box.height / (values.max - values.min)
  return {
    x: (seconds) => box.left + perSecond * (seconds + shiftSeconds - time.min),
    y: (counts) => {
      const y = box.top + perUnit * (values.max - counts * scale.perCount - scale.offset)
      return clamp(y, -1e6, 1e6)
    },
  }
}

/** The height at which its line ends, if it has one. */
export function endOf({ curve }: LanePen, to: Projection): number | undefined {
  const last = Array.isArray(curve)
    ? curve.findLast(([, value]) => value !== null)?.[1]
    : curve.high.findLast((value) => value !== null)
  return last == null ? undefined : to.y(last)
}

export function alphaOf({ isFaint }: LanePen): number {
  return isFaint ? FAINT_ALPHA : 1
}

/** Under a bit's line, so that on and off can be told apart where it never changes. */
export function shadeWhereOn(
  context: CanvasRenderingContext2D,
  { curve }: LanePen,
  colour: string,
  to: Projection,
): void {
  const steps: Curve = Array.isArray(curve)
    ? curve
    : [...curve.high, 0].map((value, column) => [curve.fromSeconds + column * curve.stepSeconds, value])
  const [top, bottom] = [to.y(1), to.y(0)]
  context.fillStyle = colour
  context.globalAlpha = SHADE_ALPHA
  for (let from = 0, until = 1; until < steps.length; from = until++) {
    if (steps[from][1] !== 1) continue
    while (until < steps.length - 1 && steps[until][1] === 1) until++
    // A line ends at its last sample, not at the read that failed.
    const [left, right] = [from, steps[until][1] === null ? until - 1 : until].map((at) => to.x(steps[at][0]))
    context.fillRect(left, top, right - left, bottom - top)
  }
  context.globalAlpha = 1
}

export function drawCurve(
  context: CanvasRenderingContext2D,
  pen: LanePen,
  colour: string,
  to: Projection,
): void {
  const { curve } = pen
  if (!Array.isArray(curve)) return
  const path = new Path2D()
  let lastY: number | null = null
  curve.forEach(([seconds, value], at) => {
    if (value === null) {
      lastY = null
      return
    }
    const [x, y] = [to.x(seconds), to.y(value)]
    const isAlone = lastY === null && (curve[at + 1]?.[1] ?? null) === null
    const radius = curve.length === 1 ? 3 : 1
    if (lastY === null) path.moveTo(isAlone ? x + radius : x, y)
    else if (pen.stepped) path.lineTo(x, lastY)
    if (isAlone) path.arc(x, y, radius, 0, 2 * Math.PI)
    else path.lineTo(x, y)
    lastY = y
  })
  context.strokeStyle = colour
  context.globalAlpha = alphaOf(pen)
  context.lineJoin = 'round'
  context.lineWidth = pen.ink === 'model' ? 2 : LINE_WIDTH
  context.setLineDash(pen.dashed ? [6, 4] : [])
  context.stroke(path)
  context.setLineDash([])
  context.globalAlpha = 1
}
