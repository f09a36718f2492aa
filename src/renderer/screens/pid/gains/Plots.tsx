import type { ModelState } from '@shared/api/state'
import { asChange, UNSCALED } from '@shared/format'
import type { Contender } from '@shared/pid/gains/compare'
import { type BodePlot, bodePlot, DELAY_RATIOS, stabilityBoundary } from '@shared/pid/gains/plots'
import type { Proposal } from '@shared/pid/gains/propose'
import { apparentDelay } from '@shared/pid/model'
import type { Curve } from '@shared/trend/curve'
import { type ReactNode, useState } from 'react'
import { Chart } from '../../../ui/chart/Chart'
import type { Pen } from '../../../ui/chart/scene'
import { Empty, Panel } from '../../../ui/Panel'
import { Segments } from '../../../ui/Segments'
import { formatSignedChange, withUnit } from '../units'
import { useChosen, useContenders } from './chosen'

interface PlotProps {
  model: ModelState
  proposal: Proposal
  chosen: Contender
  /** One pen for the chosen gains, over one for what they are to be compared with. */
  pensOf(curveOf: (contender: Contender) => Curve): Pen[]
}

const VIEWS = { responses: 'Responses', output: 'Output', bode: 'Bode', robustness: 'Robustness' }
const PLOTS = { responses: Responses, output: Output, bode: Bode, robustness: Robustness }

export function Plots({ model, proposal }: Pick<PlotProps, 'model' | 'proposal'>): ReactNode {
  const [view, setView] = useState<keyof typeof VIEWS>('responses')
  const chosen = useChosen()
  const rivalId = chosen?.id === 'ferrule' ? 'present' : 'ferrule'
  const rival = useContenders().find(({ id }) => id === rivalId)
  const pensOf: PlotProps['pensOf'] = (curveOf) =>
    [rival, chosen].flatMap((contender): Pen[] => {
      if (!contender) return []
      const { stable } = contender.prediction
      const look =
        contender === chosen ? ({ ink: 'measurement' } as const) : ({ ink: 'old', dashed: true } as const)
      const name = stable ? contender.name : `${contender.name} (unstable)`
      return [{ name, curve: curveOf(contender), mayOverflow: !stable, ...look }]
    })
  const Plot = PLOTS[view]
  return (
    <Panel
      title="Prediction"
      aside={<Segments label="Plot" options={VIEWS} value={view} onChange={setView} />}
      grow
    >
      {chosen ? (
        <div className="pair grow">
          <Plot {...{ model, proposal, chosen, pensOf }} />
        </div>
      ) : (
        <Empty text="The prediction returns once the three gains are valid." />
      )}
    </Panel>
  )
}

function Titled({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="titled-plot">
      <h3>{title}</h3>
      {children}
    </div>
  )
}

function Responses({ model, proposal, pensOf }: PlotProps): ReactNode {
  const { trial } = proposal.ground
  const load = formatSignedChange(trial.loadStep, model.outputScale)
  const common = { scale: asChange(model.pvScale), time: { min: 0, max: trial.seconds } }
  return (
    <>
      <Titled title={`Setpoint step of ${formatSignedChange(trial.setpointStep, model.pvScale)}`}>
        <Chart
          label="Predicted setpoint response"
          pens={pensOf(({ prediction }) => prediction.setpoint)}
          {...common}
        />
      </Titled>
      <Titled title={withUnit(`After a load of ${load} of output, the error`, model.pvScale)}>
        <Chart
          label="Predicted load response"
          pens={pensOf(({ prediction }) => prediction.load)}
          {...common}
        />
      </Titled>
    </>
  )
}

function Output({ model, proposal, pensOf }: PlotProps): ReactNode {
  const { trial, format } = proposal.ground
  const { pwmSeconds } = format.traits
  return (
    <>
      <Titled title={withUnit('Change of the output after the setpoint step', model.outputScale)}>
        <Chart
          label="Predicted output"
          pens={pensOf(({ prediction }) => prediction.output)}
          scale={asChange(model.outputScale)}
          time={{ min: 0, max: trial.seconds }}
        />
      </Titled>
      <p className="muted">
        {trial.output
          ? 'Every prediction starts from the loop’s working point, and stops at its output limits.'
          : 'With no live loop the output limits are not known, so the predictions have none.'}
        {pwmSeconds && ` The process is driven by pulses, every ${pwmSeconds} s.`}
      </p>
    </>
  )
}

function Bode({ proposal, chosen, pensOf }: PlotProps): ReactNode {
  const plots = new Map<Contender, BodePlot>()
  const plotOf = (contender: Contender): BodePlot => {
    const plot = plots.get(contender) ?? bodePlot(proposal.ground.model, contender.prediction.tuning)
    plots.set(contender, plot)
    return plot
  }
  const { range, sensitivity } = plotOf(chosen)
  const common = { time: range, across: 'decades', scale: UNSCALED } as const
  const drawnWhole = (pens: Pen[]): Pen[] => pens.map((pen) => ({ ...pen, mayOverflow: false }))
  return (
    <>
      <Titled title="Open loop’s gain (dB)">
        <Chart
          label="Open-loop gain"
          pens={[
            ...drawnWhole(pensOf((each) => plotOf(each).openLoop)),
            { name: 'Sensitivity', curve: sensitivity, ink: 'model' },
          ]}
          {...common}
        />
      </Titled>
      <Titled title="Open loop’s phase (°)">
        <Chart label="Open-loop phase" pens={drawnWhole(pensOf((each) => plotOf(each).phase))} {...common} />
      </Titled>
    </>
  )
}

function Robustness({ model, proposal, chosen, pensOf }: PlotProps): ReactNode {
  const { model: fitted } = proposal.ground
  const { slowest, strongest } = model.analysis.identification
  const [delay, gain] = [apparentDelay(slowest) / apparentDelay(fitted) || 1, strongest.gain / fitted.gain]
  const ceiling = 2 * Math.max(1, gain, Math.min(10, chosen.prediction.gainMargin ?? 1))
  const edges = pensOf(({ prediction }) => stabilityBoundary(fitted, prediction.tuning)).map(
    (pen): Pen => ({ ...pen, mayOverflow: true }),
  )
  const place: Pen = { name: 'Model', curve: [[1, 1]], ink: 'model' }
  const worst: Pen = { name: 'At worst', curve: [[Math.min(delay, DELAY_RATIOS.max), gain]], ink: 'setpoint' }
  return (
    <>
      <Titled title="Where it oscillates: the process’s gain (×) against its delay">
        <Chart
          label="Stability boundary"
          pens={[...edges, place, worst]}
          time={DELAY_RATIOS}
          across="multiples"
          range={{ min: 0, max: ceiling }}
          scale={UNSCALED}
        />
      </Titled>
      <p className="muted">
        The loop oscillates once the process lies above the line, as it may with another product, a fouled
        exchanger or a worn valve. “At worst” is the highest gain with the longest delay that the data admits.
        {chosen.prediction.gainMargin !== null &&
          ` At the present delay, the process’s gain may grow ${chosen.prediction.gainMargin.toFixed(1)} times.`}
      </p>
    </>
  )
}
