import { SYSTEM_OBJECTS, type SystemObject } from '@shared/controllers/system-objects'
import { dialectFor } from '@shared/il/dialects'
import { hexadecimal } from '@shared/watch/display'
import { type ReactNode, useCallback, useRef, useState } from 'react'
import { useApp } from '../../app/api'
import { Empty, Panel } from '../../ui/Panel'
import { LongTable } from '../../ui/Table'
import { trendColumn } from '../trends/ToTrends'
import { useValues } from './use-values'

export function SystemTable(): ReactNode {
  const dialect = useApp((app) =>
    dialectFor(app.connection?.recognition.profile ?? app.workspace.controller.profile),
  )
  const isLive = useApp((app) => app.connection?.condition.agent?.running === true)
  const [search, setSearch] = useState('')
  const words = search.toLowerCase().split(/\s+/)
  const rows = [...SYSTEM_OBJECTS[dialect].values()].filter(({ variable, name, meaning }) =>
    words.every((word) => `${variable.name} ${name} ${meaning}`.toLowerCase().includes(word)),
  )
  const drawn = useRef([0, 0])
  const onDrawn = useCallback((first: number, end: number) => {
    drawn.current = [first, end]
  }, [])
  const liveValue = useValues(() =>
    isLive ? rows.slice(...drawn.current).map(({ variable }) => variable.name) : [],
  )

  const show = ({ variable: { name, type } }: SystemObject, asPattern: boolean): ReactNode => {
    const value = isLive ? liveValue(name) : undefined
    if (value === undefined) return asPattern ? null : <span className="muted">–</span>
    return asPattern ? type === 'word' && <span className="muted mono">{hexadecimal(value)}</span> : value
  }
  const filter = (
    <div className="row toolbar">
      {!isLive && <span className="muted">Values need a running agent.</span>}
      <input
        aria-label="Search"
        placeholder="Search, as “clock” or “%SW3”"
        value={search}
        onChange={(event) => setSearch(event.target.value)}
      />
    </div>
  )
  return (
    <Panel title="System bits and words" aside={filter} grow>
      {rows.length === 0 ? (
        <Empty text="No system bit or word matches that." />
      ) : (
        <LongTable
          label="System bits and words"
          rows={rows}
          rowKey={({ variable }) => variable.key}
          onDrawn={onDrawn}
          columns={[
            { title: 'Address', width: 84, cell: ({ variable }) => variable.name },
            { title: 'Name', width: 220, cell: ({ name }) => name },
            { title: 'Value', width: 72, numeric: true, cell: (row) => show(row, false) },
            { title: '', width: 84, cell: (row) => show(row, true) },
            { title: 'Meaning', cell: ({ meaning }) => <span title={meaning}>{meaning}</span> },
            trendColumn(({ variable, name }: SystemObject) => ({
              address: variable.name,
              symbol: name.slice(0, 100),
            })),
          ]}
        />
      )}
    </Panel>
  )
}
