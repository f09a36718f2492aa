import type { TrendState } from '@shared/api/trend'
import { UsageError } from '@shared/problem'
import { newLayout, type TrendLayout, type TrendPen } from '@shared/trend/layout'
import { lookOf, MAX_PENS } from '@shared/trend/pens'
import type { WatchRow } from '@shared/watch/watch-table'
import { act, showFailure, useApp } from '../../app/api'
import { withKnownUnits } from './known-rows'
import type { ShownPen } from './shown-pens'

let lastEdit = Promise.resolve(true)

/** Each edit starts from what the one before it saved. */
function inTurn(edit: (trend: TrendState) => Promise<boolean> | boolean): Promise<boolean> {
  lastEdit = lastEdit.then(() => edit(useApp.getState().trend))
  return lastEdit
}

export function editLayout(edit: (layout: TrendLayout) => Partial<TrendLayout>): Promise<boolean> {
  return inTurn(({ layouts, shown }) =>
    act('trend.save', {
      layouts: layouts.map((layout, at) => (at === shown ? { ...layout, ...edit(layout) } : layout)),
      shown,
    }),
  )
}

export function addLayout(): Promise<boolean> {
  return inTurn(({ layouts }) =>
    act('trend.save', { layouts: [...layouts, newLayout(layouts)], shown: layouts.length }),
  )
}

export function removeLayout(): Promise<boolean> {
  return inTurn(({ layouts, shown }) =>
    act('trend.save', { layouts: layouts.filter((_, at) => at !== shown), shown: Math.max(0, shown - 1) }),
  )
}

/** A live pen changes in the project. A file's changes only how the file is shown. */
export function editPen({ run, index }: ShownPen, changed: Partial<TrendPen>): Promise<boolean> {
  const edited = <Pen>(pens: Pen[]): Pen[] =>
    pens.map((pen, at) => (at === index ? { ...pen, ...changed } : pen))
  if (run === 'live') return editLayout(({ pens }) => ({ pens: edited(pens) }))
  return inTurn((trend) => {
    const looks = edited(trend[run]?.pens ?? []).map(lookOf)
    if (looks.filter(({ isHidden }) => !isHidden).length > MAX_PENS)
      return showFailure(
        new UsageError(`A chart shows up to ${MAX_PENS} pens of a run.`, 'Hide another first.'),
      )
    return act('trend.restyle', { slot: run, looks })
  })
}

/** `link` defaults to the selected one, which is the one that the project's names and units are for. */
export function addPens(rows: readonly WatchRow[], link?: string): Promise<boolean> {
  // Even if some are pens already, this many are refused, so the rest need no looking up.
  return inTurn(() =>
    act('trend.add', { rows: link ? [...rows] : withKnownUnits(rows.slice(0, 2 * MAX_PENS + 1)), link }),
  )
}

export function removePen({ index }: ShownPen): Promise<boolean> {
  return editLayout(({ pens }) => ({ pens: pens.filter((_, at) => at !== index) }))
}
