import type { Profile } from '@shared/controllers/profile'
import { messageOf } from '@shared/problem'
import { type FormEvent, type ReactNode, useEffect, useState } from 'react'
import { Button } from '../../ui/Button'
import { Notice } from '../../ui/Notice'
import { readWithSymbols } from './typed-rows'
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
