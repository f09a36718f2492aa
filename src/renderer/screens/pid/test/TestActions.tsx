import { describeSwing, planAutoTune } from '@shared/pid/experiment/auto-tune-plan'
import { METHOD_ACTIONS, type TestOptions } from '@shared/pid/experiment/methods'
import { UsageError } from '@shared/problem'
import { OctagonX, Play } from 'lucide-react'
import type { ReactNode } from 'react'
import { call, showFailure, useApp, useLiveValues } from '../../../app/api'
import { actArmed } from '../../../app/arming'
import { Button } from '../../../ui/Button'
import { ConfirmButton } from '../../../ui/ConfirmButton'
import { focusInvalidField } from '../../../ui/Field'
import { goToStep } from '../wizard-state'
import { usePlannedTest } from './planned-test'

export function TestActions(): ReactNode {
  const testing = useApp((app) => app.job === 'test')
  const isFree = useApp(({ job, unfinished }) => !job && !unfinished)
  const loop = useApp((app) => app.workspace.loop)
  const values = useLiveValues()
  const { options, faults } = usePlannedTest()
  const ready = isFree && values !== null && faults.every(({ level }) => level !== 'blocker')
  const start = async (agreed: TestOptions = {}): Promise<void> => {
    if (focusInvalidField())
      return void showFailure(
        new UsageError('The test was not started.', 'Correct the marked field, or empty it.'),
      )
    if (await actArmed(METHOD_ACTIONS[options.method], 'test.run', { ...options, ...agreed }))
      goToStep('model')
  }

  // One button in one place, so that the hand that started the test is already on its stop.
  if (testing) {
    return (
      <Button tone="danger" Icon={OctagonX} onClick={({ detail }) => detail < 2 && call('job.stop')}>
        Stop and put back <kbd>Esc</kbd>
      </Button>
    )
  }
  if (options.method === 'onboard' && values) {
    const { swing } = planAutoTune(loop, values, options.step)
    return (
      <ConfirmButton
        tone="primary"
        Icon={Play}
        disabled={!ready}
        question="Let the controller swing its output?"
        effect={`Its auto-tune moves the output of ${loop.name} ${describeSwing(swing)}, and the measurement leaves its setpoint meanwhile. Make sure that the machine and the product can take that.`}
        answer="Swing the output"
        onConfirm={() => start({ agreedSwing: swing })}
      >
        Start the auto-tune
      </ConfirmButton>
    )
  }
  return (
    <Button tone="primary" Icon={Play} disabled={!ready} onClick={({ detail }) => detail < 2 && start()}>
      Start the test
    </Button>
  )
}
