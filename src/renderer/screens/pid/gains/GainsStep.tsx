import type { ModelState } from '@shared/api/state'
import { formatPercent } from '@shared/format'
import {
  describeKick,
  MS_RANGE,
  type Preference,
  type Proposal,
  USUAL_PREFERENCE,
} from '@shared/pid/gains/propose'
import { formatOf } from '@shared/pid/settings/scales'
import { type ReactNode, useEffect, useState } from 'react'
import { act, useApp } from '../../../app/api'
import { Notice, Warnings } from '../../../ui/Notice'
import { Empty, Panel } from '../../../ui/Panel'
import { Segments } from '../../../ui/Segments'
import { Slider } from '../../../ui/Slider'
import { WithSmallTrend } from '../LiveTrend'
import { formatChange } from '../units'
import { useWizard } from '../wizard-state'
import { Comparison } from './Comparison'
import { GainFields } from './GainFields'
import { Plots } from './Plots'

/** Lets a drag of the slider come to rest before the optimiser starts. */
const SETTLE_MS = 150

export function GainsStep(): ReactNode {
  const model = useApp((app) => app.model)
  const proposal = useApp((app) => app.proposal)
  const [wanted, setWanted] = useState<Preference | null>(null)
  const preference = wanted ?? proposal?.preference ?? USUAL_PREFERENCE
  const upToDate = useProposalFor(preference)
  const prefer = (changed: Partial<Preference>): void => {
    setWanted({ ...preference, ...changed })
    useWizard.setState({ chosenId: 'ferrule' })
  }
  if (!model) return null
  const { verdict } = model.analysis.identification
  return (
    <>
      <WithSmallTrend>
        <Panel title="Gains">
          <PreferenceForm {...preference} onChange={prefer} />
          {verdict.quality === 'poor' && (
            <Notice tone="alarm" title={verdict.summary}>
              These gains cannot be trusted.
            </Notice>
          )}
          {proposal && <GainFields format={proposal.ground.format} />}
          {proposal && <Advice model={model} proposal={proposal} />}
        </Panel>
      </WithSmallTrend>
      {proposal ? (
        <div className={upToDate ? 'stack' : 'stack recalculating'} aria-busy={!upToDate}>
          <Comparison model={model} proposal={proposal} />
          <Plots model={model} proposal={proposal} />
        </div>
      ) : (
        <Panel title="Compared on the model">
          <Empty text="No gains yet for this model." />
        </Panel>
      )}
    </>
  )
}

/** Asks again whenever the preference, the loop's law or its period is not the proposal's. */
function useProposalFor({ ms, structure, goal }: Preference): boolean {
  const proposal = useApp((app) => app.proposal)
  const loopKey = useApp(({ sample, workspace: { loop } }) => {
    const values = sample?.quality === 'good' ? sample.values : undefined
    return JSON.stringify([formatOf(loop, values?.raw ?? loop.constants), values?.tsSeconds])
  })
  const isLive = useApp(({ sample }) => sample?.quality === 'good')
  const { ground, preference, contenders } = proposal ?? {}
  const fitsLoop =
    loopKey === JSON.stringify([ground?.format, isLive ? ground?.ts : undefined]) &&
    (!isLive || contenders?.[0].id === 'present')
  const upToDate = preference?.ms === ms && preference.structure === structure && preference.goal === goal

  useEffect(() => {
    if (upToDate && fitsLoop) return undefined
    const timer = setTimeout(() => act('gains.propose', { ms, structure, goal }), SETTLE_MS)
    return () => clearTimeout(timer)
  }, [ms, structure, goal, upToDate, fitsLoop])
  return upToDate
}

function PreferenceForm({
  ms,
  structure,
  goal,
  onChange,
}: Preference & { onChange(changed: Partial<Preference>): void }): ReactNode {
  return (
    <>
      <Segments
        label="Goal"
        options={{ load: 'Reject loads', setpoint: 'Follow, no overshoot' }}
        value={goal}
        onChange={(next) => onChange({ goal: next })}
      />
      <Segments
        label="Terms"
        options={{ P: 'P', PI: 'PI', PID: 'PID' }}
        value={structure}
        onChange={(next) => onChange({ structure: next })}
      />
      <div>
        <Slider
          label="Gentle to fast"
          min={MS_RANGE.min}
          max={MS_RANGE.max}
          step={0.05}
          value={ms}
          onChange={(next) => onChange({ ms: next })}
        />
        <div className="slider-ends">
          <span>Gentle</span>
          <span>{ms === MS_RANGE.usual ? `Recommended: Ms ${ms}` : `Ms ${ms}`}</span>
          <span>Fast</span>
        </div>
      </div>
    </>
  )
}

function Advice({ model, proposal }: { model: ModelState; proposal: Proposal }): ReactNode {
  const advice = useApp((app) => app.periodAdvice)
  const isOwn = useWizard((wizard) => wizard.chosenId === 'ferrule')
  const { ts, action } = proposal.proposed.tuning
  const isLive = proposal.contenders[0].id === 'present'
  const better = advice && advice.seconds !== ts ? advice : null
  return (
    <>
      {isOwn && <Warnings warnings={proposal.warnings} />}
      <p className="muted">
        With {action} action, at {isLive ? 'the loop’s' : 'a recommended'} sampling period of {ts}&nbsp;s
        {advice && !better && ', which suits it'}.
        {isOwn && proposal.noiseLimited && ' Held back so that noise does not wear the actuator.'}
      </p>
      {better && (
        <p>
          <b>Sample every {better.seconds}&nbsp;s</b> for {formatPercent(1 - better.iaeShare)} less error:
          change it in the program, then in Settings.
        </p>
      )}
      {isOwn && proposal.smoothStep !== null && (
        <Notice tone="info">{describeKick(formatChange(proposal.smoothStep, model.pvScale))}</Notice>
      )}
    </>
  )
}
