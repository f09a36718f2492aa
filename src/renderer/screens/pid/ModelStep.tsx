import type { ModelState } from '@shared/api/state'
import { formatPercent } from '@shared/format'
import type { FittedModel } from '@shared/pid/fit/fit-model'
import { MODEL_NAMES } from '@shared/pid/model'
import type { ReactNode } from 'react'
import { useApp } from '../../app/api'
import type { Pen } from '../../ui/chart/draw-pens'
import { Notice, Warnings } from '../../ui/Notice'
import { Panel } from '../../ui/Panel'
import { Table } from '../../ui/Table'
import { LiveTrend } from './LiveTrend'
import { ResponseCharts } from './ResponseCharts'
import { formatChange, formatGain, formatSeconds } from './units'

const VERDICTS = {
  good: { tone: 'done', title: 'Good fit' },
  fair: { tone: 'warning', title: 'Fair fit' },
  poor: { tone: 'alarm', title: 'Poor fit' },
} as const
const SHORT_NAMES = { fopdt: 'First order', sopdt: 'Second order' }

export function ModelStep(): ReactNode {
  const state = useApp((app) => app.model)
  const connected = useApp((app) => app.connection !== null)
  if (!state) return null
  const { analysis, pvScale, outputScale } = state
  const { model, models } = analysis.identification
  const pens = models.map(({ kind }, index): Pen => {
    const ink = kind === model.kind ? 'model' : 'old'
    return { name: SHORT_NAMES[kind], curve: analysis.fitted[index], ink, dashed: true }
  })
  return (
    <>
      <ModelPanel {...state} />
      <div className="stack">
        <Panel title="The models over the data" grow>
          <ResponseCharts
            {...{ pv: analysis.pv, output: analysis.output, pvScale, outputScale }}
            models={model.kind === 'fopdt' ? pens.reverse() : pens}
          />
        </Panel>
        {connected && <LiveTrend />}
      </div>
    </>
  )
}

function ModelPanel({ analysis, pvScale, outputScale }: ModelState): ReactNode {
  const { model, models, verdict, noise, gainUncertainty } = analysis.identification
  const rows: [string, (fit: FittedModel) => string][] = [
    ['Gain', ({ gain }) => formatGain(gain, pvScale, outputScale)],
    ['Lag', ({ tau }) => formatSeconds(tau)],
    ['Second lag', ({ tau2 }) => (tau2 === undefined ? '–' : formatSeconds(tau2))],
    ['Dead time', ({ theta }) => formatSeconds(theta)],
    ['RMS error', ({ rmse }) => formatChange(rmse, pvScale)],
  ]
  const modelColumns = models.map((fit) => ({
    title: SHORT_NAMES[fit.kind],
    numeric: true,
    cell: ([, describe]: (typeof rows)[number]) =>
      fit.kind === model.kind ? (
        <strong>{describe(fit)}</strong>
      ) : (
        <span className="muted">{describe(fit)}</span>
      ),
  }))
  const reason =
    model.kind === 'sopdt' ? 'the second lag clearly improves the fit' : 'a second lag adds nothing certain'
  return (
    <Panel title="Model">
      <Notice {...VERDICTS[verdict.quality]}>{verdict.summary}</Notice>
      <Table label="Models" rows={rows} columns={[{ title: '', cell: ([name]) => name }, ...modelColumns]} />
      <p>
        <strong>{MODEL_NAMES[model.kind]}</strong> is used: {reason}.
      </p>
      <p className="muted">
        The measurement {model.gain > 0 ? 'rises' : 'falls'} as the output rises. Its noise is ±
        {formatChange(noise, pvScale)}
        {gainUncertainty < 1 &&
          `, and the gain is known to ±${formatPercent(Math.max(0.01, gainUncertainty))}`}
        .
      </p>
      <Warnings warnings={[...verdict.warnings, ...analysis.warnings]} />
    </Panel>
  )
}
