import type { JournalEntry } from '@shared/api/state'
import type { ReactNode } from 'react'
import { call } from '../../app/api'
import { usePolled } from '../../app/use-polled'
import { Empty, Panel } from '../../ui/Panel'
import { Table, type TableColumn } from '../../ui/Table'

const REFRESH_MS = 700
const shown = (value: JournalEntry['old']): string =>
  String(typeof value === 'boolean' ? Number(value) : value)

const FAILURES = { 'not-held': 'Did not hold', refused: 'Refused', unknown: 'Outcome unknown' }

const COLUMNS: TableColumn<JournalEntry>[] = [
  {
    title: 'Newest first',
    cell: ({ time, device, address, old, new: written, why, outcome }) => (
      <>
        <div className="row">
          <span className="journal-text">
            {address}: {shown(old)} → {shown(written)}
          </span>
          <span className="spacer" />
          <span className="muted fine" title={`${time}, ${device}`}>
            {shortTime(new Date(time))}
          </span>
        </div>
        <span className="journal-text muted fine">{why}</span>
        {outcome !== 'confirmed' && <span className="field-error">{FAILURES[outcome]}</span>}
      </>
    ),
  },
]

const readJournal = (): Promise<JournalEntry[]> => call('journal.recent')

export function JournalPanel(): ReactNode {
  const entries = usePolled(readJournal, REFRESH_MS) ?? []
  return (
    <Panel title="Journal of writes" grow>
      {entries.length === 0 ? (
        <Empty text="Every write is listed here, with the value that it replaced." />
      ) : (
        <Table label="Journal" columns={COLUMNS} rows={entries} />
      )}
    </Panel>
  )
}

function shortTime(time: Date): string {
  return time.toDateString() === new Date().toDateString()
    ? time.toLocaleTimeString()
    : time.toLocaleDateString()
}
