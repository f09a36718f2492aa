import { clamp, type Range } from '@shared/numbers'
import { around, lengthOf } from '@shared/trend/view'
import { type PointerEvent, type ReactNode, useCallback, useMemo, useRef } from 'react'
import { useApp } from '../../app/api'
import { useLatest } from '../../app/use-latest'
import { xOf } from '../../ui/chart/arrange'
import { Plot } from '../../ui/chart/Plot'
import type { Scene } from '../../ui/chart/scene'
import { useSize } from '../../ui/chart/use-size'
import { askDrawing } from './scenes'
import type { ShownPen } from './shown-pens'
import { shareOf } from './use-gestures'
import { useRange } from './use-time'
import { centreOn, extentOf, useView, type ViewState } from './view-state'

/** A live run is drawn anew when it has grown by about this share. */
const GROWTH = 1 / 200
const LEAST_WINDOW_PIXELS = 6

/** The whole run, with the part that the chart shows framed. A click or a drag moves the frame. */
export function Overview({ pens }: { pens: ShownPen[] }): ReactNode {
  const frame = useRef<HTMLDivElement>(null)
  const size = useSize(frame)
  const whole = useRange(wholeOf)
  const shiftSeconds = useView((state) => state.shiftSeconds)
  const drawing = useLatest(
    useCallback(
      async () => (whole && size.width > 0 ? askDrawing(pens, whole, shiftSeconds, size.width) : null),
      [pens, whole, shiftSeconds, size.width],
    ),
  )
  const scene = useMemo((): Scene | null => {
    if (!drawing) return null
    const numbers = drawing.pens.filter(({ isBit }) => !isBit)
    const sketched = (numbers.length > 0 ? numbers : drawing.pens).map((pen) => ({ ...pen, tag: undefined }))
    const marks = drawing.marks.filter(({ kind }) => kind !== 'write')
    return {
      time: drawing.time,
      across: 'clock',
      timeLabels: false,
      lanes: [{ kind: 'sketch', pens: sketched }],
      marks,
    }
  }, [drawing])

  const moveTo = (event: PointerEvent): void => {
    if (scene && event.currentTarget.hasPointerCapture(event.pointerId))
      centreOn(scene.time.min + clamp(shareOf(event.currentTarget, event), 0, 1) * lengthOf(scene.time))
  }
  return (
    <div
      ref={frame}
      className="plot trend-overview"
      role="img"
      aria-label="Overview"
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId)
        moveTo(event)
      }}
      onPointerMove={moveTo}
    >
      <span className="muted">All</span>
      {scene && <Plot scene={scene} size={size} />}
      {scene && <Window whole={scene.time} width={size.width} />}
    </div>
  )
}

function wholeOf(state: ViewState): Range | null {
  const extent = extentOf(state)
  if (!extent || useApp.getState().trend.opened) return extent && around(extent)
  const stepSeconds = 2 ** Math.ceil(Math.log2(Math.max(0.5, GROWTH * lengthOf(extent))))
  return { min: extent.min, max: extent.min + stepSeconds * (1 + Math.floor(lengthOf(extent) / stepSeconds)) }
}

function Window({ whole, width }: { whole: Range; width: number }): ReactNode {
  const view = useView((state) => state.drawn)
  if (!view) return null
  const [from, until] = [view.min, view.max].map((seconds) =>
    xOf(clamp(seconds, whole.min, whole.max), whole, width),
  )
  const shownWidth = Math.max(LEAST_WINDOW_PIXELS, until - from)
  return (
    <div className="overview-window" style={{ left: (from + until - shownWidth) / 2, width: shownWidth }} />
  )
}
