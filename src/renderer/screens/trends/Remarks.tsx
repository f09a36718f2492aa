import type { OpenedRun, Slot } from '@shared/api/trend'
import { withoutFlags } from '@shared/problem'
import { type ReactNode, useState } from 'react'
import { Button } from '../../ui/Button'
import { OpenDialog } from './OpenDialog'

/** What was guessed about a file, found damaged in it, or is not on the chart. */
export function Remarks({ slot, run }: { slot: Slot; run: OpenedRun }): ReactNode {
  const [isRereading, setRereading] = useState(false)
  const hidden = run.pens.filter(({ isHidden }) => isHidden).length
  const remarks = [
    ...run.remarks.map(withoutFlags),
    ...(hidden > 0 ? [`Hidden: ${hidden} of its ${run.pens.length} pens.`] : []),
  ]
  if (remarks.length === 0) return null
  return (
    <div className="row fixed">
      <p className="muted fine grow">
        {slot === 'overlay' && 'Overlay: '}
        {remarks.join(' ')}
      </p>
      {run.isLog && (
        <Button small tone="quiet" onClick={() => setRereading(true)}>
          Read it another way…
        </Button>
      )}
      {isRereading && <OpenDialog slot={slot} isRereading onClose={() => setRereading(false)} />}
    </div>
  )
}
