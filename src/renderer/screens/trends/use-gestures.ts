import { clamp, rangeOf } from '@shared/numbers'
import { around, lengthOf, shifted } from '@shared/trend/view'
import {
  type DOMAttributes,
  type KeyboardEvent,
  type PointerEvent,
  type RefObject,
  useEffect,
  useRef,
} from 'react'
import { useApp } from '../../app/api'
import { MARGIN, plotWidthIn } from '../../ui/chart/arrange'
import {
  follow,
  isFollowing,
  moveView,
  pan,
  pause,
  showAll,
  toggleCursors,
  toMillisecond,
  useView,
  viewOf,
  zoom,
} from './view-state'

export const ZOOM_STEP = 1.5
/** Per pixel of the wheel. A pinch comes as a wheel with Ctrl, in far smaller steps. */
const ZOOM_RATE = { wheel: 0.002, pinch: 0.01 }
const LINE_PIXELS = 32
const LEAST_DRAG_PIXELS = 3

const KEYS: Partial<Record<string, (isLarge: boolean) => void>> = {
  ArrowLeft: (isLarge) => pan(isLarge ? -0.9 : -0.1),
  ArrowRight: (isLarge) => pan(isLarge ? 0.9 : 0.1),
  ArrowUp: () => zoom(1 / ZOOM_STEP),
  ArrowDown: () => zoom(ZOOM_STEP),
  '+': () => zoom(1 / ZOOM_STEP),
  '=': () => zoom(1 / ZOOM_STEP),
  '-': () => zoom(ZOOM_STEP),
  '0': showAll,
  Home: () => moveView((view, extent) => shifted(view, extent.min - view.min)),
  End: () => (isLive() ? follow() : moveView((view, extent) => shifted(view, extent.max - view.max))),
  ' ': () => (isFollowing(useView.getState()) ? pause() : isLive() && follow()),
  c: toggleCursors,
  z: zoomToCursors,
}

export function zoomToCursors(): void {
  const { cursors } = useView.getState()
  if (cursors) moveView(() => around(rangeOf(cursors)))
}

/** How far along the plot's width a pointer is, from 0 to 1 within it. */
export function shareOf(element: Element, { clientX }: { clientX: number }): number {
  const { left, width } = element.getBoundingClientRect()
  return (clientX - left - MARGIN.left) / plotWidthIn(width)
}

export function secondsUnder(element: Element, event: { clientX: number }): number | null {
  const view = viewOf(useView.getState())
  return view && view.min + clamp(shareOf(element, event), 0, 1) * lengthOf(view)
}

/** The wheel and a pinch zoom, a drag and a sideways swipe pan, and a drag with Shift places the cursors. */
export function useGestures(chart: RefObject<HTMLElement | null>): DOMAttributes<HTMLElement> {
  const drag = useRef<{ clientX: number; hasMoved: boolean; selectsFrom: number | null } | null>(null)

  // React's own wheel listener is passive, so it could not keep a pinch from zooming the page.
  useEffect(() => {
    const element = chart.current
    const turn = (event: WheelEvent): void => {
      if (!element) return
      event.preventDefault()
      const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PIXELS
      const [across, down] = [unit * event.deltaX, unit * event.deltaY]
      if (event.shiftKey || Math.abs(across) > Math.abs(down))
        pan((across || down) / plotWidthIn(element.clientWidth))
      else {
        const rate = event.ctrlKey ? ZOOM_RATE.pinch : ZOOM_RATE.wheel
        zoom(Math.exp(clamp(rate * down, -0.5, 0.5)), clamp(shareOf(element, event), 0, 1))
      }
    }
    element?.addEventListener('wheel', turn, { passive: false })
    return () => element?.removeEventListener('wheel', turn)
  }, [chart])

  const onPointerDown = (event: PointerEvent<HTMLElement>): void => {
    if (event.button !== 0) return
    event.currentTarget.setPointerCapture(event.pointerId)
    if (event.shiftKey) pause()
    const selectsFrom = event.shiftKey ? secondsUnder(event.currentTarget, event) : null
    drag.current = { clientX: event.clientX, hasMoved: false, selectsFrom }
  }
  const onPointerMove = (event: PointerEvent<HTMLElement>): void => {
    const { currentTarget: element, clientX } = event
    const [dragged, seconds, share] = [drag.current, secondsUnder(element, event), shareOf(element, event)]
    useView.setState({ pointer: dragged || share < 0 || share > 1 ? null : share })
    if (!dragged || (!dragged.hasMoved && Math.abs(clientX - dragged.clientX) < LEAST_DRAG_PIXELS)) return
    if (dragged.selectsFrom === null) pan((dragged.clientX - clientX) / plotWidthIn(element.clientWidth))
    else if (seconds !== null)
      useView.setState({ cursors: [toMillisecond(dragged.selectsFrom), toMillisecond(seconds)] })
    drag.current = { ...dragged, clientX, hasMoved: true }
  }
  const endDrag = (): void => {
    drag.current = null
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = KEYS[event.key] ?? KEYS[event.key.toLowerCase()]
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return
    event.preventDefault()
    action(event.shiftKey)
  }
  return {
    onPointerDown,
    onPointerMove,
    onPointerUp: endDrag,
    onPointerCancel: endDrag,
    onPointerLeave: () => useView.setState({ pointer: null }),
    onDoubleClick: showAll,
    onKeyDown,
  }
}

function isLive(): boolean {
  return useApp.getState().trend.opened === null
}
