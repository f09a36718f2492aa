import type { ReactNode } from 'react'
import type { ShownPen } from './shown-pens'

/** A pen's number on its colour, as the chart has it. */
export function PenTag({ pen: { tag, ink, run } }: { pen: ShownPen }): ReactNode {
  return (
    <span className={run === 'overlay' ? 'pen-tag faint' : 'pen-tag'} style={{ color: `var(--pen-${ink})` }}>
      <span>{tag}</span>
    </span>
  )
}
