import { FRAME_SERVICES, type FramePage, MAX_MONITOR_ROWS } from '@shared/api/canopen-live'
import type { FrameService, MonitorRow } from '@shared/canopen/bring-up'
import { formatPreciseTime } from '@shared/format'
import { ArrowRight, Download, Pause, Play } from 'lucide-react'
import { type ReactNode, useMemo, useRef, useState } from 'react'
import { act, call, showFailure, useApp } from '../../../app/api'
import { saveFile } from '../../../app/save-file'
import { usePolled } from '../../../app/use-polled'
import { Button } from '../../../ui/Button'
import { SelectField } from '../../../ui/Field'
import { Flag } from '../../../ui/Flag'
import { Empty } from '../../../ui/Panel'
import { LongTable, type TableColumn } from '../../../ui/Table'
import { setUpAdapter } from './NoBus'

interface MonitorProps {
  nodes: { id: number; name: string | null }[]
}

const REFRESH_MS = 250
const ALL = ''

const only = (...shown: FrameService[]): FrameService[] =>
  FRAME_SERVICES.filter((each) => !shown.includes(each))
const FILTERS: Record<string, { label: string; hide: FrameService[] }> = {
  all: { label: 'Every frame', hide: [] },
  quiet: { label: 'All but supervision', hide: ['Heartbeat', 'Guarding', 'SYNC'] },
  events: { label: 'NMT and emergencies', hide: only('NMT', 'EMCY') },
  pdo: { label: 'PDOs', hide: only('PDO') },
  sdo: { label: 'SDOs', hide: only('SDO') },
  supervision: { label: 'Heartbeat and guarding', hide: only('Heartbeat', 'Guarding') },
}

const COLUMNS: TableColumn<MonitorRow>[] = [
  { title: 'Time', width: 112, cell: ({ atMs }) => <span className="muted">{formatPreciseTime(atMs)}</span> },
  {
    title: 'Id',
    width: 76,
    cell: ({ id }) => (
      <span className="mono" title={id}>
        {id}
      </span>
    ),
  },
  {
    title: 'Service',
    width: 100,
    cell: ({ service, isOwn }) => (
      <Flag tone={service === 'EMCY' ? 'warning' : undefined}>
        {isOwn && <ArrowRight size={13} aria-label="Sent by Ferrule" />}
        {service}
      </Flag>
    ),
  },
  { title: 'Node', width: 52, numeric: true, cell: ({ nodeId }) => nodeId },
  { title: 'Meaning', cell: ({ text }) => <span title={text}>{text}</span> },
  { title: 'Bytes', width: 192, cell: ({ data }) => <span className="mono">{data}</span> },
]

export function Monitor({ nodes }: MonitorProps): ReactNode {
  const path = useApp((app) => app.canAdapter?.path)
  if (path !== undefined) return <Frames key={path} nodes={nodes} />
  return (
    <Empty text="The controller passes on no frames. A CAN adapter hears every one, and can be used beside it.">
      <Button onClick={setUpAdapter}>Connect an adapter</Button>
    </Empty>
  )
}

function Frames({ nodes }: MonitorProps): ReactNode {
  const [node, setNode] = useState(ALL)
  const [filter, setFilter] = useState('all')
  const [clearings, setClearings] = useState(0)
  const [isPaused, setPaused] = useState(false)
  const [selected, setSelected] = useState<MonitorRow>()
  const page = useFrames(Number(node) || undefined, filter, clearings, isPaused)
  const rows = page?.rows ?? []

  const select = (row: MonitorRow): void => {
    setPaused(true)
    setSelected(row)
  }
  const clear = async (): Promise<void> => {
    if (await act('adapter.clearFrames')) setClearings(clearings + 1)
  }
  const save = (): Promise<unknown> =>
    call('adapter.candump').then((text) => saveFile('candump.log', text), showFailure)
  const shown = isPaused ? rows.find(({ sequence }) => sequence === selected?.sequence) : undefined
  return (
    <>
      <div className="row toolbar">
        <SelectField
          bare
          label="Frames of"
          value={node}
          options={[
            [ALL, 'Every node'],
            ...nodes.map(({ id, name }) => [String(id), `Node ${id} ${name ?? ''}`] as const),
          ]}
          onChange={setNode}
        />
        <SelectField
          bare
          label="Services"
          value={filter}
          options={Object.entries(FILTERS).map(([key, { label }]) => [key, label])}
          onChange={setFilter}
        />
        <span className="spacer" />
        <Button
          small
          tone={isPaused ? 'primary' : 'plain'}
          Icon={isPaused ? Play : Pause}
          onClick={() => setPaused(!isPaused)}
        >
          {isPaused ? 'Resume' : 'Pause'}
        </Button>
        <Button small onClick={clear}>
          Clear
        </Button>
        <Button small Icon={Download} disabled={!page?.kept} onClick={save}>
          Export candump
        </Button>
      </div>
      {rows.length === 0 ? (
        <Empty text={page?.kept ? 'No frame passes the filter.' : 'No frames yet.'} />
      ) : (
        <LongTable
          label="CAN frames"
          rows={rows}
          columns={COLUMNS}
          rowKey={({ sequence }) => String(sequence)}
          rowClass={(row) => (row === shown ? 'selected' : undefined)}
          onSelect={select}
          reveal={isPaused ? undefined : rows.length - 1}
          revealKey={rows.at(-1)?.sequence}
        />
      )}
      {shown ? (
        <p className="canopen-frame">
          <span className="mono">{shown.id}</span> {shown.text}
        </p>
      ) : (
        <p className="muted fine">
          The export holds all {(page?.kept ?? 0).toLocaleString('en')} kept frames, whatever the filter.
          Choose a frame to read all of it.
        </p>
      )}
    </>
  )
}

/** The newest frames that pass the filter. While paused they stand still, and the count goes on. */
function useFrames(
  nodeId: number | undefined,
  filter: string,
  clearings: number,
  isPaused: boolean,
): FramePage | null {
  const key = `${nodeId} ${filter} ${clearings}`
  const held = useRef<{ key: string; page: FramePage }>(undefined)
  const ask = useMemo(
    () => async (): Promise<FramePage> => {
      const before = held.current?.key === key ? held.current.page : undefined
      const stands = isPaused && before !== undefined
      const after = stands ? Number.MAX_SAFE_INTEGER : (before?.total ?? 0)
      const fresh = await call('adapter.frames', { after, nodeId, hide: FILTERS[filter].hide })
      if (stands) return { ...before, kept: fresh.kept }
      const page = { ...fresh, rows: [...(before?.rows ?? []), ...fresh.rows].slice(-MAX_MONITOR_ROWS) }
      held.current = { key, page }
      return page
    },
    [key, nodeId, filter, isPaused],
  )
  return usePolled(ask, REFRESH_MS)
}
