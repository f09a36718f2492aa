import './chart.css'
import { formatFigure, formatInUnits, type Scale, toUnits } from '@shared/format'
import { clamp, type Range, rangeOf } from '@shared/numbers'
import { valueAt } from '@shared/trend/curve'
import { memo, type PointerEvent, type ReactNode, useEffect, useRef, useState } from 'react'
import { CartesianGrid, LineChart, XAxis, YAxis } from 'recharts'
import { useTheme } from '../../app/theme'
import { ACROSS, type Across, type Axis, valueAxis } from './axes'
import { drawPens, type Pen, type PlotArea } from './draw-pens'
import { useSize } from './use-size'

const VALUE_AXIS_WIDTH = 52
const TIME_AXIS_HEIGHT = 20
const TICK_STYLE = { fill: 'var(--text-muted)', fontSize: 11 }
const MARGIN = { top: 8, right: 22, bottom: 6, left: 0 }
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

/** The one chart: Recharts draws the axes, and a canvas draws the pens, which is several times quicker. */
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
  const canvas = useRef<HTMLCanvasElement>(null)
  const [cursorSeconds, setCursorSeconds] = useState<number | null>(null)
  const [dragStart, setDragStart] = useState<number | null>(null)
  const size = useSize(plot)
  // The pens take their colours from the theme, so a change of theme must redraw them.
  useTheme()

  const height = size.height - MARGIN.top - MARGIN.bottom - (timeLabels ? TIME_AXIS_HEIGHT : 0)
  const values = valueAxis(
    range ?? rangeInView(pens, time, scale),
    minSpan * Math.abs(scale.perCount),
    height,
  )
  const inCounts = (value: number): number => (value - scale.offset) / scale.perCount
  const area: PlotArea = {
    left: VALUE_AXIS_WIDTH,
    top: MARGIN.top,
    width: size.width - VALUE_AXIS_WIDTH - MARGIN.right,
    height,
    time,
    value: { min: inCounts(values.min), max: inCounts(values.max) },
  }
  const dragged = dragStart === null || cursorSeconds === null ? null : rangeOf([dragStart, cursorSeconds])
  useEffect(() => {
    if (canvas.current) drawPens(canvas.current, area, pens, cursorSeconds, dragged ?? stretch)
  })

  const shareAt = ({ nativeEvent }: PointerEvent): number => (nativeEvent.offsetX - area.left) / area.width
  const secondsAt = (event: PointerEvent): number =>
    time.min + clamp(shareAt(event), 0, 1) * (time.max - time.min)
  const followPointer = (event: PointerEvent): void => {
    const isOutside = shareAt(event) < 0 || shareAt(event) > 1
    setCursorSeconds(isOutside && dragStart === null ? null : secondsAt(event))
  }
  const startDrag = (event: PointerEvent): void => {
    event.currentTarget.setPointerCapture(event.pointerId)
    setDragStart(secondsAt(event))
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
        <div>
          {height > 0 && (
            <Axes {...size} time={time} across={across} values={values} timeLabels={timeLabels} />
          )}
        </div>
        <canvas
          ref={canvas}
          style={size}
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

interface AxesProps {
  width: number
  height: number
  time: Range
  across: Across
  values: Axis
  timeLabels: boolean
}

const Axes = memo(
  function Axes({ width, height, time, across, values, timeLabels }: AxesProps): ReactNode {
    const times = ACROSS[across](time, width)
    const common = {
      type: 'number',
      tick: TICK_STYLE,
      allowDataOverflow: true,
      tickLine: false,
      axisLine: false,
      interval: 0,
    } as const
    return (
      <LineChart
        data={[{ seconds: time.min }, { seconds: time.max }]}
        width={width}
        height={height}
        margin={MARGIN}
        accessibilityLayer={false}
      >
        <CartesianGrid syncWithTicks />
        <XAxis
          {...common}
          dataKey="seconds"
          hide={!timeLabels}
          height={TIME_AXIS_HEIGHT}
          domain={[time.min, time.max]}
          ticks={times.ticks}
          tickFormatter={times.format}
        />
        <YAxis {...common} width={VALUE_AXIS_WIDTH} domain={[values.min, values.max]} ticks={values.ticks} />
      </LineChart>
    )
  },
  // The axes are the slow part, and seldom change while the pens move.
  (before, after) => JSON.stringify(before) === JSON.stringify(after),
)

function rangeInView(pens: Pen[], time: Range, scale: Scale): Range {
  const points = pens.flatMap(({ curve, mayOverflow }) => (mayOverflow ? [] : curve))
  return rangeOf(
    points.flatMap(([seconds, value]) =>
      value === null || seconds < time.min ? [] : [value * scale.perCount + scale.offset],
    ),
  )
}
