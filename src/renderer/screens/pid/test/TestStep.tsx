import { formatDuration, formatInUnits } from '@shared/format'
import { DEFAULT_TIMEOUT_SECONDS, type TestOptions, testOptionsSchema } from '@shared/pid/experiment/methods'
import { defaultPatienceSeconds } from '@shared/pid/experiment/step-plan'
import type { ReactNode } from 'react'
import { useApp, useLiveValues } from '../../../app/api'
import { NumberField } from '../../../ui/Field'
import { Panel } from '../../../ui/Panel'
import { LiveTrend } from '../LiveTrend'
import { CheckList } from '../loop/LoopChecks'
import { MethodPlan } from './MethodPlan'
import { usePlannedTest } from './planned-test'
import { SourceChoice } from './SourceChoice'
import { TestProgressPanel } from './TestProgressPanel'

export function TestStep(): ReactNode {
  const testing = useApp((app) => app.job === 'test')
  return (
    <>
      {testing ? <TestProgressPanel /> : <TestPlan />}
      <LiveTrend />
    </>
  )
}

function TestPlan(): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const values = useLiveValues()
  const plan = usePlannedTest()
  const { options, faults, change } = plan
  const patienceSeconds = values ? defaultPatienceSeconds(loop, values) : undefined

  const minutesField = (
    key: 'timeoutSeconds' | 'patienceSeconds',
    label: string,
    usualSeconds?: number,
  ): ReactNode => {
    const optionOf = (minutes?: number): TestOptions => ({
      [key]: minutes === undefined ? undefined : minutes * 60,
    })
    return (
      <NumberField
        label={label}
        value={options[key] && options[key] / 60}
        placeholder={usualSeconds === undefined ? undefined : String(Math.round(usualSeconds / 60))}
        check={(minutes) =>
          testOptionsSchema.safeParse(optionOf(minutes)).success
            ? undefined
            : 'Give more than 0, up to a week.'
        }
        onCommit={(minutes) => change(optionOf(minutes))}
      />
    )
  }

  return (
    <Panel title="Get a response to fit">
      <SourceChoice />
      <CheckList checks={faults} />
      <MethodPlan key={options.method} {...plan} />
      <div className="fields">
        {options.method !== 'onboard' &&
          minutesField('patienceSeconds', 'Wait for a response (min)', patienceSeconds)}
        {minutesField('timeoutSeconds', 'Time limit (min)', DEFAULT_TIMEOUT_SECONDS)}
      </div>
      <h3>It stops and puts the loop back if</h3>
      <ul className="bullets">
        <li>
          you press <kbd>Esc</kbd> or close the window
        </li>
        <li>
          the measurement leaves {formatInUnits(loop.limits.min, loop.measurement)} to{' '}
          {formatInUnits(loop.limits.max, loop.measurement)}
        </li>
        <li>it runs for more than {formatDuration(options.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS)}</li>
      </ul>
      <p className="muted">
        If the link is lost, only the controller’s agent can end the test before Ferrule is back.
      </p>
    </Panel>
  )
}
