import { formatAddress, parseAddress } from '@shared/address/address'
import { parseValue } from '@shared/address/values'
import { MAX_WATCHED_ADDRESSES, type Reading } from '@shared/api/contract'
import { messageOf } from '@shared/problem'
import { LOOP_ROLES, ROLE_NAMES } from '@shared/project/loop'
import { X } from 'lucide-react'
import { type FormEvent, type ReactNode, useCallback, useMemo, useState } from 'react'
import { create } from 'zustand'
import { call, useApp } from '../../app/api'
import { actArmed } from '../../app/arming'
import { usePolled } from '../../app/use-polled'
import { Button } from '../../ui/Button'
import { TextField } from '../../ui/Field'
import { Table } from '../../ui/Table'

const REFRESH_MS = 300

/** The addresses that the user added, kept while other screens are open. */
const useAdded = create<string[]>(() => [])

export function WatchTable(): ReactNode {
  const roles = useApp((app) => app.workspace.loop.addresses)
  const added = useAdded()
  const addresses = useMemo(
    () => [...new Set([...added, ...Object.values(roles).filter((address) => address !== null)])],
    [added, roles],
  )
  const read = useCallback(async () => {
    const answers = await call('memory.read', addresses)
    return new Map(addresses.map((address, index) => [address, answers[index]]))
  }, [addresses])
  const readings = usePolled(read, REFRESH_MS)

  const nameOf = (address: string): ReactNode => {
    const role = LOOP_ROLES.find((candidate) => roles[candidate] === address)
    const remove = (): void =>
      useAdded.setState(
        added.filter((other) => other !== address),
        true,
      )
    return role ? (
      ROLE_NAMES[role]
    ) : (
      <Button small tone="quiet" Icon={X} aria-label={`Remove ${address}`} onClick={remove} />
    )
  }
  return (
    <>
      <AddAddress
        full={addresses.length >= MAX_WATCHED_ADDRESSES}
        onAdd={(address) => useAdded.setState([address, ...added], true)}
      />
      <Table
        label="Watched addresses"
        rows={addresses}
        rowKey={(address) => address}
        columns={[
          { title: 'Address', cell: (address) => address },
          { title: 'In the loop', cell: nameOf },
          { title: 'Value', numeric: true, width: 130, cell: (address) => describe(readings?.get(address)) },
          { title: 'Write (Enter)', width: 130, cell: (address) => <WriteField address={address} /> },
        ]}
      />
    </>
  )
}

function AddAddress({ full, onAdd }: { full: boolean; onAdd(address: string): void }): ReactNode {
  const [text, setText] = useState('')
  const [error, setError] = useState<string>()
  const submit = (event: FormEvent): void => {
    event.preventDefault()
    const refusal = errorOf(() => parseAddress(text))
    setError(refusal)
    if (refusal) return
    onAdd(formatAddress(parseAddress(text)))
    setText('')
  }
  return (
    <form onSubmit={submit}>
      <div className="row">
        <input
          aria-label="Address to watch"
          placeholder="%MW30, %M5, %MF40, %MW30:X2"
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        <Button type="submit" small disabled={full || text.trim() === ''}>
          Add
        </Button>
      </div>
      {error && <span className="field-error">{error}</span>}
    </form>
  )
}

function WriteField({ address }: { address: string }): ReactNode {
  return (
    <TextField
      bare
      enterOnly
      label={`Write ${address}`}
      value=""
      check={(text) => (text === '' ? undefined : errorOf(() => parseValue(parseAddress(address), text)))}
      onCommit={(value) => actArmed(`set ${address} to ${value}`, 'memory.write', { address, value })}
    />
  )
}

function describe(reading: Reading | undefined): ReactNode {
  if (!reading) return <span className="muted">–</span>
  if ('problem' in reading)
    return (
      <span className="field-error" title={reading.problem.title}>
        Not allocated
      </span>
    )
  // JSON turns a float that is not a number into null.
  return <strong>{reading.value === null ? 'NaN' : String(Number(reading.value))}</strong>
}

function errorOf(attempt: () => unknown): string | undefined {
  try {
    attempt()
    return undefined
  } catch (error) {
    return messageOf(error)
  }
}
