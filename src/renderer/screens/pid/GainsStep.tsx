import type { ModelState } from '@shared/api/state'
import { asChange, type Scale } from '@shared/format'
import { describeKick, MS_RANGE, type Proposal } from '@shared/pid/gains/propose'
import { type ReactNode, useEffect, useState } from 'react'
import { act, useApp } from '../../app/api'
import { Chart } from '../../ui/chart/Chart'
import type { Pen } from '../../ui/chart/draw-pens'
import { Notice, Warnings } from '../../ui/Notice'
import { Panel } from '../../ui/Panel'
import { Slider } from '../../ui/Slider'
import { Switch } from '../../ui/Switch'
import { GainsTable } from './GainsTable'
import { LiveTrend } from './LiveTrend'
import { formatChange, formatSignedChange, withUnit } from './units'

/** Lets a drag of the slider come to rest before the optimiser starts. */
const SETTLE_MS = 150

export function GainsStep(): ReactNode {
  const model = useApp((app) => app.model)
  const proposal = useApp((app) => app.proposal)
  const connected = useApp((app) => app.connection !== null)
  if (!model) return null
  return (
    <>
      <GainsPanel model={model} proposal={proposal} />
      <div className="stack">
        {proposal && <Predictions model={model} proposal={proposal} />}
        {connected && <LiveTrend />}
      </div>
    </>
  )
}

function GainsPanel({ model, proposal }: { model: ModelState; proposal: Proposal | null }): ReactNode {
  const [ms, setMs] = useState<number>(proposal?.targetMs ?? MS_RANGE.usual)
  const [derivative, setDerivative] = useState(proposal?.derivative ?? true)
  const livePeriod = useApp(({ sample }) => (sample?.quality === 'good' ? sample.values.tsSeconds : null))
  const fitsLoop =
    livePeriod === null || (proposal?.present !== null && proposal?.proposed.tuning.ts === livePeriod)
  const upToDate = proposal?.targetMs === ms && proposal.derivative === derivative

  useEffect(() => {
    if (upToDate && fitsLoop) return undefined
    const timer = setTimeout(() => act('gains.propose', { ms, derivative }), SETTLE_MS)
    return () => clearTimeout(timer)
  }, [ms, derivative, upToDate, fitsLoop])

  const { verdict } = model.analysis.identification
  const derivativeSwitch = (
    <span className="row">
      Derivative <Switch label="Use derivative action" checked={derivative} onChange={setDerivative} />
    </span>
  )
  return (
    <Panel title="Gains" aside={derivativeSwitch}>
      <div>
        <Slider
          label="Gentle to fast"
          min={MS_RANGE.min}
          max={MS_RANGE.max}
          step={0.05}
          value={ms}
          onChange={setMs}
        />
        <div className="slider-ends">
          <span>Gentle</span>
          <span>{ms === MS_RANGE.usual ? `Recommended: Ms ${ms}` : `Ms ${ms}`}</span>
          <span>Fast</span>
        </div>
      </div>
      {verdict.quality === 'poor' && (
        <Notice tone="alarm" title={verdict.summary}>
          These gains cannot be trusted.
        </Notice>
      )}
      {proposal && (
        <div className={upToDate ? undefined : 'recalculating'} aria-busy={!upToDate}>
          <GainsTable proposal={proposal} pvScale={model.pvScale} outputScale={model.outputScale} />
        </div>
      )}
      {proposal?.noiseLimited && <p className="muted">Held back so that noise does not wear the actuator.</p>}
      {proposal?.smoothStep != null && (
        <Notice tone="info">{describeKick(formatChange(proposal.smoothStep, model.pvScale))}</Notice>
      )}
      <Warnings warnings={proposal?.warnings ?? []} />
    </Panel>
  )
}

function Predictions({ model, proposal }: { model: ModelState; proposal: Proposal }): ReactNode {
  const { trial, proposed, present } = proposal
  const scale: Scale = asChange(model.pvScale)
  const time = { min: 0, max: trial.seconds }
  const pensFor = (response: 'setpoint' | 'load'): Pen[] => {
    const fresh: Pen = { name: 'New gains', curve: proposed[response], ink: 'measurement' }
    if (!present) return [fresh]
    const name = present.stable ? 'Old gains' : 'Old gains (unstable)'
    return [{ name, curve: present[response], ink: 'old', dashed: true, mayOverflow: !present.stable }, fresh]
  }
  const note = <span className="muted">{withUnit('predicted change', scale)}</span>
  return (
    <div className="pair grow">
      <Panel title={`Setpoint step of ${formatSignedChange(trial.setpointStep, scale)}`} aside={note}>
        <Chart label="Predicted setpoint response" pens={pensFor('setpoint')} time={time} scale={scale} />
      </Panel>
      <Panel title={`Load step of ${formatSignedChange(trial.loadStep, model.outputScale)}`} aside={note}>
        <Chart label="Predicted load response" pens={pensFor('load')} time={time} scale={scale} />
      </Panel>
    </div>
  )
}
