import { Progress as Radix } from 'radix-ui'
import type { ReactNode } from 'react'

/** `share` runs from 0 to 1, and is null while the length of the work is unknown. */
export function Progress({ label, share }: { label: string; share: number | null }): ReactNode {
  const percent = share === null ? null : Math.min(100, Math.round(share * 100))
  return (
    <Radix.Root className="progress" aria-label={label} value={percent}>
      <Radix.Indicator style={{ width: `${percent ?? 0}%` }} />
    </Radix.Root>
  )
}
