import type { AppState } from '@shared/api/state'
import { formatDuration, formatInUnits, OUTPUT_PERCENT, toCounts, toUnits } from '@shared/format'
import {
  DEFAULT_TIMEOUT_SECONDS,
  defaultPatienceSeconds,
  defaultStep,
  type StepOptions,
  stepFits,
  stepOptionsSchema,
} from '@shared/pid/experiment/step-plan'
import { checkLoop } from '@shared/pid/loop-checks'
import { OctagonX, Play } from 'lucide-react'
import type { ReactNode } from 'react'
import { call, useApp, useLiveValues } from '../../app/api'
import { actArmed } from '../../app/arming'
import { Button } from '../../ui/Button'
import { NumberField } from '../../ui/Field'
import { Panel } from '../../ui/Panel'
import { LiveTrend } from './LiveTrend'
import { LoopChecks } from './LoopChecks'
import { SourceChoice } from './SourceChoice'
import { TestProgressPanel } from './TestProgressPanel'
import { formatSignedChange } from './units'
import { goToStep, useWizard } from './wizard-state'

export function TestStep(): ReactNode {
  const testing = useApp((app) => app.job === 'test')
  return (
    <>
      {testing ? <TestProgressPanel /> : <TestPlan />}
      <LiveTrend />
    </>
  )
}

export function TestActions(): ReactNode {
  const testing = useApp((app) => app.job === 'test')
  const ready = useApp(isReady)
  const start = async (): Promise<void> => {
    if (await actArmed('step the output', 'test.run', useWizard.getState().options)) goToStep('model')
  }
  // One button in one place, so that the hand that started the test is already on its stop.
  return testing ? (
    <Button tone="danger" Icon={OctagonX} onClick={({ detail }) => detail < 2 && call('job.stop')}>
      Stop and put back <kbd>Esc</kbd>
    </Button>
  ) : (
    <Button tone="primary" Icon={Play} disabled={!ready} onClick={({ detail }) => detail < 2 && start()}>
      Start the test
    </Button>
  )
}

function isReady({ sample, job, unfinished, workspace }: AppState): boolean {
  if (sample?.quality !== 'good' || job || unfinished) return false
  return checkLoop(workspace.loop, sample.values).every(({ level }) => level !== 'blocker')
}

function TestPlan(): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const values = useLiveValues()
  const options = useWizard((wizard) => wizard.options)
  const usualStep = defaultStep(loop, values?.output ?? loop.output.min)
  const patienceSeconds = values ? defaultPatienceSeconds(values) : undefined
  const percent = (counts: number): string => formatInUnits(counts, OUTPUT_PERCENT)

  const change = (changed: StepOptions): void => useWizard.setState({ options: { ...options, ...changed } })
  const stepOf = (typed?: number): number | undefined =>
    typed === undefined ? undefined : toCounts(typed, OUTPUT_PERCENT)
  const checkStep = (typed?: number): string | undefined => {
    const step = stepOf(typed)
    if (step === 0) return 'The step cannot be 0.'
    return step && values && !stepFits(loop, values.output, step)
      ? `From ${percent(values.output)}, that passes the output’s limit.`
      : undefined
  }
  const minutesField = (
    key: 'timeoutSeconds' | 'patienceSeconds',
    label: string,
    usualSeconds?: number,
  ): ReactNode => {
    const optionOf = (minutes?: number): StepOptions => ({
      [key]: minutes === undefined ? undefined : minutes * 60,
    })
    return (
      <NumberField
        label={label}
        value={options[key] && options[key] / 60}
        placeholder={usualSeconds === undefined ? undefined : String(Math.round(usualSeconds / 60))}
        check={(minutes) =>
          stepOptionsSchema.safeParse(optionOf(minutes)).success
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
      <LoopChecks faultsOnly />
      <p>
        Ferrule holds the output in manual{values && ` near ${Math.round(values.output / 100)} %`}, measures
        the noise, then steps it by{' '}
        <strong>{formatSignedChange(options.step ?? usualStep, OUTPUT_PERCENT)}</strong>. It stops by itself
        as soon as the model is certain, and puts the loop back as it was.
      </p>
      <NumberField
        label="Step (% of output; negative steps down)"
        value={options.step && toUnits(options.step, OUTPUT_PERCENT)}
        placeholder={String(toUnits(usualStep, OUTPUT_PERCENT))}
        check={checkStep}
        onCommit={(typed) => change({ step: stepOf(typed) })}
      />
      <div className="fields">
        {minutesField('patienceSeconds', 'Wait for a response (min)', patienceSeconds)}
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
      <p className="muted">If the link is lost, the loop stays in manual until Ferrule can reach it again.</p>
    </Panel>
  )
}
