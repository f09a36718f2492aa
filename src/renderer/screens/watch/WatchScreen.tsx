import './watch.css'
import { parseWatched } from '@shared/canopen/watched-object'
import { resolveRow } from '@shared/watch/resolve-row'
import type { WatchRow } from '@shared/watch/watch-table'
import { type ReactNode, useCallback, useMemo, useRef } from 'react'
import { useApp } from '../../app/api'
import { Empty, Panel } from '../../ui/Panel'
import { NotConnected } from '../connect/NotConnected'
import { AddRows } from './AddRows'
import { FirstRows } from './FirstRows'
import { JournalPanel } from './JournalPanel'
import { Recorder, RecordingNote } from './Recorder'
import { pairAt, RowDetails } from './RowDetails'
import { TableChoice } from './TableChoice'
import { useHeard } from './use-heard'
import { useReadings } from './use-readings'
import { WatchTable } from './WatchTable'
import { useProfile, useShownTable, useWatch } from './watch-state'

export function WatchScreen(): ReactNode {
  const link = useApp((app) => app.connection?.link)
  const profile = useProfile()
  const rows = useShownTable()?.rows ?? []
  const index = useWatch((watch) => watch.row) ?? -1
  const selected: WatchRow | undefined = rows[index]
  // Not state: scrolling need not draw the whole screen again.
  const drawn = useRef([0, 0])
  const onDrawn = useCallback((first: number, end: number) => {
    drawn.current = [first, end]
  }, [])

  const namesOf = (some: WatchRow[]): string[] =>
    some.flatMap((row) => resolveRow(row, profile).address?.name ?? [])
  const forDetails = selected ? [...namesOf([selected]), pairAt(selected, profile)?.name ?? []].flat() : []
  const readingOf = useReadings(() => [...forDetails, ...namesOf(rows.slice(...drawn.current))], link)
  const heardRows = useMemo(() => rows.filter(({ address }) => parseWatched(address)).length, [rows])
  const heardOf = useHeard(heardRows > 0)

  return (
    <div className="screen">
      <header>
        <h1>Watch</h1>
        <TableChoice />
      </header>
      <div className="with-side">
        <Panel title="Values" aside={<span className="muted">{rows.length} rows</span>}>
          <AddRows profile={profile}>
            <Recorder addresses={link && rows.length > heardRows ? () => namesOf(rows) : undefined} />
          </AddRows>
          {rows.length > 0 ? (
            <WatchTable
              rows={rows}
              profile={profile}
              readingOf={readingOf}
              heardOf={heardOf}
              onDrawn={onDrawn}
            />
          ) : (
            <FirstRows profile={profile} />
          )}
          <RecordingNote leftOut={heardRows} />
        </Panel>
        <div className="stack">
          <Panel title={selected?.address ?? 'Details'} fixed>
            {selected && (
              <RowDetails
                key={index}
                row={selected}
                index={index}
                profile={profile}
                readingOf={readingOf}
                heardOf={heardOf}
              />
            )}
            {!selected && link && (
              <Empty text="Pick a row for its other names, scaling and word order. Click a value to write it." />
            )}
            {!selected && !link && (
              <NotConnected text="Tables can be made offline. Values need a controller." />
            )}
          </Panel>
          <JournalPanel />
        </div>
      </div>
    </div>
  )
}
