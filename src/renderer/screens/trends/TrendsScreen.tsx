import './trends.css'
import type { Slot } from '@shared/api/trend'
import { formatBytes, formatDuration } from '@shared/format'
import { CircleDot, Download, FlaskConical, FolderOpen, Layers, Square } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import { act, call, useApp } from '../../app/api'
import { usePolled } from '../../app/use-polled'
import { Button } from '../../ui/Button'
import { SelectField } from '../../ui/Field'
import { NamedChoice } from '../../ui/NamedChoice'
import { Segments } from '../../ui/Segments'
import { ChartPanel } from './ChartPanel'
import { Events } from './Events'
import { ExportDialog } from './ExportDialog'
import { addLayout, editLayout, removeLayout } from './edits'
import { OpenDialog } from './OpenDialog'
import { PenList } from './PenList'
import { type ShownPen, useShownPens } from './shown-pens'
import { Triggers } from './Triggers'
import { mainExtentOf, noteLive, type SideTab, useView } from './view-state'

const REFRESH_MS = { live: 100, behindFile: 1000 }
const PERIODS_MS = [20, 50, 100, 200, 500, 1000, 5000, 10_000, 60_000]

const pollLive = (): Promise<void> => call('trend.live').then(noteLive, () => noteLive(null))

export function TrendsScreen(): ReactNode {
  const opened = useApp((app) => app.trend.opened)
  usePolled(pollLive, REFRESH_MS[opened ? 'behindFile' : 'live'])
  const pens = useShownPens()
  const drawn = useMemo(() => pens.filter(({ isHidden }) => !isHidden), [pens])
  const hasTime = useView((state) => mainExtentOf(state) !== null)
  const [dialog, setDialog] = useState<Slot | 'export' | null>(null)
  const close = (): void => setDialog(null)
  return (
    <div className="screen trends">
      <header>
        <h1>Trends</h1>
        {opened ? <OpenedName /> : <LayoutChoice />}
        <span className="spacer" />
        <Button small Icon={FolderOpen} onClick={() => setDialog('opened')}>
          Open…
        </Button>
        <Button
          small
          Icon={Layers}
          disabled={!hasTime}
          title="Lay another run over this one"
          onClick={() => setDialog('overlay')}
        >
          Compare…
        </Button>
        <Button
          small
          Icon={Download}
          disabled={!hasTime || drawn.length === 0}
          onClick={() => setDialog('export')}
        >
          Export…
        </Button>
        <RecordButton />
      </header>
      <div className="with-side">
        <ChartPanel pens={drawn} hasTime={hasTime} />
        <Side pens={pens} isLive={!opened} />
      </div>
      {dialog === 'export' && <ExportDialog pens={drawn} onClose={close} />}
      {dialog && dialog !== 'export' && <OpenDialog slot={dialog} onClose={close} />}
    </div>
  )
}

function LayoutChoice(): ReactNode {
  const { layouts, shown, recording } = useApp((app) => app.trend)
  const { everyMs } = layouts[shown]
  const periods = [...new Set([...PERIODS_MS, everyMs])].sort((a, b) => a - b)
  return (
    <>
      <NamedChoice
        label="Trend"
        names={layouts.map(({ name }) => name)}
        shown={shown}
        isHeld={recording !== null}
        onShow={(at) => act('trend.select', at)}
        onRename={(name) => editLayout(() => ({ name }))}
        onRemove={removeLayout}
        onAdd={addLayout}
      />
      <SelectField
        bare
        label="Sampling period"
        value={String(everyMs)}
        options={periods.map((ms) => [
          String(ms),
          `Every ${ms < 1000 ? `${ms} ms` : formatDuration(ms / 1000)}`,
        ])}
        onChange={(ms) => editLayout(() => ({ everyMs: Number(ms) }))}
      />
    </>
  )
}

function OpenedName(): ReactNode {
  const opened = useApp((app) => app.trend.opened)
  return (
    <>
      <span className="opened-name" title={opened?.path ?? undefined}>
        {opened?.name}
      </span>
      {opened?.pens.some(({ isSimulated }) => isSimulated) && (
        <strong className="flag simulated">
          <FlaskConical size={15} /> Simulated
        </strong>
      )}
      <Button small onClick={() => act('trend.close', 'opened')}>
        Back to live
      </Button>
    </>
  )
}

function RecordButton(): ReactNode {
  const { recording, opened, pens } = useApp((app) => app.trend)
  const size = useView(({ live }) => formatBytes(live?.recordedBytes ?? 0))
  if (recording)
    return (
      <Button tone="primary" Icon={Square} title={recording.path} onClick={() => act('trend.stop')}>
        Stop recording <span className="recorded-size">{size}</span>
      </Button>
    )
  return (
    !opened && (
      <Button
        tone="primary"
        Icon={CircleDot}
        disabled={pens.length === 0}
        title="Keeps what is on the chart and all that follows, whichever screen is open"
        onClick={() => act('trend.record')}
      >
        Record
      </Button>
    )
  )
}

function Side({ pens, isLive }: { pens: ShownPen[]; isLive: boolean }): ReactNode {
  const tab = useView((state) => state.tab)
  const tabs = { pens: 'Pens', ...(isLive && { triggers: 'Triggers' }), events: 'Events' } as Record<
    SideTab,
    string
  >
  return (
    <section className="panel trend-side" aria-label="Pens, triggers and events">
      <Segments
        label="Side panel"
        options={tabs}
        value={tab}
        onChange={(next) => useView.setState({ tab: next })}
      />
      {tab === 'pens' && <PenList pens={pens} />}
      {tab === 'triggers' && <Triggers pens={pens.filter(({ run }) => run === 'live')} />}
      {tab === 'events' && <Events />}
    </section>
  )
}
