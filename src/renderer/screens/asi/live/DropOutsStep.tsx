import type { LiveBus } from '@shared/api/asi'
import type { SlaveAddress } from '@shared/asi/address'
import type { PlannedBus } from '@shared/asi/buses'
import { type DropOut, dropOutsCsv, type Span, type Subject, type TimelineState } from '@shared/asi/timeline'
import { formatDuration, formatTimeOfDay } from '@shared/format'
import { type CSSProperties, type ReactNode, useCallback } from 'react'
import { act, useApp } from '../../../app/api'
import { saveFile } from '../../../app/save-file'
import { askNothing, usePolled } from '../../../app/use-polled'
import { Button } from '../../../ui/Button'
import { Check } from '../../../ui/Check'
import { ConfirmButton } from '../../../ui/ConfirmButton'
import { Empty, Panel } from '../../../ui/Panel'
import { Table } from '../../../ui/Table'
import { REFRESH_MS, readBus, titleAt } from '../asi-state'
import { NotRead } from './NotRead'

const SHORTEST_AXIS_MS = 60_000
const LISTED = 100
const NAMES: Partial<Record<Subject, string>> = { supply: 'Bus supply', unnamed: 'Too short to name' }

export function DropOutsStep({ bus }: { bus: PlannedBus }): ReactNode {
  const { position } = bus
  const state = useApp(({ connection }) => connection?.condition.state)
  // What was recorded stays in view, and can be saved, while the controller is silent.
  const ask = useCallback(() => readBus(position), [position])
  const live = usePolled<LiveBus | null>(state ? ask : askNothing, REFRESH_MS)
  const isRead = Boolean(live?.reading) && state !== 'silent'
  const timeline = live?.timeline
  const nameOf = (subject: Subject): string => {
    const [address, periphery] = subject.split(' ') as [SlaveAddress, string?]
    return NAMES[subject] ?? `${titleAt(bus, address)}${periphery ? ', peripheral fault' : ''}`
  }
  const lengthOf = ({ subject, fromMs, toMs }: DropOut): string =>
    toMs === null ? 'Not over' : subject === 'unnamed' ? '–' : formatDuration((toMs - fromMs) / 1000)
  const tools = live && (
    <div className="row toolbar">
      <Check
        label="Keep watching from other screens"
        checked={live.isKept}
        onChange={(isKept) => act('asi.keep', { position, isKept })}
      />
      <Button
        small
        disabled={live.timeline.dropOuts.length === 0}
        onClick={() => saveFile(`asi-${position}-drop-outs.csv`, dropOutsCsv(live.timeline, nameOf))}
      >
        Save as CSV
      </Button>
      <ConfirmButton
        small
        question="Start the timeline again?"
        effect="Its drop-outs and counts are forgotten. Save them first if you need them."
        answer="Start again"
        onConfirm={() => act('asi.clearTimeline', position)}
      >
        Start again…
      </ConfirmButton>
    </div>
  )
  return (
    <>
      <Panel title="Latest drop-outs">
        {timeline?.dropOuts.length ? (
          <Table
            label="Latest drop-outs"
            rows={timeline.dropOuts.slice(-LISTED).reverse()}
            columns={[
              { title: 'Time', cell: ({ fromMs }) => formatTimeOfDay(fromMs) },
              { title: 'What', cell: ({ subject }) => nameOf(subject) },
              { title: 'For about', numeric: true, cell: lengthOf },
            ]}
          />
        ) : (
          <Empty text="None yet. Leave this running, and tug at cables or run the machine to bring a loose contact out." />
        )}
      </Panel>
      <Panel title="Timeline" aside={tools}>
        {timeline && live.sweeps > 0 && <Lanes timeline={timeline} nameOf={nameOf} />}
        {!isRead && <NotRead problem={live?.problem} />}
        {isRead && (
          <p className="muted fine">
            Hatched: the bus was not being read. A drop-out between two readings is still counted by the
            controller, as “too short to name”, if the bus was otherwise as configured.
          </p>
        )}
      </Panel>
    </>
  )
}

/** A lane for each that has dropped out, the worst first. */
function Lanes({
  timeline,
  nameOf,
}: {
  timeline: TimelineState
  nameOf(subject: Subject): string
}): ReactNode {
  const { sinceMs, nowMs, counts, dropOuts, gaps } = timeline
  const widthMs = Math.max(SHORTEST_AXIS_MS, nowMs - sinceMs)
  const placed = ({ fromMs, toMs }: Span): CSSProperties => ({
    left: `${(100 * (fromMs - sinceMs)) / widthMs}%`,
    width: `${(100 * ((toMs ?? nowMs) - fromMs)) / widthMs}%`,
  })
  const lane = (spans: Span[]): ReactNode => (
    <div className="asi-lane">
      <i className="watched" style={placed({ fromMs: sinceMs, toMs: null })} />
      {spans.map((span) => (
        <i key={span.fromMs} className="out" style={placed(span)} title={formatTimeOfDay(span.fromMs)} />
      ))}
      {gaps.map((gap) => (
        <i key={gap.fromMs} className="gap" style={placed(gap)} />
      ))}
    </div>
  )
  const rows = (Object.entries(counts) as [Subject, number][]).sort(([, first], [, second]) => second - first)
  return (
    <div className="fixed">
      <Table<[Subject | undefined, number]>
        label="Drop-outs by slave"
        rows={rows.length > 0 ? rows : [[undefined, 0]]}
        columns={[
          { title: 'What', width: 200, cell: ([subject]) => (subject ? nameOf(subject) : 'All slaves') },
          { title: 'Count', width: 50, numeric: true, cell: ([, count]) => count },
          {
            title: `${formatTimeOfDay(sinceMs)} to ${formatTimeOfDay(sinceMs + widthMs)}`,
            cell: ([subject]) => lane(dropOuts.filter((dropOut) => dropOut.subject === subject)),
          },
        ]}
      />
    </div>
  )
}
