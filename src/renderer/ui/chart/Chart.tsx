import { formatFigure, formatInUnits, type Scale, toUnits } from '@shared/format'
import { clamp, type Range, rangeOf } from '@shared/numbers'
import { valueAt } from '@shared/trend/curve'
import { type PointerEvent, type ReactNode, useRef, useState } from 'react'
import { secondsAt, TIME_AXIS_HEIGHT } from './arrange'
import type { Across } from './axes'
import { Plot } from './Plot'
import type { Pen, Scene } from './scene'
import { useSize } from './use-size'

/** As a share of the width. Anything shorter is a click. */
const LEAST_DRAG = 0.02

interface ChartProps {
  label: string
  pens: Pen[]
  /** In seconds, unless `across` says otherwise. */
  time: Range
  across?: Across
  scale: Scale
  /** In units; default that of the pens. */
  range?: Range
  /** In counts: keeps noise from filling the chart. */
  minSpan?: number
  /** Left off a lane that has another below it. */
  timeLabels?: boolean
  /** The legend shows each pen's latest value when the pointer is elsewhere. */
  live?: boolean
  /** This lane's share of the height. */
  weight?: number
  /** What lies outside it is dimmed. */
  stretch?: Range
  /** Called when the user has dragged across the chart. */
  onStretch?(stretch: Range): void
}

/** A plot of one lane, with its legend. */
export function Chart({
  label,
  pens,
  time,
  across = 'seconds',
  scale,
  range,
  minSpan = 0,
  timeLabels = true,
  live = false,
  weight = 1,
  stretch,
  onStretch,
}: ChartProps): ReactNode {
  const plot = useRef<HTMLDivElement>(null)
  const [cursorSeconds, setCursorSeconds] = useState<number | null>(null)
  const [dragStart, setDragStart] = useState<number | null>(null)
  const size = useSize(plot)
  const dragged = dragStart === null || cursorSeconds === null ? null : rangeOf([dragStart, cursorSeconds])
  const lanePens = pens.map((pen) => ({ ...pen, scale, axisMin: range?.min, axisMax: range?.max }))
  const scene: Scene = {
    time,
    across,
    timeLabels,
    lanes: [{ pens: lanePens, minSpan: minSpan * Math.abs(scale.perCount) }],
    stretch: dragged ?? stretch,
    cursors: cursorSeconds === null ? [] : [{ seconds: cursorSeconds }],
  }

  const pointedAt = ({ nativeEvent }: PointerEvent): number =>
    secondsAt(nativeEvent.offsetX, time, size.width)
  const followPointer = (event: PointerEvent): void => {
    const within = clamp(pointedAt(event), time.min, time.max)
    setCursorSeconds(within !== pointedAt(event) && dragStart === null ? null : within)
  }
  const startDrag = (event: PointerEvent): void => {
    event.currentTarget.setPointerCapture(event.pointerId)
    setDragStart(clamp(pointedAt(event), time.min, time.max))
  }
  const endDrag = (): void => {
    if (dragged && dragged.max - dragged.min > LEAST_DRAG * (time.max - time.min)) onStretch?.(dragged)
    setDragStart(null)
  }
  const readAt = cursorSeconds ?? (live ? time.max : null)
  return (
    <figure
      className="chart"
      aria-label={label}
      style={{ flexGrow: weight, flexBasis: timeLabels ? 2 * TIME_AXIS_HEIGHT : 0 }}
    >
      <Legend pens={pens} scale={scale} readAt={readAt} />
      <div className="plot" ref={plot}>
        <Plot
          scene={scene}
          size={size}
          className={onStretch && 'trimmable'}
          onPointerDown={onStretch && startDrag}
          onPointerUp={endDrag}
          onPointerMove={followPointer}
          onPointerLeave={() => setCursorSeconds(null)}
        />
      </div>
    </figure>
  )
}

function Legend({
  pens,
  scale,
  readAt,
}: Pick<ChartProps, 'pens' | 'scale'> & { readAt: number | null }): ReactNode {
  const reading = ({ curve }: Pen, seconds: number): string => {
    const counts = valueAt(curve, seconds)
    if (Number.isNaN(counts)) return '–'
    // A log's own values need not be whole counts.
    return scale.unit === '' ? formatFigure(toUnits(counts, scale)) : formatInUnits(counts, scale)
  }
  return (
    <figcaption>
      {pens.map((pen) => (
        <span key={pen.name}>
          <span
            className="pen-sample"
            style={{ color: `var(--pen-${pen.ink})`, borderTopStyle: pen.dashed ? 'dashed' : 'solid' }}
          />
          <span className="muted">{pen.name}</span>
          {readAt !== null && <strong>{reading(pen, readAt)}</strong>}
        </span>
      ))}
    </figcaption>
  )
}
