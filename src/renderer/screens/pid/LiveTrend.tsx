import type { AppState } from '@shared/api/state'
import { formatDuration, OUTPUT_PERCENT } from '@shared/format'
import type { Curve } from '@shared/trend/curve'
import { type ReactNode, useCallback } from 'react'
import { call, useApp } from '../../app/api'
import { usePolled } from '../../app/use-polled'
import { Chart } from '../../ui/chart/Chart'
import type { Pen } from '../../ui/chart/scene'
import { SelectField } from '../../ui/Field'
import { Panel } from '../../ui/Panel'
import { NotConnected } from '../connect/NotConnected'
import { useLoopRows } from '../trends/known-rows'
import { ToTrends } from '../trends/ToTrends'
import { useWizard } from './wizard-state'

const REFRESH_MS = { large: 200, small: 500 }
const WIDTHS_SECONDS = [30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 14_400, 28_800]
/** With no test to frame, the trend shows this many of the PID's periods. */
const USUAL_PERIODS = 1200

export function LiveTrend(): ReactNode {
  const connected = useApp((app) => app.connection !== null)
  const chosenSeconds = useWizard((wizard) => wizard.trendSeconds)
  const rows = useLoopRows()
  const tools = (
    <div className="row">
      <ToTrends rows={rows} />
      <div className="trend-width">
        <SelectField
          bare
          label="Trend width"
          value={String(chosenSeconds ?? '')}
          options={[
            ['', 'Auto width'],
            ...WIDTHS_SECONDS.map((seconds) => [String(seconds), formatDuration(seconds)] as const),
          ]}
          onChange={(value) => useWizard.setState({ trendSeconds: value === '' ? null : Number(value) })}
        />
      </div>
    </div>
  )
  return (
    <Panel title="Live trend" aside={connected && tools} grow>
      {connected ? (
        <Lanes chosenSeconds={chosenSeconds} />
      ) : (
        <NotConnected text="Setpoint, measurement and output appear here once a controller is connected." />
      )}
    </Panel>
  )
}

/** Under a step's controls, so that the running machine is never out of sight. */
export function WithSmallTrend({ children }: { children: ReactNode }): ReactNode {
  const connected = useApp((app) => app.connection !== null)
  const chosenSeconds = useWizard((wizard) => wizard.trendSeconds)
  return (
    <div className="stack with-small-trend">
      {children}
      {connected && (
        <section className="panel small-trend" aria-label="Live trend">
          <Lanes chosenSeconds={chosenSeconds} isSmall />
        </section>
      )}
    </div>
  )
}

function Lanes({
  chosenSeconds,
  isSmall = false,
}: {
  chosenSeconds: number | null
  isSmall?: boolean
}): ReactNode {
  const scale = useApp((app) => app.workspace.loop.measurement)
  const fitted = useApp((app) => app.test?.fitted)
  const seconds = useApp((app) => chosenSeconds ?? naturalWidth(app))
  const trend = usePolled(
    useCallback(() => call('trend.last', seconds), [seconds]),
    REFRESH_MS[isSmall ? 'small' : 'large'],
  )

  const now = trend?.pv.at(-1)?.[0] ?? 0
  const ago = (curve: Curve = []): Curve => curve.map(([time, value]) => [time - now, value])
  const pens: Pen[] = [
    { name: isSmall ? 'Live' : 'Measurement', curve: ago(trend?.pv), ink: 'measurement' },
    { name: 'Setpoint', curve: ago(trend?.setpoint), ink: 'setpoint', dashed: true, stepped: true },
  ]
  if (fitted) pens.push({ name: 'Model so far', curve: ago(fitted), ink: 'model' })
  const output: Pen = { name: 'Output', curve: ago(trend?.output), ink: 'output', stepped: true }
  const time = { min: -seconds, max: 0 }
  return (
    <>
      <Chart
        live
        label="Measurement and setpoint"
        pens={pens}
        time={time}
        scale={scale}
        minSpan={30}
        timeLabels={isSmall}
        weight={1.5}
      />
      {!isSmall && (
        <Chart live label="Output" pens={[output]} time={time} scale={OUTPUT_PERCENT} minSpan={500} />
      )}
    </>
  )
}

function naturalWidth({ test, sample, connection, workspace: { loop } }: AppState): number {
  const configured = typeof loop.samplingPeriod === 'number' ? loop.samplingPeriod : 1
  const period = sample?.quality === 'good' ? sample.values.tsSeconds : configured
  const history = sample && connection ? sample.seconds - connection.sinceSeconds : 0
  const wanted = test ? 1.05 * test.elapsedSeconds : Math.min(history, USUAL_PERIODS * period)
  return WIDTHS_SECONDS.find((seconds) => seconds >= wanted) ?? WIDTHS_SECONDS[WIDTHS_SECONDS.length - 1]
}
