import type { AppliedGains } from '@shared/api/state'
import { formatInUnits } from '@shared/format'
import { significant } from '@shared/numbers'
import { backupAdvice, coldStartListing, gainsFitBackup, planApply } from '@shared/pid/apply-plan'
import { type Contender, isFragile } from '@shared/pid/gains/compare'
import { isBuiltIn, lawOf } from '@shared/pid/law/laws'
import { type GainWords, isSameWords, TERMS } from '@shared/pid/law/tuning'
import { describeMode, type LoopChange } from '@shared/pid/loop-values'
import { describeSetting } from '@shared/pid/settings/describe'
import { roleName } from '@shared/pid/settings/roles'
import type { ReactNode } from 'react'
import { useApp, useLiveValues } from '../../../app/api'
import { Notice, Warnings } from '../../../ui/Notice'
import { Panel } from '../../../ui/Panel'
import { Table } from '../../../ui/Table'
import { agentCan } from '../../controller/agent-access'
import { BackupButton } from '../../controller/upkeep/BackupButton'
import { useChosen } from '../gains/chosen'
import { LiveTrend } from '../LiveTrend'
import { CheckPanel } from './CheckPanel'
import { Equivalents } from './Equivalents'
import { appliedGains, obstacleTo } from './readiness'

export function ApplyStep(): ReactNode {
  const chosen = useChosen()
  const applied = useApp((app) => appliedGains(app, chosen))
  const checking = useApp((app) => app.check !== null)
  return (
    <>
      {applied ? <AppliedPanel applied={applied} /> : chosen && <PendingPanel chosen={chosen} />}
      <div className="stack">
        {checking && <CheckPanel />}
        <LiveTrend />
      </div>
    </>
  )
}

function PendingPanel({ chosen }: { chosen: Contender }): ReactNode {
  const app = useApp()
  const { loop } = app.workspace
  const obstacle = obstacleTo(app, chosen)
  const values = useLiveValues()
  const { words, prediction } = chosen
  const { action, ts } = prediction.tuning
  return (
    <Panel
      title={values ? 'What will be written' : 'The words to enter'}
      aside={<span className="muted">{chosen.name}</span>}
    >
      {obstacle && (
        <Notice tone="warning" title={obstacle.title}>
          {obstacle.remedy}
        </Notice>
      )}
      {prediction.stable && isFragile(prediction.ms) && (
        <Notice tone="warning">These gains have little margin: Ms {prediction.ms.toFixed(2)}.</Notice>
      )}
      {values ? (
        <>
          <ChangesTable changes={planApply(loop, values, words, action)} before="Now" />
          <Notice tone={describeMode(values) === 'Automatic' ? 'info' : 'warning'}>
            The loop will run in automatic, to its setpoint of{' '}
            {formatInUnits(values.setpoint, loop.measurement)}.
          </Notice>
          <p className="muted">
            Each value is read back, and again some scans later. If one does not hold, all are put back.
          </p>
        </>
      ) : (
        <>
          <Table
            label="Words to enter"
            rows={TERMS}
            columns={[
              { title: 'Setting', cell: (term) => roleName(loop, term) },
              {
                title: 'Value',
                numeric: true,
                cell: (term) => describeSetting(loop, null, term, words[term]),
              },
              { title: 'Enter as', numeric: true, cell: (term) => <strong>{words[term]}</strong> },
              { title: 'At', numeric: true, cell: (term) => loop.addresses[term] ?? 'its constant' },
            ]}
          />
          <p>
            With {action} action and a sampling period of {ts} s. Connect to have Ferrule write them.
          </p>
        </>
      )}
      <Equivalents tuning={prediction.tuning} />
    </Panel>
  )
}

function AppliedPanel({ applied: { found, words, action, warnings } }: { applied: AppliedGains }): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const held = useApp(({ sample }) => sample?.quality !== 'good' || isSameWords(sample.values, words))
  const writing = useApp((app) => app.job === 'write')
  return (
    <Panel title="Applied">
      {held || writing ? (
        <Notice tone="done" title="Written and read back">
          The loop was handed over in automatic.
        </Notice>
      ) : (
        <Notice tone="alarm" title="The controller no longer holds these gains">
          The program, a panel or a cold start has changed them.
        </Notice>
      )}
      <ChangesTable changes={planApply(loop, found, words, action)} before="Was" />
      <Warnings warnings={warnings} />
      {isBuiltIn(loop) ? (
        <ColdStart words={words} action={action} />
      ) : (
        <p className="muted">
          Check in {lawOf(loop).editor} that these values are kept through a loss of power.
        </p>
      )}
    </Panel>
  )
}

function ColdStart({ words, action }: { words: GainWords; action: AppliedGains['action'] }): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const canBackUp = useApp(({ connection }) => agentCan(connection, 'backup'))
  return (
    <>
      <h3>Keep them through a cold start</h3>
      <p className="muted">
        A cold start clears memory words. Add this to the program in {lawOf(loop).editor}:
      </p>
      <pre>{coldStartListing(loop, words, action)}</pre>
      <p className="muted">{backupAdvice(loop, canBackUp)}</p>
      {canBackUp && gainsFitBackup(loop) && (
        <div className="row">
          <BackupButton action="backup" />
        </div>
      )}
    </>
  )
}

function ChangesTable({ changes, before }: { changes: LoopChange[]; before: string }): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  return (
    <Table
      label="Changes"
      rows={changes}
      columns={[
        { title: 'Setting', cell: ({ role }) => roleName(loop, role) },
        {
          title: before,
          numeric: true,
          cell: ({ role, from }) => <span className="muted">{describeSetting(loop, null, role, from)}</span>,
        },
        {
          title: 'New',
          numeric: true,
          cell: ({ role, to }) => <strong>{describeSetting(loop, null, role, to)}</strong>,
        },
        {
          title: 'Written as',
          numeric: true,
          cell: ({ address, to }) => `${address} = ${significant(Number(to), 6)}`,
        },
      ]}
    />
  )
}
