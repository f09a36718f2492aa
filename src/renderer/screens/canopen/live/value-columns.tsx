import type { LiveValue } from '@shared/canopen/bring-up'
import { dataTypeOf } from '@shared/canopen/data-types'
import { type Entry, formatObject, hexDigits } from '@shared/canopen/dictionary'
import { pdoName } from '@shared/canopen/pdo'
import { formatTimeOfDay } from '@shared/format'
import type { ReactNode } from 'react'
import { Flag } from '../../../ui/Flag'
import type { TableColumn } from '../../../ui/Table'
import { driveToneOf } from './NodeIdentity'

export interface ValueRow extends LiveValue {
  nodeName: string
  entry: Entry | undefined
  symbol: string | undefined
  /** Of its PDO. */
  isFirst: boolean
  /** Its address is being read, but the node's mapping has not been compared with the plan yet. */
  isUnconfirmed: boolean
}

export const VALUE_COLUMNS: TableColumn<ValueRow>[] = [
  {
    title: 'Node',
    width: 124,
    cell: ({ nodeId, nodeName, isFirst }) => (
      <span title={nodeName} className={isFirst ? 'node' : 'node repeated'}>
        {nodeId} {nodeName}
      </span>
    ),
  },
  {
    title: 'PDO',
    width: 68,
    cell: (row) => <span className={row.isFirst ? 'muted' : 'repeated'}>{pdoName(row)}</span>,
  },
  { title: 'Object', cell: (row) => <span title={`${formatObject(row)} ${row.name}`}>{row.name}</span> },
  {
    title: 'Address',
    width: 104,
    cell: ({ address, symbol }) => (
      <span className="muted" title={symbol}>
        {address ?? 'Not linked'}
      </span>
    ),
  },
  {
    title: 'Value',
    width: 132,
    numeric: true,
    cell: valueCell,
  },
  { title: 'Meaning', width: 180, cell: meaningOf },
]

function valueCell({ value, staleBecause, isUnconfirmed }: ValueRow): ReactNode {
  const trust = staleBecause ? 'value old' : isUnconfirmed ? 'muted' : 'value'
  return (
    <span className={value === null ? 'value' : trust} title={String(value ?? '')}>
      {value ?? '–'}
    </span>
  )
}

function meaningOf({ value, meaning, staleBecause, atMs, entry, isUnconfirmed }: ValueRow): ReactNode {
  if (staleBecause)
    return (
      <span
        title={atMs && value !== null ? `${staleBecause} Read at ${formatTimeOfDay(atMs)}.` : staleBecause}
      >
        <Flag tone="warning">
          <span className="fine">{staleBecause}</span>
        </Flag>
      </span>
    )
  if (isUnconfirmed) return <span className="muted fine">Comparing its mapping…</span>
  if (meaning) return <Flag tone={driveToneOf(meaning)}>{meaning}</Flag>
  const { kind, bits = 0 } = dataTypeOf(entry?.dataType ?? 0)
  return (
    kind === 'unsigned' &&
    typeof value === 'number' && <span className="muted mono">{bitsOf(value, bits)}</span>
  )
}

/** A byte is most often eight terminals, and a longer unsigned value flags or a code. */
function bitsOf(value: number, bits: number): string {
  if (bits > 8) return `${hexDigits(value, bits / 4)}h`
  const digits = value.toString(2).padStart(8, '0')
  return `${digits.slice(0, 4)} ${digits.slice(4)}`
}
