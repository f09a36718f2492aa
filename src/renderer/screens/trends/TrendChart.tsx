import { clamp, type Range } from '@shared/numbers'
import { MARK_NAMES, type ShownMark } from '@shared/trend/marks'
import { formatMoment, formatPreciseMoment } from '@shared/trend/moments'
import { lengthOf } from '@shared/trend/view'
import { type KeyboardEvent, type ReactNode, useCallback, useLayoutEffect, useMemo, useRef } from 'react'
import { useLatest } from '../../app/use-latest'
import { plotWidthIn, xOf } from '../../ui/chart/arrange'
import { Plot } from '../../ui/chart/Plot'
import type { Scene } from '../../ui/chart/scene'
import { useSize } from '../../ui/chart/use-size'
import { askDrawing, sceneOf } from './scenes'
import type { ShownPen } from './shown-pens'
import { secondsUnder, useGestures } from './use-gestures'
import { useRange, useRevision } from './use-time'
import { moveCursor, pointedOf, useView, viewOf } from './view-state'

const NEAR_MARK_PIXELS = 7
const KEY_HELP =
  'Arrows pan and zoom, 0 shows all, Home and End go to the ends, Space pauses, C places cursors, Z zooms to them.'

/** `pens` are those that are not hidden. */
export function TrendChart({ pens }: { pens: ShownPen[] }): ReactNode {
  const frame = useRef<HTMLDivElement>(null)
  const size = useSize(frame)
  const gestures = useGestures(frame)
  const view = useRange(viewOf)
  const shiftSeconds = useView((state) => state.shiftSeconds)
  const cursors = useView((state) => state.cursors)
  const revision = useRevision()

  const drawing = useLatest(
    useCallback(
      async () => (view && size.width > 0 ? askDrawing(pens, view, shiftSeconds, size.width) : null),
      [pens, view, shiftSeconds, size.width, revision],
    ),
  )
  useLayoutEffect(() => useView.setState({ drawn: drawing?.time ?? null }), [drawing])
  const scene = useMemo((): Scene | null => drawing && sceneOf(drawing, cursors), [drawing, cursors])
  return (
    <div
      ref={frame}
      className="plot trend-chart"
      role="application"
      aria-label="Trend chart"
      aria-description={KEY_HELP}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes keys of its own.
      tabIndex={0}
      {...gestures}
    >
      {scene && (
        <>
          <Plot scene={scene} size={size} data-from={scene.time.min} data-to={scene.time.max} />
          <Pointer time={scene.time} marks={scene.marks ?? []} width={size.width} />
          {cursors?.map((seconds, which) => (
            <CursorHandle key={which} which={which} seconds={seconds} time={scene.time} width={size.width} />
          ))}
        </>
      )}
    </div>
  )
}

interface Across {
  time: Range
  width: number
}

/** A line under the pointer, and the text of the mark that it is near. */
function Pointer({ time, width, marks }: Across & { marks: ShownMark[] }): ReactNode {
  const pointed = useView(pointedOf)
  if (pointed === null || pointed < time.min || pointed > time.max) return null
  const x = xOf(pointed, time, width)
  const distanceOf = ({ seconds }: ShownMark): number => Math.abs(xOf(seconds, time, width) - x)
  const [mark] = marks
    .filter((each) => distanceOf(each) < NEAR_MARK_PIXELS)
    .sort((a, b) => distanceOf(a) - distanceOf(b))
  return (
    <>
      <div className="pointer-line" style={{ left: x }} />
      {mark && (
        <div
          className="mark-tip"
          role="tooltip"
          style={x > width / 2 ? { right: width - x + 10 } : { left: x + 10 }}
        >
          <strong>{MARK_NAMES[mark.kind]}</strong> <span className="muted">{formatMoment(mark.seconds)}</span>
          <p>{mark.text}</p>
          {mark.others > 0 && <p className="muted">And {mark.others} more here. Zoom in, or see Events.</p>}
        </div>
      )}
    </>
  )
}

/** The cursor itself is painted, so that it is in a saved picture. This takes the pointer and the keys for it. */
function CursorHandle({
  which,
  seconds,
  time,
  width,
}: Across & { which: number; seconds: number }): ReactNode {
  if (seconds < time.min || seconds > time.max) return null
  // A cursor is rounded to the millisecond, which must not take it out of sight.
  const moveTo = (wanted: number): void =>
    moveCursor(which, clamp(wanted, time.min + 0.001, time.max - 0.001))
  const nudge = (event: KeyboardEvent): void => {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key]
    if (!direction) return
    event.stopPropagation()
    const step = Math.max(0.001, ((event.shiftKey ? 20 : 1) * lengthOf(time)) / plotWidthIn(width))
    moveTo(seconds + direction * step)
  }
  return (
    <div
      className="cursor-handle"
      role="slider"
      tabIndex={0}
      aria-label={`Cursor ${'AB'[which]}`}
      aria-valuemin={time.min}
      aria-valuemax={time.max}
      aria-valuenow={seconds}
      aria-valuetext={formatPreciseMoment(seconds)}
      style={{ left: xOf(seconds, time, width) }}
      onKeyDown={nudge}
      onPointerDown={(event) => {
        event.stopPropagation()
        event.currentTarget.setPointerCapture(event.pointerId)
      }}
      onPointerMove={(event) => {
        const { currentTarget: handle, pointerId } = event
        const under = handle.parentElement && secondsUnder(handle.parentElement, event)
        if (handle.hasPointerCapture(pointerId) && under !== null) moveTo(under)
      }}
    />
  )
}
