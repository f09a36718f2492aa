import { type Address, holdsBit, parseAddress } from '@shared/address/address'
import { asLong, formsOf } from '@shared/address/forms'
import { decodeValue } from '@shared/address/values'
import { isOutput } from '@shared/agent/plan'
import { formatObject } from '@shared/canopen/dictionary'
import type { WatchedObject } from '@shared/canopen/watched-object'
import { pidStateOf } from '@shared/controllers/pid-states'
import { type Profile, WORD_ORDERS, type WordOrder } from '@shared/controllers/profile'
import { SYSTEM_OBJECTS } from '@shared/controllers/system-objects'
import { dialectFor } from '@shared/il/dialects'
import type { Variable } from '@shared/il/variable'
import { hexadecimal } from '@shared/watch/display'
import { resolveRow } from '@shared/watch/resolve-row'
import { type WatchRow, watchRowSchema } from '@shared/watch/watch-table'
import type { ReactNode } from 'react'
import { TextField } from '../../ui/Field'
import { Notice } from '../../ui/Notice'
import { ScaleFields } from '../../ui/ScaleFields'
import { Facts, Table } from '../../ui/Table'
import { useStatus } from '../controller/use-status'
import type { HeardReading, HeardReadingOf } from './use-heard'
import type { LiveReading } from './use-readings'
import { editRow } from './watch-state'

interface RowDetailsProps {
  row: WatchRow
  index: number
  profile: Profile
  readingOf(name: string): LiveReading | undefined
  heardOf: HeardReadingOf
}

const FLOAT_CHARACTERS = 10

/** The two words that start at a row's address, which its details show in every order. */
export function pairAt(row: WatchRow, profile: Profile): Address | undefined {
  const { address } = resolveRow({ ...row, format: undefined }, profile)
  return address && !address.inner && !holdsBit(address)
    ? resolveRow({ address: asLong(address, 'double', 'ABCD') }, profile).address
    : undefined
}

export function RowDetails({ row, index, profile, readingOf, heardOf }: RowDetailsProps): ReactNode {
  const { address, heard, problem } = resolveRow(row, profile)
  const reading = address && readingOf(address.name)
  const trouble = problem ?? reading?.problem
  const isUnallocated =
    reading?.problem?.code === 'exception' && address?.table === 'words' && profile.allocatesWords
  const pair = pairAt(row, profile)
  const pairReading = pair && readingOf(pair.name)

  const check = (changed: Partial<WatchRow>): string | undefined =>
    watchRowSchema.safeParse({ ...row, ...changed }).error?.issues[0].message
  const text = (key: 'symbol' | 'comment', label: string): ReactNode => (
    <TextField
      label={label}
      value={row[key] ?? ''}
      check={(typed) => check({ [key]: typed })}
      onCommit={(typed) => editRow(index, { [key]: typed.trim() || undefined })}
    />
  )
  return (
    <>
      {trouble && (
        <Notice tone="warning" title={trouble.title}>
          {isUnallocated && <HighestWord />}
          {trouble.remedy}
        </Notice>
      )}
      {heard && <HeardFacts object={heard} reading={heardOf(heard)} />}
      {address && (
        <Forms address={address} cells={reading?.isLive ? reading.cells : undefined} profile={profile} />
      )}
      <div className="fields">
        {text('symbol', 'Symbol')}
        {text('comment', 'Note')}
      </div>
      {(heard || (address && !holdsBit(address))) && (
        <ScaleFields scale={row.scale} onChange={(scale) => editRow(index, { scale })} />
      )}
      {pair && pairReading?.isLive && pairReading.cells && (
        <WordOrders
          pair={pair}
          cells={pairReading.cells}
          present={address}
          profile={profile}
          onChoose={(name) => editRow(index, { address: name, format: undefined })}
        />
      )}
    </>
  )
}

function HighestWord(): ReactNode {
  const count = useStatus(true)?.allocatedWords
  return count ? `The highest word that answers is %MW${count - 1}. ` : null
}

function Forms({
  address,
  cells,
  profile,
}: {
  address: Address
  cells?: number[]
  profile: Profile
}): ReactNode {
  if (address.inner) return <InnerFacts object={address.inner} profile={profile} />
  const { iec, wire, reference } = formsOf(address)
  const word = address.kind === 'word' ? cells?.[0] : undefined
  return (
    <Facts
      facts={[
        ['IEC name', iec],
        ['On the wire', `${wire} (${hexadecimal(wire)})`],
        ['Reference', reference],
        ['Raw', holdsBit(address) ? null : cells?.map((cell) => hexadecimal(cell)).join(' ')],
        ['As a PID state', word === undefined ? null : pidStateOf(word, profile.id)],
      ]}
    />
  )
}

function HeardFacts({ object, reading }: { object: WatchedObject; reading: HeardReading }): ReactNode {
  return (
    <>
      {reading.trouble && <Notice tone="warning">{reading.trouble.reason}</Notice>}
      <Facts
        facts={[
          ['Reached', 'Through the CAN adapter'],
          ['Node', String(object.nodeId)],
          ['Object', formatObject(object)],
        ]}
      />
    </>
  )
}

function InnerFacts({ object, profile }: { object: Variable; profile: Profile }): ReactNode {
  const system = SYSTEM_OBJECTS[dialectFor(profile.id)].get(object.key)
  return (
    <Facts
      facts={[
        ['Reached', 'Through the agent'],
        ['Name', system?.name],
        ['Meaning', system?.meaning],
        [
          'Writing',
          isOutput(object) ? 'Overrides it for a moment. The controller then releases it by itself.' : null,
        ],
      ]}
    />
  )
}

interface WordOrdersProps {
  pair: Address
  cells: number[]
  present?: Address
  profile: Profile
  onChoose(name: string): void
}

function WordOrders({ pair, cells, present, profile, onChoose }: WordOrdersProps): ReactNode {
  const choice = (kind: 'float' | 'double', order: WordOrder): ReactNode => {
    const address = parseAddress(asLong(pair, kind, order), profile)
    const value = Number(decodeValue(address, cells))
    return (
      <button
        type="button"
        className="value"
        title={`Watch it as ${address.name}`}
        aria-pressed={present?.kind === kind && present.order === order}
        onClick={() => onChoose(address.name)}
      >
        {kind === 'float' && String(value).length > FLOAT_CHARACTERS ? value.toExponential(3) : value}
      </button>
    )
  }
  return (
    <>
      <h3>With the next word: pick what makes sense</h3>
      <Table
        label="Word orders"
        rows={WORD_ORDERS}
        columns={[
          { title: 'Order', cell: (order) => order },
          { title: 'Float', numeric: true, cell: (order) => choice('float', order) },
          { title: 'Double word', numeric: true, cell: (order) => choice('double', order) },
        ]}
      />
    </>
  )
}
