import type { OpenedRun } from '@shared/api/trend'
import { Layers, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { act } from '../../app/api'
import { Button } from '../../ui/Button'
import { NumberField } from '../../ui/Field'
import { startsTogether, toMillisecond, useView } from './view-state'

/** Names the run that is laid over, and moves it in time. */
export function OverlayBar({ overlay }: { overlay: OpenedRun }): ReactNode {
  const shiftSeconds = useView((state) => state.shiftSeconds)
  const cursors = useView((state) => state.cursors)
  return (
    <section className="row overlay-bar" aria-label="Overlay">
      <Layers size={15} />
      <span className="where" title={[overlay.name, ...overlay.remarks].join('\n')}>
        <strong>*</strong> {overlay.name}
      </span>
      <span className="muted">starts</span>
      <NumberField
        bare
        label="Seconds by which it starts later"
        value={toMillisecond(shiftSeconds - startsTogether())}
        check={(seconds = 0) => (Math.abs(seconds) > 1e8 ? 'Give less.' : undefined)}
        onCommit={(seconds = 0) => useView.setState({ shiftSeconds: startsTogether() + seconds })}
      />
      <span className="muted">s later</span>
      <Button
        small
        disabled={!cursors}
        title="Put cursor A on a feature of the main run, and B on the same feature of this one"
        onClick={() => cursors && useView.setState({ shiftSeconds: shiftSeconds + cursors[0] - cursors[1] })}
      >
        Move it from B to A
      </Button>
      <Button
        small
        tone="quiet"
        Icon={X}
        aria-label="Take the overlay away"
        onClick={() => act('trend.close', 'overlay')}
      />
    </section>
  )
}
