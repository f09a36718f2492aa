import { type Address, isWritable } from '@shared/address/address'
import { decodeValue } from '@shared/address/values'
import { pidErrorOf } from '@shared/controllers/pid-states'
import type { Profile } from '@shared/controllers/profile'
import { formatsFor, hexadecimal } from '@shared/watch/display'
import { resolveRow } from '@shared/watch/resolve-row'
import { FORMAT_NAMES, type WatchFormat, type WatchRow } from '@shared/watch/watch-table'
import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../../ui/Button'
import { LongTable, type TableColumn } from '../../ui/Table'
import { trendColumn } from '../trends/ToTrends'
import { HeardQuality, Quality, Warning } from './Quality'
import type { HeardReadingOf } from './use-heard'
import type { LiveReading } from './use-readings'
import { HeardValue, ValueCell } from './ValueCell'
import { editRow, removeRow, useWatch } from './watch-state'

interface WatchTableProps {
  rows: WatchRow[]
  profile: Profile
  readingOf(name: string): LiveReading | undefined
  heardOf: HeardReadingOf
  onDrawn(first: number, end: number): void
}

export function WatchTable({ rows, profile, readingOf, heardOf, onDrawn }: WatchTableProps): ReactNode {
  const selected = useWatch((watch) => watch.row)
  const note = (row: WatchRow): ReactNode => {
    const { address } = resolveRow(row, profile)
    return noteOf(row, address, address && readingOf(address.name), profile)
  }
  const value = (row: WatchRow): ReactNode => {
    const { address, heard } = resolveRow(row, profile)
    if (!address) return heard && <HeardValue row={row} reading={heardOf(heard)} />
    const reading = readingOf(address.name)
    return (
      <ValueCell row={row} address={address} reading={reading} isWritable={isWritable(address, profile)} />
    )
  }
  const quality = (row: WatchRow): ReactNode => {
    const { address, heard, problem } = resolveRow(row, profile)
    if (address) return <Quality reading={readingOf(address.name)} profile={profile} />
    return heard ? (
      <HeardQuality {...heardOf(heard)} />
    ) : (
      <Warning text="Unknown address" title={problem?.title} />
    )
  }
  const showsThirtyTwoBits = rows.some(
    (row) => row.format === 'binary' && resolveRow(row, profile).address?.kind === 'double',
  )
  const columns: TableColumn<WatchRow>[] = [
    { title: 'Address', width: 120, cell: ({ address }) => <span title={address}>{address}</span> },
    {
      title: 'Symbol and note',
      cell: (row) => (
        <>
          <span title={row.symbol}>{row.symbol}</span> {note(row)}
        </>
      ),
    },
    {
      title: 'Value',
      width: showsThirtyTwoBits ? 330 : 178,
      numeric: true,
      cell: value,
    },
    {
      title: 'Format',
      width: 118,
      cell: (row, index) => <FormatChoice row={row} index={index} profile={profile} />,
    },
    { title: 'Quality and age', width: 132, cell: quality },
    trendColumn((row) => row),
    {
      title: '',
      width: 36,
      cell: ({ address }, index) => (
        <Button
          small
          tone="quiet"
          Icon={X}
          aria-label={`Remove ${address}`}
          onClick={(event) => {
            event.stopPropagation()
            void removeRow(index)
          }}
        />
      ),
    },
  ]
  return (
    <LongTable
      label="Watched addresses"
      rows={rows}
      columns={columns}
      rowKey={({ address }, index) => `${index} ${address}`}
      rowClass={(_, index) => (index === selected ? 'selected' : undefined)}
      onSelect={(_, row) => useWatch.setState({ row })}
      reveal={selected ?? undefined}
      onDrawn={onDrawn}
    />
  )
}

function FormatChoice({
  row,
  index,
  profile,
}: {
  row: WatchRow
  index: number
  profile: Profile
}): ReactNode {
  const { address } = resolveRow({ ...row, format: undefined }, profile)
  const formats = address ? formatsFor(address) : []
  if (formats.length < 2)
    return <span className="format muted">{address?.kind === 'float' ? 'Float' : address && 'Bit'}</span>
  return (
    <select
      className="format"
      aria-label={`Format of ${row.address}`}
      value={row.format ?? 'decimal'}
      onChange={(event) => editRow(index, { format: event.target.value as WatchFormat })}
    >
      {formats.map((format) => (
        <option key={format} value={format}>
          {FORMAT_NAMES[format]}
        </option>
      ))}
    </select>
  )
}

function noteOf(
  { comment }: WatchRow,
  address: Address | undefined,
  reading: LiveReading | undefined,
  profile: Profile,
): ReactNode {
  const word = address?.kind === 'word' && reading?.cells ? Number(decodeValue(address, reading.cells)) : 0
  const meaning = pidErrorOf(word, profile.id)
  const note = meaning ? `${hexadecimal(word)}: ${meaning}` : comment
  return (
    <span className="muted note" title={note}>
      {note}
    </span>
  )
}
