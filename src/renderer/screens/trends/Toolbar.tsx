import { formatDuration } from '@shared/format'
import { formatMoment } from '@shared/trend/moments'
import { lengthOf, zoomed } from '@shared/trend/view'
import { Activity, Columns3, MessageSquarePlus, Pause, Play, ZoomIn, ZoomOut } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { SelectField } from '../../ui/Field'
import { NoteDialog } from './NoteDialog'
import type { ShownPen } from './shown-pens'
import { TuneDialog } from './TuneDialog'
import { ZOOM_STEP } from './use-gestures'
import { follow, isFollowing, moveView, pause, showAll, toggleCursors, useView, zoom } from './view-state'

const WIDTHS_SECONDS = [1, 10, 60, 600, 3600, 28_800, 86_400]

export function Toolbar({ pens }: { pens: ShownPen[] }): ReactNode {
  const isLive = useApp((app) => app.trend.opened === null)
  const isPaused = useView((state) => state.held !== null)
  const hasCursors = useView((state) => state.cursors !== null)
  const [dialog, setDialog] = useState<'note' | 'tune' | null>(null)
  const close = (): void => setDialog(null)
  return (
    <div className="row trend-toolbar">
      {isLive && (
        <Button
          small
          tone={isPaused ? 'primary' : 'plain'}
          Icon={isPaused ? Play : Pause}
          onClick={isPaused ? follow : pause}
        >
          {isPaused ? 'Follow' : 'Pause'}
        </Button>
      )}
      <Width />
      <Button
        small
        tone="quiet"
        Icon={ZoomIn}
        aria-label="Zoom in"
        title="Zoom in (+, or the wheel)"
        onClick={() => zoom(1 / ZOOM_STEP)}
      />
      <Button
        small
        tone="quiet"
        Icon={ZoomOut}
        aria-label="Zoom out"
        title="Zoom out (−, or the wheel)"
        onClick={() => zoom(ZOOM_STEP)}
      />
      <Where isLive={isLive} />
      <Button
        small
        Icon={Columns3}
        aria-pressed={hasCursors}
        title="C, or drag with Shift"
        onClick={toggleCursors}
      >
        Cursors
      </Button>
      <Button small Icon={MessageSquarePlus} onClick={() => setDialog('note')}>
        Note…
      </Button>
      <Button small Icon={Activity} title="Send a stretch to the PID tuner" onClick={() => setDialog('tune')}>
        Tune…
      </Button>
      {dialog === 'note' && <NoteDialog onClose={close} />}
      {dialog === 'tune' && <TuneDialog pens={pens} onClose={close} />}
    </div>
  )
}

function Width(): ReactNode {
  const shown = useView(({ drawn }) => (drawn ? formatDuration(lengthOf(drawn)) : ''))
  const choose = (value: string): void => {
    const seconds = Number(value)
    if (value === 'all') showAll()
    else if (isFollowing(useView.getState())) useView.setState({ followedSeconds: seconds })
    else moveView((view, extent) => zoomed(view, seconds / lengthOf(view), (view.min + view.max) / 2, extent))
  }
  const widths = WIDTHS_SECONDS.map((seconds) => [String(seconds), formatDuration(seconds)] as const)
  const listed = widths.find(([, text]) => text === shown)
  return (
    <SelectField
      bare
      label="Width"
      value={listed?.[0] ?? ''}
      options={[...(listed ? [] : [['', shown] as const]), ...widths, ['all', 'All']]}
      onChange={choose}
    />
  )
}

/** A paused chart of live pens must not pass for a live one. */
function Where({ isLive }: { isLive: boolean }): ReactNode {
  const view = useView(({ held, drawn }) => (isLive && !held ? null : drawn))
  return (
    <span className="where muted" role="status">
      {view && isLive && <strong>Paused </strong>}
      {view && `from ${formatMoment(view.min)}`}
    </span>
  )
}
