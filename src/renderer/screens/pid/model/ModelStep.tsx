import type { ModelState } from '@shared/api/state'
import { formatPercent } from '@shared/format'
import { chosenCurve } from '@shared/pid/analysis'
import type { FittedModel } from '@shared/pid/fit/fit-model'
import type { ModelKind } from '@shared/pid/model'
import { type ReactNode, useState } from 'react'
import { act, useApp } from '../../../app/api'
import type { Pen } from '../../../ui/chart/scene'
import { Panel } from '../../../ui/Panel'
import { Table } from '../../../ui/Table'
import { WithSmallTrend } from '../LiveTrend'
import { ResponseCharts } from '../ResponseCharts'
import { formatChange, formatGain, formatSeconds } from '../units'
import { FitChoicesForm } from './FitChoicesForm'
import { ModelPanel } from './ModelPanel'

const SHORT_NAMES: Record<ModelKind, string> = {
  fopdt: 'First order',
  sopdt: 'Second order',
  integrating: 'Integrating',
  underdamped: 'Underdamped',
  inverse: 'Inverse response',
}

export function ModelStep(): ReactNode {
  const state = useApp((app) => app.model)
  if (!state) return null
  const { analysis, pvScale, outputScale } = state
  const name = SHORT_NAMES[analysis.identification.model.kind]
  const model: Pen = { name, curve: chosenCurve(analysis), ink: 'model', dashed: true }
  return (
    <>
      <WithSmallTrend>
        <ModelPanel {...state} />
      </WithSmallTrend>
      <div className="stack">
        <Panel title="The model over the data" grow>
          <ResponseCharts
            {...{ pv: analysis.pv, output: analysis.output, pvScale, outputScale }}
            models={[model]}
            trimmable
          />
          <FitChoicesForm />
        </Panel>
        <Candidates {...state} />
      </div>
    </>
  )
}

function Candidates({ analysis, pvScale, outputScale }: ModelState): ReactNode {
  const { model, models, favoured } = analysis.identification
  const choices = useApp((app) => app.fitChoices)
  const [wanted, setWanted] = useState<ModelKind | null>(null)
  const choose = async ({ kind }: FittedModel): Promise<void> => {
    setWanted(kind)
    await act('model.refit', { ...choices, kind: kind === favoured ? undefined : kind })
    setWanted((latest) => (latest === kind ? null : latest))
  }
  const shown = wanted ?? model.kind
  const best = Math.min(...models.map(({ rmse }) => rmse))
  const nameOf = (fit: FittedModel): ReactNode => (
    <label className="check">
      <input type="radio" name="model" checked={fit.kind === shown} onChange={() => choose(fit)} />
      {SHORT_NAMES[fit.kind]}
      {fit.kind === favoured && <span className="muted">favoured</span>}
    </label>
  )
  return (
    <Panel title="The models that were tried" aside={wanted && <span className="muted">Fitting…</span>} fixed>
      <Table
        label="Models"
        rows={models}
        rowKey={({ kind }) => kind}
        rowClass={({ kind }) => (kind === shown ? 'selected' : undefined)}
        columns={[
          { title: 'Model', cell: nameOf },
          { title: 'Gain', numeric: true, cell: (fit) => formatGain(fit, pvScale, outputScale) },
          { title: 'Lag', numeric: true, cell: ({ tau }) => formatSeconds(tau) },
          { title: 'Dead time', numeric: true, cell: ({ theta }) => formatSeconds(theta) },
          { title: 'RMS error', numeric: true, cell: ({ rmse }) => formatChange(rmse, pvScale) },
          { title: 'Above the best', numeric: true, cell: ({ rmse }) => describeExcess(rmse, best) },
        ]}
      />
    </Panel>
  )
}

function describeExcess(rmse: number, best: number): string {
  if (rmse === best) return '–'
  return rmse > 10 * best ? 'over 10 times' : formatPercent(rmse / best - 1)
}
