import type { LiveTrend } from '@shared/api/trend'
import type { Range } from '@shared/numbers'
import { allowedSpan, around, keptNear, lengthOf, shifted, zoomed } from '@shared/trend/view'
import { create } from 'zustand'
import { useApp } from '../../app/api'

export type SideTab = 'pens' | 'triggers' | 'events'

export interface ViewState {
  /** The last poll of the live pens. */
  live: LiveTrend | null
  /** The time that is shown. Null follows the live pens, or shows the whole of a file. */
  held: Range | null
  /** The time that is on the canvas. What stands around it keeps to this, so that a step of a zoom is one frame. */
  drawn: Range | null
  /** How much is shown while following. Null suits it to the period, and Infinity is all. */
  followedSeconds: number | null
  cursors: [number, number] | null
  /** Where the pointer is, as a share of the chart's width. */
  pointer: number | null
  /** Added to the overlay's times. */
  shiftSeconds: number
  tab: SideTab
  /** Names the pen whose details are open. */
  selected: string | null
}

const USUAL_PERIODS = 600
const FRESH = { held: null, cursors: null, pointer: null }

/** Kept outside the screen, so that a visit to another job loses nothing. */
export const useView = create<ViewState>(() => ({
  ...FRESH,
  live: null,
  drawn: null,
  followedSeconds: null,
  shiftSeconds: 0,
  tab: 'pens',
  selected: null,
}))

/** The time that the main run covers. */
export function mainExtentOf({ live }: ViewState): Range | null {
  const { opened } = useApp.getState().trend
  return opened ? opened.extent : (live?.extent ?? null)
}

/** The same, widened by the run that is laid over it. */
export function extentOf(state: ViewState): Range | null {
  const [main, overlay] = [mainExtentOf(state), useApp.getState().trend.overlay?.extent]
  if (!main || !overlay) return main
  const { min, max } = shifted(overlay, state.shiftSeconds)
  return { min: Math.min(main.min, min), max: Math.max(main.max, max) }
}

export function isFollowing({ held }: ViewState): boolean {
  return held === null && useApp.getState().trend.opened === null
}

export function viewOf(state: ViewState): Range | null {
  const [main, extent] = [mainExtentOf(state), extentOf(state)]
  if (!main || !extent) return null
  if (state.held) return state.held
  if (!isFollowing(state)) return around(extent)
  const { layouts, shown } = useApp.getState().trend
  const periodSeconds = state.live?.pace?.periodSeconds ?? layouts[shown].everyMs / 1000
  const wanted = state.followedSeconds ?? USUAL_PERIODS * periodSeconds
  const seconds = allowedSpan(wanted === Infinity ? Math.max(1, lengthOf(main)) : wanted, main)
  return { min: main.max - seconds, max: main.max }
}

/** The time under the pointer, which moves on with a chart that is following. */
export function pointedOf({ pointer, drawn }: ViewState): number | null {
  return pointer === null || !drawn ? null : drawn.min + pointer * lengthOf(drawn)
}

/** Stops following, and shows what `change` makes of the present view. */
export function moveView(change: (view: Range, extent: Range) => Range): void {
  const state = useView.getState()
  const [view, extent] = [viewOf(state), extentOf(state)]
  if (view && extent) useView.setState({ held: keptNear(change(view, extent), extent) })
}

/** By a share of the width. */
export function pan(share: number): void {
  moveView((view) => shifted(view, share * lengthOf(view)))
}

/** While following, the present stays at the right. Otherwise the time at `share` of the width keeps its place. */
export function zoom(factor: number, share = 0.5): void {
  const state = useView.getState()
  const [view, extent] = [viewOf(state), extentOf(state)]
  if (!view || !extent) return
  if (isFollowing(state)) useView.setState({ followedSeconds: allowedSpan(factor * lengthOf(view), extent) })
  else moveView(() => zoomed(view, factor, view.min + share * lengthOf(view), extent))
}

export function showAll(): void {
  if (isFollowing(useView.getState())) useView.setState({ followedSeconds: Infinity })
  else moveView((_, extent) => around(extent))
}

export function centreOn(seconds: number): void {
  moveView((view) => shifted(view, seconds - (view.min + view.max) / 2))
}

export function pause(): void {
  const held = viewOf(useView.getState())
  useView.setState({ held })
}

export function follow(): void {
  useView.setState({ held: null })
}

/** Cursors would scroll away, so placing them pauses. */
export function toggleCursors(): void {
  const state = useView.getState()
  const [view, extent] = [viewOf(state), extentOf(state)]
  if (state.cursors || !view || !extent) {
    useView.setState({ cursors: null })
    return
  }
  const filled = { min: Math.max(view.min, extent.min), max: Math.min(view.max, extent.max) }
  const at = (share: number): number => toMillisecond(filled.min + share * lengthOf(filled))
  useView.setState({ held: view, cursors: [at(1 / 4), at(3 / 4)] })
}

export function moveCursor(which: number, seconds: number): void {
  const { cursors } = useView.getState()
  const moved = toMillisecond(seconds)
  if (cursors) useView.setState({ cursors: which === 0 ? [moved, cursors[1]] : [cursors[0], moved] })
}

export function toMillisecond(seconds: number): number {
  return Math.round(1000 * seconds) / 1000
}

/** The shift that makes the two runs start together. */
export function startsTogether(): number {
  const [main, overlay] = [mainExtentOf(useView.getState()), useApp.getState().trend.overlay?.extent]
  return main && overlay ? main.min - overlay.min : 0
}

export function noteLive(live: LiveTrend | null): void {
  const before = useView.getState().live
  const { opened } = useApp.getState().trend
  const isNewAxis = live !== null && before !== null && live.id !== before.id && !opened
  useView.setState({ live, ...(isNewAxis && FRESH) })
  if (!opened && (isNewAxis || !before?.extent)) useView.setState({ shiftSeconds: startsTogether() })
}

useApp.subscribe(({ trend }, { trend: before }) => {
  if (!before || trend === before) return
  const isOtherMain = trend.opened?.id !== before.opened?.id
  // A recording that has just been stopped is the run that was on the chart.
  const isSameRun = before.recording !== null && before.recording.path === trend.opened?.path
  if (isOtherMain && !isSameRun) useView.setState({ ...FRESH, selected: null })
  if (isOtherMain && useView.getState().tab === 'triggers') useView.setState({ tab: 'pens' })
  if (!trend.overlay || !(isOtherMain || trend.overlay.id !== before.overlay?.id)) return
  useView.setState({ shiftSeconds: startsTogether() })
  moveView((_, extent) => around(extent))
})
