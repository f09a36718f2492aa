import type { Range } from '@shared/numbers'
import { useShallow } from 'zustand/react/shallow'
import { useApp } from '../../app/api'
import { useView, type ViewState } from './view-state'

/** A range that depends on both the view and main's state. It is the same object for as long as it is equal. */
export function useRange(rangeOf: (state: ViewState) => Range | null): Range | null {
  useApp((app) => app.trend)
  return useView(useShallow(rangeOf))
}

/** Changes whenever the main run's marks do. */
export function useMarkCount(): string {
  const opened = useApp((app) => app.trend.opened)
  return useView(({ live }) => (opened ? `file ${opened.id} ${opened.marks}` : `${live?.id} ${live?.marks}`))
}

/** Changes whenever a view that stands still may have gained rows or marks. */
export function useRevision(): string {
  const isLive = useApp((app) => app.trend.opened === null)
  const lastInView = useView(({ live, held }) => isLive && Math.min(live?.extent?.max ?? 0, held?.max ?? 0))
  return `${useMarkCount()} ${lastInView}`
}
