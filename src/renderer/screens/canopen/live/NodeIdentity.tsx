import type { Way } from '@shared/api/canopen-live'
import type { IdentityCheck, IdentityRow } from '@shared/canopen/bring-up'
import { hexDigits } from '@shared/canopen/dictionary'
import { describeProfile, formatIdentifier, profileOf } from '@shared/canopen/protocol/device'
import { DRIVE_PROFILE } from '@shared/canopen/protocol/drive-state'
import { type ReactNode, useCallback } from 'react'
import { call } from '../../../app/api'
import { usePolled } from '../../../app/use-polled'
import { Flag, type Tone } from '../../../ui/Flag'
import { Table, type TableColumn } from '../../../ui/Table'
import { ProblemNotice, ReadAgain } from './parts'
import { useAnswer } from './use-answer'

interface NodeProps {
  way: Way
  nodeId: number
}

const MATCHES: Record<IdentityCheck['match'], { text: string; tone?: Tone }> = {
  same: { text: 'Matches its file' },
  'other-revision': { text: 'Another revision', tone: 'warning' },
  'other-device': { text: 'Not the device in its file', tone: 'alarm' },
  unchecked: { text: 'Nothing to compare' },
}
const DRIVE_MS = 700

const COLUMNS: TableColumn<IdentityRow>[] = [
  { title: '', cell: ({ label }) => <span className="muted">{label}</span> },
  {
    title: 'In the node',
    cell: ({ found, verdict }) => <Flag tone={verdict === 'differs' ? 'warning' : undefined}>{found}</Flag>,
  },
  { title: 'In its file', cell: ({ described }) => described },
]

export function MatchFlag({ identity }: { identity: IdentityCheck }): ReactNode {
  const { text, tone } = MATCHES[identity.match]
  return (
    <span title={identity.text}>
      <Flag tone={tone}>{text}</Flag>
    </span>
  )
}

export function driveToneOf(state: string | null): Tone {
  return state?.startsWith('Fault') ? 'alarm' : state === 'Quick stop active' ? 'warning' : undefined
}

/** What the node says that it is, beside what its file says. */
export function NodeIdentity({ way, nodeId, isPlanned }: NodeProps & { isPlanned: boolean }): ReactNode {
  const answer = useAnswer(useCallback(() => call('canopen.identify', { way, nodeId }), [way, nodeId]))
  const { value: identity, problem } = answer
  const deviceType = identity?.deviceType ?? null
  return (
    <>
      {deviceType !== null && profileOf(deviceType) === DRIVE_PROFILE && (
        <DriveState way={way} nodeId={nodeId} />
      )}
      <section className="canopen-part" aria-label="Identity">
        <header className="row">
          <h3>Identity</h3>
          {identity && isPlanned && <MatchFlag identity={identity} />}
          <span className="spacer" />
          <ReadAgain answer={answer} what="the identity" />
        </header>
        {problem && <ProblemNotice problem={problem} />}
        {!problem && !identity && <p className="muted">Reading…</p>}
        {identity && (
          <>
            <p>
              {[identity.deviceName, deviceType !== null && describeProfile(deviceType)]
                .filter(Boolean)
                .join(', ')}
            </p>
            <Table
              label="Identity"
              rows={rowsOf(identity)}
              columns={isPlanned ? COLUMNS : COLUMNS.slice(0, -1)}
            />
          </>
        )}
      </section>
    </>
  )
}

function rowsOf({ rows, serialNumber }: IdentityCheck): IdentityRow[] {
  return [
    ...rows,
    { label: 'Serial number', found: formatIdentifier(serialNumber), described: '', verdict: 'unknown' },
  ]
}

function DriveState({ way, nodeId }: NodeProps): ReactNode {
  const drive = usePolled(
    useCallback(() => call('canopen.driveStatus', { way, nodeId }), [way, nodeId]),
    DRIVE_MS,
  )
  return (
    <section className="canopen-part" aria-label="Drive">
      <div className="row">
        <h3>Drive</h3>
        {drive ? (
          <Flag tone={driveToneOf(drive.state)}>{drive.state ?? 'No state of CiA 402'}</Flag>
        ) : (
          <span className="muted">Not read</span>
        )}
      </div>
      <p className="muted fine">
        Status word {drive ? [`${hexDigits(drive.statusWord, 4)}h`, ...drive.flags].join(', ') : '–'}
      </p>
    </section>
  )
}
