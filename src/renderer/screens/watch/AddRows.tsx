import { parseWatched, watchedName } from '@shared/canopen/watched-object'
import type { Profile } from '@shared/controllers/profile'
import { messageOf } from '@shared/problem'
import { symbolFinder } from '@shared/project/symbols'
import { type Pasted, readPaste } from '@shared/watch/paste'
import { type FormEvent, type ReactNode, useEffect, useState } from 'react'
import { useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { Notice } from '../../ui/Notice'
import { addRows } from './watch-state'

const LISTED_SKIPS = 3

/** Takes typed addresses and ranges, and rows pasted anywhere on the screen. */
export function AddRows({ profile, children }: { profile: Profile; children: ReactNode }): ReactNode {
  const [text, setText] = useState('')
  const [error, setError] = useState<string>()

  const add = async (given: string): Promise<void> => {
    try {
      const { rows, skipped } = readWithSymbols(given, profile)
      const more = skipped.length > LISTED_SKIPS ? ' …' : ''
      const report = `${rows.length} added, ${skipped.length} left out. ${skipped.slice(0, LISTED_SKIPS).join(' ')}${more}`
      setError(skipped.length > 0 ? report : undefined)
      if (rows.length > 0 && (await addRows(rows))) setText('')
    } catch (failure) {
      setError(messageOf(failure))
    }
  }
  const submit = (event: FormEvent): void => {
    event.preventDefault()
    void add(text)
  }
  useEffect(() => {
    const paste = (event: ClipboardEvent): void => {
      const pasted = event.clipboardData?.getData('text/plain') ?? ''
      const field = event.target instanceof HTMLInputElement ? event.target : undefined
      // A single cell goes into whichever field has the focus.
      if (field && !(field.name === 'addresses' && /[\t\n]/.test(pasted.trim()))) return
      event.preventDefault()
      void add(pasted)
    }
    window.addEventListener('paste', paste)
    return () => window.removeEventListener('paste', paste)
  })

  return (
    <>
      <form className="row toolbar" onSubmit={submit}>
        <input
          name="addresses"
          aria-label="Address to watch"
          placeholder={profile.addressExamples}
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        <Button type="submit" small disabled={text.trim() === ''}>
          Add
        </Button>
        <span className="spacer" />
        {children}
      </form>
      {error && (
        <Notice
          tone="warning"
          actions={
            <Button small onClick={() => setError(undefined)}>
              Dismiss
            </Button>
          }
        >
          {error}
        </Notice>
      )}
    </>
  )
}

/** A symbol of the project stands for its address, and a row with no symbol gets the project's. */
function readWithSymbols(text: string, profile: Profile): Pasted {
  const heard = parseWatched(text)
  if (heard) return { rows: [{ address: watchedName(heard) }], skipped: [] }
  const { symbols = [] } = useApp.getState().workspace.controller
  const named = symbols.find(({ symbol }) => symbol.toUpperCase() === text.trim().toUpperCase())
  const { rows, skipped } = readPaste(named?.address ?? text, profile)
  const symbolOf = symbolFinder(symbols)
  return {
    rows: rows.map((row) => ({ ...row, symbol: row.symbol ?? (symbolOf(row.address)?.symbol || undefined) })),
    skipped,
  }
}
