import { formatDuration } from '@shared/format'
import type { ReactNode } from 'react'
import { useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { Notice } from '../../ui/Notice'
import { Empty } from '../../ui/Panel'
import { NotConnected } from '../connect/NotConnected'
import { useProfile } from '../watch/watch-state'
import { CursorTable } from './CursorTable'
import { addPens, editLayout } from './edits'
import { useLoopRows } from './known-rows'
import { OverlayBar } from './OverlayBar'
import { Overview } from './Overview'
import { Remarks } from './Remarks'
import type { ShownPen } from './shown-pens'
import { Toolbar } from './Toolbar'
import { TrendChart } from './TrendChart'
import { useView } from './view-state'

/** `pens` are those that are not hidden. */
export function ChartPanel({ pens, hasTime }: { pens: ShownPen[]; hasTime: boolean }): ReactNode {
  const { opened, overlay } = useApp((app) => app.trend)
  const cursors = useView((state) => state.cursors)
  const isDrawn = hasTime && pens.length > 0
  return (
    <section className="panel trend-panel" aria-label="Chart">
      {isDrawn && <Toolbar pens={pens} />}
      {overlay && <OverlayBar overlay={overlay} />}
      {!opened && <ClosedLink />}
      {isDrawn ? (
        <>
          <TrendChart pens={pens} />
          <Overview pens={pens} />
          {cursors && <CursorTable pens={pens} cursors={cursors} />}
        </>
      ) : (
        <Nothing />
      )}
      {opened && <Remarks slot="opened" run={opened} />}
      {overlay && <Remarks slot="overlay" run={overlay} />}
      {!opened && <Pace />}
    </section>
  )
}

function Nothing(): ReactNode {
  const { opened, pens } = useApp((app) => app.trend)
  const isConnected = useApp(({ connection, canAdapter }) => Boolean(connection ?? canAdapter))
  const hasLoop = useProfile().allocatesWords
  const loopRows = useLoopRows()
  const own = opened?.pens ?? pens
  if (own.length > 0 && own.every(({ isHidden }) => isHidden))
    return <Empty text="Every pen is hidden. Tick one in the list." />
  if (opened) return <Empty text="This recording has no samples." />
  if (!isConnected)
    return (
      <NotConnected text="Pens can be set up offline, and a recording opened. Live values need a controller." />
    )
  if (pens.length > 0) return <Empty text="Nothing has been read yet. A pen’s details say why." />
  return (
    <Empty text="Add a pen on the right, or send a value here with the chart icon beside it on any screen.">
      {hasLoop && (
        <Button tone="primary" onClick={() => addPens(loopRows)}>
          Trend the PID loop
        </Button>
      )}
    </Empty>
  )
}

/** The same controller often comes back under another port's name. */
function ClosedLink(): ReactNode {
  const { pens } = useApp((app) => app.trend)
  const connection = useApp((app) => app.connection)
  const isStranded = useView(({ live }) =>
    pens.every(({ channel }) => {
      const reading = live?.readings[channel]
      return reading && 'problem' in reading && reading.problem.code === 'link-not-open'
    }),
  )
  const isOneLink = pens.length > 0 && pens.every(({ source }) => source === pens[0].source)
  if (!connection || !isStranded || !isOneLink) return null
  const move = (): Promise<boolean> =>
    editLayout((layout) => ({ pens: layout.pens.map((pen) => ({ ...pen, link: connection.link })) }))
  return (
    <Notice
      tone="warning"
      actions={
        <Button small onClick={move}>
          Move them
        </Button>
      }
    >
      These pens are on {pens[0].source}, which is not connected. They can be read from {connection.name}{' '}
      instead.
    </Notice>
  )
}

function Pace(): ReactNode {
  const text = useView(({ live }) => {
    if (!live?.pace) return null
    const { of, speed, periodSeconds } = live.pace
    return of === 'axis'
      ? `Times are the simulated plant’s, at ${speed}× speed, with a sample every ${formatDuration(periodSeconds)}.`
      : `A simulated plant runs at ${speed}× the speed of this axis. Set it to real time before you tune from this.`
  })
  return text && <p className="muted fine fixed">{text}</p>
}
