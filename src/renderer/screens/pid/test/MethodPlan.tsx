import { asChange, formatInUnits, OUTPUT_PERCENT, type Scale, toCounts, toUnits } from '@shared/format'
import { describeSwing, planAutoTune } from '@shared/pid/experiment/auto-tune-plan'
import { defaultAmplitude } from '@shared/pid/experiment/relay'
import { defaultSetpointStep, defaultStep, stepFits } from '@shared/pid/experiment/step-plan'
import { lawOf } from '@shared/pid/law/laws'
import type { LoopValues } from '@shared/pid/loop-values'
import type { Loop } from '@shared/project/loop'
import type { ReactNode } from 'react'
import { useApp, useLiveValues } from '../../../app/api'
import { NumberField } from '../../../ui/Field'
import { formatChange, formatSignedChange, withUnit } from '../units'
import type { PlannedTest } from './planned-test'

interface PlanProps extends PlannedTest {
  loop: Loop
  values: LoopValues | null
}

const PLANS = { step: StepPlan, relay: RelayPlan, setpoint: SetpointPlan, onboard: OnboardPlan }

/** What the chosen test will do, and its size. */
export function MethodPlan(plan: PlannedTest): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const values = useLiveValues()
  const Plan = PLANS[plan.options.method]
  return <Plan {...plan} loop={loop} values={values} />
}

function StepPlan({ loop, values, options, change }: PlanProps): ReactNode {
  const usual = defaultStep(values?.outputLimits ?? loop.output, values?.output ?? loop.output.min)
  return (
    <>
      <p>
        Ferrule holds the output in manual{nearOutput(values)}, measures the noise, then steps it by{' '}
        <strong>{formatSignedChange(options.step ?? usual, OUTPUT_PERCENT)}</strong>. It stops by itself as
        soon as the model is certain, and puts the loop back as it was.
      </p>
      <SizeField
        label="Step (% of output; negative steps down)"
        counts={options.step}
        usual={usual}
        check={(step) =>
          values && !stepFits(values.outputLimits, values.output, step)
            ? `From ${formatInUnits(values.output, OUTPUT_PERCENT)}, that passes the output’s limit.`
            : undefined
        }
        onCommit={(step) => change({ step })}
      />
    </>
  )
}

function RelayPlan({ values, options, change }: PlanProps): ReactNode {
  const usual = values ? defaultAmplitude(values.outputLimits, values.output) : undefined
  const amplitude = options.step ?? usual
  return (
    <>
      <p>
        Ferrule holds the output in manual{nearOutput(values)}, then throws it up and down
        {amplitude !== undefined && (
          <>
            {' '}
            by <strong>±{formatChange(amplitude, OUTPUT_PERCENT)}</strong>
          </>
        )}
        , so that the measurement swings close to where it is. The noise sets the hysteresis, and a bias evens
        out heating and cooling. Quickest on a slow process.
      </p>
      <SizeField
        label="Swing each way (% of output)"
        counts={options.step}
        usual={usual}
        check={(step) => (step < 0 ? 'Give a number above 0.' : undefined)}
        onCommit={(step) => change({ step })}
      />
    </>
  )
}

function SetpointPlan({ loop, values, options, change }: PlanProps): ReactNode {
  const scale = asChange(loop.measurement)
  const usual = values ? defaultSetpointStep(loop, values) : undefined
  const step = options.setpointStep ?? usual
  return (
    <>
      <p>
        For a plant that cannot go to manual. The loop stays in automatic while Ferrule steps its setpoint
        {step !== undefined && (
          <>
            {' '}
            by <strong>{formatSignedChange(step, scale)}</strong>
            {options.setpointStep === undefined && ' (more, if the noise needs it)'}
          </>
        )}
        , and puts it back once the model is certain. The present gains must be stable.
      </p>
      <SizeField
        label={withUnit('Setpoint step', scale)}
        scale={scale}
        counts={options.setpointStep}
        usual={usual}
        onCommit={(setpointStep) => change({ setpointStep })}
      />
    </>
  )
}

function OnboardPlan({ loop, values, options, change }: PlanProps): ReactNode {
  const { autoTune, title } = lawOf(loop)
  if (!autoTune) return <p>Only a Twido and a Modicon M221 have an auto-tune that Ferrule can start.</p>
  const swing = values && planAutoTune(loop, values, options.step).swing
  return (
    <>
      <p>
        The {title} tunes itself in four phases, by {autoTune === 'steps' ? 'two steps' : 'a relay'}
        {swing && (
          <>
            {' '}
            <strong>{describeSwing(swing)}</strong> of output
          </>
        )}
        . Ferrule follows it, fits a model to the same data, and puts the mode and the old gains back. You
        then choose between its gains and Ferrule’s.
      </p>
      {autoTune === 'steps' && loop.addresses.atStep && (
        <SizeField
          label="Step upwards (% of output)"
          counts={options.step}
          usual={swing ? swing.max - swing.min : undefined}
          onCommit={(step) => change({ step })}
        />
      )}
    </>
  )
}

function nearOutput(values: LoopValues | null): string {
  return values ? ` near ${Math.round(toUnits(values.output, OUTPUT_PERCENT))} %` : ''
}

interface SizeFieldProps {
  label: string
  scale?: Scale
  counts?: number
  usual?: number
  check?(counts: number): string | undefined
  onCommit(counts?: number): void
}

function SizeField({
  label,
  scale = OUTPUT_PERCENT,
  counts,
  usual,
  check,
  onCommit,
}: SizeFieldProps): ReactNode {
  const checkTyped = (typed?: number): string | undefined => {
    if (typed === undefined) return undefined
    return toCounts(typed, scale) === 0 ? 'The step cannot be 0.' : check?.(toCounts(typed, scale))
  }
  return (
    <NumberField
      label={label}
      value={counts && toUnits(counts, scale)}
      placeholder={usual === undefined ? undefined : String(toUnits(usual, scale))}
      check={checkTyped}
      onCommit={(typed) => onCommit(typed && toCounts(typed, scale))}
    />
  )
}
