import type { AppState, ConnectionState } from '@shared/api/state'
import { describeMode } from '@shared/pid/loop-values'
import { FlaskConical, Lock, OctagonX, PenLine, Plug, TriangleAlert, Unplug } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../ui/Button'
import { Switch } from '../ui/Switch'
import { act, call, useApp } from './api'

const SPEEDS = [1, 10, 60, 300]
const JOB_NAMES = { test: 'Step test running', check: 'Setpoint check running' }

export function StatusBar(): ReactNode {
  const connection = useApp((app) => app.connection)
  const job = useApp((app) => app.job)
  return (
    <footer className="status-bar">
      {connection ? (
        <LinkStatus connection={connection} />
      ) : (
        <span className="status muted">
          <Unplug size={15} /> Not connected
        </span>
      )}
      <span className="spacer" />
      {job && job !== 'write' && (
        <span className="status">
          <strong>{JOB_NAMES[job]}</strong>
          <Button tone="danger" small Icon={OctagonX} onClick={() => call('job.stop')}>
            Stop <kbd>Esc</kbd>
          </Button>
        </span>
      )}
      <span className={connection?.armed ? 'status armed' : 'status'}>
        {connection?.armed ? <PenLine size={15} /> : <Lock size={15} />}
        {connection?.armed ? 'Armed: can write' : 'Read-only'}
        <Switch
          label="Arm writing"
          checked={connection?.armed ?? false}
          disabled={!connection}
          onChange={(armed) => act('link.arm', armed)}
        />
      </span>
    </footer>
  )
}

function LinkStatus({ connection: { link, simulatedSpeed } }: { connection: ConnectionState }): ReactNode {
  const silent = useApp((app) => app.sample?.quality === 'no-answer')
  const controller = useApp(describeController)
  return (
    <>
      <span className={silent ? 'status alarm' : 'status'}>
        {silent ? <TriangleAlert size={15} /> : <Plug size={15} />}
        {silent ? 'No answer, retrying' : 'Online'}
        <span className="link-name">{link}</span>
      </span>
      <span className="status" title="Public Modbus does not show whether a Twido is in RUN or STOP.">
        {controller} <span className="muted">RUN/STOP unknown</span>
      </span>
      {simulatedSpeed !== null && (
        <span className="status simulated">
          <FlaskConical size={15} /> Simulated
          <select
            aria-label="Simulation speed"
            value={simulatedSpeed}
            onChange={(event) => act('simulator.speed', Number(event.target.value))}
          >
            {SPEEDS.map((speed) => (
              <option key={speed} value={speed}>
                {speed === 1 ? 'real time' : `${speed}× speed`}
              </option>
            ))}
          </select>
        </span>
      )}
    </>
  )
}

function describeController({ sample }: AppState): string {
  return sample?.quality === 'good' ? `Loop: ${describeMode(sample.values)}` : 'Loop: unknown'
}
