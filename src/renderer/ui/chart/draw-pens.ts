import type { Range } from '@shared/numbers'
import type { Curve } from '@shared/trend/curve'

export interface Pen {
  name: string
  /** In counts. */
  curve: Curve
  /** Names a `--pen-` colour token. */
  ink: 'measurement' | 'setpoint' | 'output' | 'model' | 'old'
  dashed?: boolean
  /** Holds each value until the next, as an output or a setpoint does. */
  stepped?: boolean
  /** May leave the chart, as an unstable response does, without squashing the others. */
  mayOverflow?: boolean
}

export interface PlotArea {
  left: number
  top: number
  width: number
  height: number
  time: Range
  /** In counts. */
  value: Range
}

export function drawPens(
  canvas: HTMLCanvasElement,
  area: PlotArea,
  pens: Pen[],
  cursorSeconds: number | null,
  stretch?: Range,
): void {
  const context = canvas.getContext('2d')
  if (!context) return
  canvas.width = canvas.clientWidth * devicePixelRatio
  canvas.height = canvas.clientHeight * devicePixelRatio
  context.scale(devicePixelRatio, devicePixelRatio)
  context.rect(area.left, area.top - 1, area.width, area.height + 2)
  context.clip()
  context.lineJoin = 'round'

  const tokens = getComputedStyle(canvas)
  for (const pen of pens) {
    context.strokeStyle = tokens.getPropertyValue(`--pen-${pen.ink}`)
    context.lineWidth = pen.ink === 'model' ? 2 : 1.6
    context.setLineDash(pen.dashed ? [6, 4] : [])
    context.stroke(pathOf(pen, area))
  }
  if (stretch) {
    context.fillStyle = tokens.getPropertyValue('--surface')
    context.globalAlpha = 0.7
    context.fillRect(0, 0, xOf(stretch.min, area), canvas.clientHeight)
    context.fillRect(xOf(stretch.max, area), 0, canvas.clientWidth, canvas.clientHeight)
    context.globalAlpha = 1
  }
  if (cursorSeconds === null) return
  context.fillStyle = tokens.getPropertyValue('--line-strong')
  context.fillRect(xOf(cursorSeconds, area), area.top, 1, area.height)
}

function pathOf({ curve, stepped }: Pen, area: PlotArea): Path2D {
  const path = new Path2D()
  let lastY: number | null = null
  for (const [seconds, value] of curve) {
    if (value === null) {
      lastY = null
      continue
    }
    const x = xOf(seconds, area)
    const y = area.top + (area.height * (area.value.max - value)) / (area.value.max - area.value.min)
    if (curve.length === 1) path.arc(x, y, 3, 0, 2 * Math.PI)
    else if (lastY === null) path.moveTo(x, y)
    else if (stepped) path.lineTo(x, lastY)
    if (curve.length > 1) path.lineTo(x, y)
    lastY = y
  }
  return path
}

function xOf(seconds: number, { left, width, time }: PlotArea): number {
  return left + (width * (seconds - time.min)) / (time.max - time.min)
}
