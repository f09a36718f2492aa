import { parseRange } from '@shared/address/forms'
import type { ConnectionState } from '@shared/api/connection-state'
import type { Profile } from '@shared/controllers/profile'
import { PROFILES } from '@shared/controllers/profiles'
import { errorOf, messageOf } from '@shared/problem'
import { hasPen } from '@shared/trend/layout'
import { type Pasted, readPaste } from '@shared/watch/paste'
import { findSymbol, type WatchRow } from '@shared/watch/watch-table'
import { type FormEvent, type ReactNode, useState } from 'react'
import { useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { InputField, SelectField } from '../../ui/Field'
import { firstWordOf, readWithSymbols } from '../watch/typed-rows'
import { useProfile } from '../watch/watch-state'
import { addPens } from './edits'
import { knownRows } from './known-rows'

const MAX_SUGGESTIONS = 30

/** Takes an address, a range or a symbol, on any open link. */
export function AddPens(): ReactNode {
  const connections = useApp((app) => app.connections)
  const selected = useApp((app) => app.connection?.link)
  const usualProfile = useProfile()
  const [text, setText] = useState('')
  const [error, setError] = useState<string>()
  const [chosen, setChosen] = useState<string>()
  const other: ConnectionState | undefined = connections.find(
    ({ link }) => link === chosen && link !== selected,
  )
  const profile = other ? PROFILES[other.recognition.profile] : usualProfile

  const range = `${firstWordOf(profile)}:8`

  const submit = async (event: FormEvent): Promise<void> => {
    event.preventDefault()
    try {
      const rows = other ? readPaste(text, profile) : readTyped(text, profile)
      const { trend } = useApp.getState()
      const isNew = ({ address }: WatchRow): boolean =>
        !hasPen(trend.layouts[trend.shown], address, other?.link ?? selected)
      if (rows.skipped.length > 0)
        setError(`${rows.skipped[0]} A range is its first address and a count, as in ${range}.`)
      else if (!rows.rows.some(isNew)) setError('That is a pen already.')
      else if (await addPens(rows.rows, other?.link)) setText('')
    } catch (failure) {
      setError(messageOf(failure))
    }
  }
  return (
    <form className="add-pens" onSubmit={submit}>
      <InputField
        bare
        label="Address or symbol to trend"
        placeholder={`Address, symbol, or ${range}`}
        value={text}
        error={error}
        suggestions={suggestionsFor(other ? '' : text)}
        onChange={(typed) => {
          setText(typed)
          setError(undefined)
        }}
      />
      <Button type="submit" small disabled={text.trim() === ''}>
        Add
      </Button>
      {connections.length > 1 && (
        <SelectField
          bare
          wide
          label="Link for new pens"
          value={other?.link ?? selected ?? ''}
          options={connections.map(({ link, name }) => [link, `On ${name}`])}
          onChange={setChosen}
        />
      )}
    </form>
  )
}

/** An address wins over a symbol that is spelt like one. */
function readTyped(text: string, profile: Profile): Pasted {
  const named = findSymbol([{ name: '', rows: namedRows() }], text)
  const isAddress = errorOf(() => parseRange(text, profile)) === undefined
  return named && !isAddress ? { rows: [named], skipped: [] } : readWithSymbols(text, profile)
}

function namedRows(): WatchRow[] {
  return [...(useApp.getState().workspace.controller.symbols ?? []), ...knownRows()]
}

function suggestionsFor(text: string): [string, string][] {
  const wanted = text.trim().toLowerCase()
  if (wanted === '') return []
  const named = namedRows().filter(({ symbol }) => symbol?.toLowerCase().includes(wanted))
  return [...new Map(named.map(({ symbol = '', address }) => [symbol, address]))].slice(0, MAX_SUGGESTIONS)
}
