import type { Address } from '@shared/address/address'
import { errorOf } from '@shared/problem'
import { parseTyped, scaled, showCells } from '@shared/watch/display'
import type { WatchRow } from '@shared/watch/watch-table'
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react'
import { actArmed } from '../../app/arming'
import { useShell } from '../../app/shell-state'
import type { HeardReading } from './use-heard'
import type { LiveReading } from './use-readings'

interface ValueCellProps {
  row: WatchRow
  address: Address
  reading?: LiveReading
  isWritable: boolean
}

/** A value, which is typed over to write it. Only Enter writes: leaving the cell drops what was typed. */
export function ValueCell({ row, address, reading, isWritable }: ValueCellProps): ReactNode {
  const [draft, setDraft] = useState<string | null>(null)
  const holder = useRef<HTMLSpanElement>(null)
  if (!reading?.cells) return <span className="value muted">–</span>
  const text = showCells(row, address, reading.cells)
  const className = reading.isLive ? 'value' : 'value old'
  if (!isWritable) return <span className={className}>{text}</span>

  const error = draft === null ? undefined : errorOf(() => parseTyped(row, address, draft))
  const finish = (): void => {
    setDraft(null)
    requestAnimationFrame(() => holder.current?.querySelector('button')?.focus())
  }
  const handleKey = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') finish()
    if (event.key !== 'Enter' || draft === null) return
    event.preventDefault()
    if (error) {
      useShell.setState({ problem: { code: 'usage', title: 'Nothing was written.', remedy: error } })
      return
    }
    const value = String(parseTyped(row, address, draft))
    setDraft(null)
    void actArmed(`set ${address.name} to ${draft}`, 'memory.write', { address: address.name, value }).then(
      finish,
    )
  }
  return (
    <span ref={holder}>
      {draft === null ? (
        <button
          type="button"
          className={className}
          title={`Change ${address.name}`}
          onClick={() => setDraft(text)}
        >
          {text}
        </button>
      ) : (
        <input
          // biome-ignore lint/a11y/noAutofocus: it takes the place of the button that had the focus.
          autoFocus
          className="value"
          aria-label={`Write ${address.name}`}
          aria-invalid={error !== undefined}
          title={error}
          value={draft}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setDraft(event.target.value)}
          onBlur={() => setDraft(null)}
          onKeyDown={handleKey}
        />
      )}
    </span>
  )
}

/** Ferrule sends no PDO, so this one cannot be typed over. */
export function HeardValue({
  row,
  reading: { value, trouble },
}: {
  row: WatchRow
  reading: HeardReading
}): ReactNode {
  if (value === null) return <span className="value muted">–</span>
  return (
    <span className={trouble ? 'value old' : 'value'}>
      {typeof value === 'number' ? scaled(value, row) : value}
    </span>
  )
}
