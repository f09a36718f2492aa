import type { Scale } from '@shared/format'
import type { Range } from '@shared/numbers'
import type { Band } from '@shared/trend/columns'
import type { Curve } from '@shared/trend/curve'
import type { ShownMark } from '@shared/trend/marks'
import type { Across } from './axes'

/** Names a `--pen-` colour token. */
export type Ink = 'measurement' | 'setpoint' | 'output' | 'model' | 'old' | number

export interface Pen<Shape = Curve> {
  name: string
  /** In counts. */
  curve: Shape
  ink: Ink
  dashed?: boolean
  /** Holds each value until the next, as an output or a setpoint does. */
  stepped?: boolean
  /** May leave the chart, as an unstable response does, without squashing the others. */
  mayOverflow?: boolean
}

export interface LanePen extends Pen<Curve | Band> {
  scale: Scale
  /** Stands at the end of its line, so that colour is never the only sign. */
  tag?: string
  /** Drawn paler, as another run is. */
  isFaint?: boolean
  /** Added to its times. */
  shiftSeconds?: number
  gaps?: Range[]
  /** In units: an end of the axis that does not follow the values. */
  axisMin?: number
  axisMax?: number
}

/** Pens that share one axis. */
export interface Lane {
  pens: LanePen[]
  /** A `logic` lane is low and has no axis. In a `sketch` each pen fills the height. */
  kind?: 'logic' | 'sketch'
  /** In units: keeps noise from filling the lane. */
  minSpan?: number
}

/** All that a chart draws. */
export interface Scene {
  /** In seconds, unless `across` says otherwise. */
  time: Range
  across: Across
  timeLabels: boolean
  lanes: Lane[]
  /** Whether each lane names its pens. */
  hasTitles?: boolean
  /** Given, even if empty, it takes a strip above the lanes. */
  marks?: ShownMark[]
  /** What lies outside it is dimmed. */
  stretch?: Range
  cursors?: { seconds: number; label?: string }[]
}

export interface Size {
  width: number
  height: number
}
