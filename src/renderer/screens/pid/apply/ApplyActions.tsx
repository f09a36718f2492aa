import { describeMode } from '@shared/pid/loop-values'
import { Archive, PenLine, Play, Undo2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { act, useApp } from '../../../app/api'
import { actArmed } from '../../../app/arming'
import { Button } from '../../../ui/Button'
import { choiceOf, useChosen } from '../gains/chosen'
import { goToStep } from '../wizard-state'
import { appliedGains, obstacleTo } from './readiness'

export function ApplyActions(): ReactNode {
  const chosen = useChosen()
  const app = useApp()
  const values = app.sample?.quality === 'good' ? app.sample.values : null
  const isFree = values !== null && !app.job && chosen !== null
  const canCheck =
    isFree && describeMode(values) === 'Automatic' && app.workspace.loop.addresses.setpoint !== null
  const check = (): Promise<boolean> => actArmed('step the setpoint', 'check.run')
  const revert = app.applied && app.job !== 'write' && (
    <Button Icon={Undo2} onClick={() => actArmed('put the old gains back', 'gains.revert')}>
      Put the old gains back
    </Button>
  )

  if (!chosen || appliedGains(app, chosen)) {
    return (
      <>
        {revert}
        <Button tone="primary" Icon={Play} disabled={!canCheck} onClick={check}>
          Check with a setpoint step
        </Button>
      </>
    )
  }
  const keep = async (): Promise<void> => {
    if (await act('gains.keep', choiceOf(chosen))) goToStep('history')
  }
  return (
    <>
      <Button Icon={Archive} disabled={app.job !== null} onClick={keep}>
        Keep without writing
      </Button>
      {revert}
      {values && !app.applied && (
        <Button Icon={Play} disabled={!canCheck} onClick={check}>
          Measure the present gains first
        </Button>
      )}
      <Button
        tone="primary"
        Icon={PenLine}
        disabled={!isFree || obstacleTo(app, chosen) !== undefined}
        onClick={() => actArmed('change the gains', 'gains.apply', choiceOf(chosen))}
      >
        {app.job === 'write' ? 'Writing and reading back…' : 'Write the gains'}
      </Button>
    </>
  )
}
