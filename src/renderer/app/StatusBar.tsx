import type { ConnectionState } from '@shared/api/connection-state'
import { RUN_STATE_NAMES } from '@shared/api/run-states'
import type { AppState } from '@shared/api/state'
import { describeDevice } from '@shared/controllers/profiles'
import { count } from '@shared/format'
import { METHOD_NAMES } from '@shared/pid/experiment/methods'
import { describeMode } from '@shared/pid/loop-values'
import { CircleDot, FlaskConical, Lock, OctagonX, PenLine, TriangleAlert, Unplug } from 'lucide-react'
import type { ReactNode } from 'react'
import { HaltedStatus } from '../screens/asi/live/HaltedStatus'
import { AdapterStatus } from '../screens/canopen/live/AdapterStatus'
import { Button } from '../ui/Button'
import { Switch } from '../ui/Switch'
import { act, call, isArmed, useApp } from './api'
import { healthOf } from './link-health'

const SPEEDS = [1, 10, 60, 300]

export function StatusBar(): ReactNode {
  const connection = useApp((app) => app.connection)
  const adapter = useApp((app) => app.canAdapter)
  const armed = useApp(isArmed)
  const method = useApp((app) => app.test?.method ?? 'step')
  const job = useApp((app) => app.job)
  const isRecording = useApp((app) => app.recording?.running || app.trend.recording !== null)
  return (
    <footer className="status-bar">
      {connection ? (
        <>
          <LinkStatus connection={connection} />
          <ControllerStatus connection={connection} />
          {connection.isSimulated && <SimulatorStatus speed={connection.simulatedSpeed} />}
        </>
      ) : (
        <span className="status muted">
          <Unplug size={15} /> {adapter ? 'No controller' : 'Not connected'}
        </span>
      )}
      <AdapterStatus />
      <HaltedStatus />
      <span className="spacer" />
      {isRecording && (
        <span className="status">
          <CircleDot size={15} /> Recording
        </span>
      )}
      {job && job !== 'write' && (
        <span className="status">
          <strong>{job === 'check' ? 'Setpoint check' : METHOD_NAMES[method]} running</strong>
          <Button tone="danger" small Icon={OctagonX} onClick={() => call('job.stop')}>
            Stop <kbd>Esc</kbd>
          </Button>
        </span>
      )}
      <span className={armed ? 'status armed' : 'status'}>
        {armed ? <PenLine size={15} /> : <Lock size={15} />}
        {armed ? 'Armed: can write' : 'Read-only'}
        <Switch
          label="Arm writing"
          checked={armed}
          disabled={!connection && !adapter?.isOpen}
          onChange={(isOn) => act('link.arm', isOn)}
        />
      </span>
    </footer>
  )
}

function LinkStatus({ connection: { link, name, state } }: { connection: ConnectionState }): ReactNode {
  const connections = useApp((app) => app.connections)
  const { text, tone, Icon, problem } = healthOf(state)
  return (
    <span className={`status ${tone}`} title={problem?.title ?? link}>
      <Icon size={15} /> {text}
      {connections.length === 1 ? (
        <span className="link-name">{name}</span>
      ) : (
        <select
          className="link-name"
          aria-label="Connection"
          value={link}
          onChange={(event) => act('link.select', event.target.value)}
        >
          {connections.map((open) => (
            <option key={open.link} value={open.link}>
              {open.name}
            </option>
          ))}
        </select>
      )}
    </span>
  )
}

function ControllerStatus({
  connection: { recognition, condition },
}: {
  connection: ConnectionState
}): ReactNode {
  const loop = useApp(describeLoop)
  const { state, faults } = condition
  const mayRun = state === 'run' || state === 'unknown'
  const needsAttention = !mayRun || faults.length > 0
  return (
    <span className={needsAttention ? 'status yielding warning' : 'status yielding'}>
      {needsAttention && <TriangleAlert size={15} />}
      <span className="device-name">{(mayRun && loop) || describeDevice(recognition)}</span>
      <span className={state === 'unknown' ? 'muted' : undefined}>{RUN_STATE_NAMES[state]}</span>
      {faults.length > 0 && count(faults.length, 'fault')}
    </span>
  )
}

function SimulatorStatus({ speed }: { speed: number | null }): ReactNode {
  return (
    <span className="status simulated">
      <FlaskConical size={15} /> Simulated
      {speed !== null && (
        <select
          aria-label="Simulation speed"
          value={speed}
          onChange={(event) => act('simulator.speed', Number(event.target.value))}
        >
          {SPEEDS.map((each) => (
            <option key={each} value={each}>
              {each === 1 ? 'real time' : `${each}× speed`}
            </option>
          ))}
        </select>
      )}
    </span>
  )
}

function describeLoop({ sample }: AppState): string | undefined {
  return sample?.quality === 'good' ? `Loop: ${describeMode(sample.values)}` : undefined
}
