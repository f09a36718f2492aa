import { MARK_KINDS, MARK_NAMES, type Mark, type MarkKind } from '@shared/trend/marks'
import { formatMoment } from '@shared/trend/moments'
import { around, lengthOf } from '@shared/trend/view'
import { type ReactNode, useCallback, useState } from 'react'
import { call, useApp } from '../../app/api'
import { useLatest } from '../../app/use-latest'
import { MARK_TOKENS } from '../../ui/chart/paint-signs'
import { SelectField } from '../../ui/Field'
import { Empty } from '../../ui/Panel'
import { mainRunOf } from './shown-pens'
import { useMarkCount } from './use-time'
import { moveView } from './view-state'

const WIDEST_AROUND_SECONDS = 600

/** Every mark of the run, newest first. A click shows it on the chart. */
export function Events(): ReactNode {
  const run = useApp(({ trend }) => mainRunOf(trend))
  const marksNow = useMarkCount()
  const [kind, setKind] = useState<MarkKind>()
  const listed = useLatest(useCallback(() => call('trend.marks', { run, kind }), [run, kind, marksNow]))
  const { marks = [], total = 0 } = listed ?? {}
  return (
    <>
      <SelectField
        bare
        label="Kind of event"
        value={kind ?? ''}
        options={[['', 'Every kind'], ...MARK_KINDS.map((each) => [each, MARK_NAMES[each]] as const)]}
        onChange={(chosen) => setKind(MARK_KINDS.find((each) => each === chosen))}
      />
      {total === 0 && (
        <Empty text="Triggers, writes, gain and state changes, lost links and your notes are listed here." />
      )}
      <ul className="side-list" aria-label="Events">
        {marks.map((mark, at) => (
          <li key={total - at}>
            <button type="button" className="list-row event" onClick={() => show(mark)}>
              <span
                className="pen-tag faint"
                style={{ color: `var(--${MARK_TOKENS[mark.kind] ?? 'text-muted'})` }}
                aria-hidden
              >
                <span>{MARK_NAMES[mark.kind][0]}</span>
              </span>
              <span className="two-lines">
                <span className="muted fine">
                  {MARK_NAMES[mark.kind]}, {formatMoment(mark.seconds)}
                </span>
                {mark.text}
              </span>
            </button>
          </li>
        ))}
        {total > marks.length && (
          <li className="muted">And {total - marks.length} older ones, which the chart shows.</li>
        )}
      </ul>
    </>
  )
}

function show({ seconds, kept }: Mark): void {
  moveView((view) => {
    if (kept && lengthOf(kept) > 0) return around(kept)
    const half = Math.min(WIDEST_AROUND_SECONDS, lengthOf(view)) / 2
    return { min: seconds - half, max: seconds + half }
  })
}
