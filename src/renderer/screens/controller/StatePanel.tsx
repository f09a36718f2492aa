import { mayDrive, RENEW_AGENT, STANDING_NOTES } from '@shared/agent/core'
import type { Condition, ConnectionState } from '@shared/api/connection-state'
import { RUN_STATE_NAMES } from '@shared/api/run-states'
import { PROFILES } from '@shared/controllers/profiles'
import type { ReactNode } from 'react'
import { actArmed } from '../../app/arming'
import { ConfirmButton } from '../../ui/ConfirmButton'
import { Notice } from '../../ui/Notice'
import { Empty, Panel } from '../../ui/Panel'
import { Facts } from '../../ui/Table'
import { TrendIcon } from '../trends/ToTrends'
import { NeedsAgent } from './NeedsAgent'

const SWITCHES = {
  run: {
    children: 'Stop it',
    question: 'Put the controller in STOP?',
    effect: 'Its program halts and its output relays open.',
    answer: 'Put it in STOP',
  },
  stop: {
    children: 'Run it',
    question: 'Put the controller in RUN?',
    effect: 'Its program drives the outputs at once. Make sure that the machine can move safely.',
    answer: 'Put it in RUN',
  },
}
const SCAN_TIME = { address: '%SW30', symbol: 'Scan time', scale: { unit: 'ms', perCount: 1, offset: 0 } }
const EXPLANATIONS = {
  'not-running':
    'The agent’s heartbeat stands still. It runs only in RUN, so it cannot say which, and its mirror is stale and not shown. Look at the RUN and ERR lamps. Once the controller runs again, the last stop’s cause appears here.',
  silent:
    'A stopped Twido may answer nothing at all, which looks the same as a broken link. Look at its RUN lamp.',
}

export function StatePanel({
  connection: { recognition, condition },
}: {
  connection: ConnectionState
}): ReactNode {
  const { state, agent, faults, figures, scan } = condition
  const { runBit, allocatesWords, figures: readable } = PROFILES[recognition.profile]
  if (state === 'unknown') {
    const text = runBit
      ? 'Its state cannot be read now.'
      : 'Public Modbus does not show whether this device runs, nor its faults. Its lamps do.'
    return (
      <Panel title="State" grow>
        {allocatesWords ? (
          <NeedsAgent purpose="see its state, faults and terminals" />
        ) : (
          <Empty text={text} />
        )}
      </Panel>
    )
  }

  const withTrendIcon = (symbol: string, value: string): ReactNode => {
    const figure = readable.find(({ name }) => name === symbol)
    return (
      <>
        {value}{' '}
        {figure && (
          <TrendIcon row={{ address: figure.address, symbol, scale: figure.scale, format: 'unsigned' }} />
        )}
      </>
    )
  }
  const runSwitch = runBit && (state === 'run' || state === 'stop') && (
    <ConfirmButton
      small
      isDangerous
      {...SWITCHES[state]}
      onConfirm={() =>
        actArmed(
          state === 'run' ? 'stop the controller' : 'start the controller',
          'controller.run',
          state === 'stop',
        )
      }
    />
  )
  return (
    <Panel title="State" grow aside={runSwitch}>
      <Notice tone={state === 'run' ? 'done' : 'warning'} title={RUN_STATE_NAMES[state]}>
        {state === 'not-running' || state === 'silent'
          ? EXPLANATIONS[state]
          : faults.length === 0 && 'It reports no faults.'}
      </Notice>
      {agent && !mayDrive(agent.standing) && (
        <Notice tone="warning">
          The agent is {agent.standing}. {STANDING_NOTES[agent.standing]} {RENEW_AGENT}
        </Notice>
      )}
      {faults.length > 0 && (
        <Notice tone="warning">
          <ul aria-label="Faults">
            {faults.map(({ code, message }) => (
              <li key={code}>
                {message} ({code})
              </li>
            ))}
          </ul>
        </Notice>
      )}
      <Facts
        facts={[
          ['Scan', scan && <ScanBar {...scan} />],
          ...figures.map(({ name, value }): [string, ReactNode] => [name, withTrendIcon(name, value)]),
        ]}
      />
    </Panel>
  )
}

function ScanBar({
  lastMs,
  longestMs,
  shortestMs,
  watchdogMs,
  periodMs,
}: NonNullable<Condition['scan']>): ReactNode {
  const share = (ms: number): string => `${Math.min(100, (100 * ms) / Math.max(1, watchdogMs))}%`
  return (
    <>
      <div className="row">
        {lastMs} ms, {periodMs > 0 ? `every ${periodMs} ms` : 'cyclic'}
        <span className="muted">
          ({shortestMs} to {longestMs})
        </span>
        <TrendIcon row={SCAN_TIME} />
        <span className="spacer" />
        <span className="muted">Watchdog {watchdogMs} ms</span>
      </div>
      <div className="scan-bar" aria-hidden>
        <span className="longest" style={{ width: share(longestMs) }} />
        <span style={{ width: share(lastMs) }} />
      </div>
    </>
  )
}
