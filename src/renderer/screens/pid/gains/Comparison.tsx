import type { ModelState } from '@shared/api/state'
import { formatDuration, formatFigure, formatPercent } from '@shared/format'
import { type Contender, isFragile } from '@shared/pid/gains/compare'
import type { Prediction } from '@shared/pid/gains/predict'
import type { Proposal } from '@shared/pid/gains/propose'
import { TERMS } from '@shared/pid/law/tuning'
import { shownGain } from '@shared/pid/settings/describe'
import type { ReactNode } from 'react'
import { Flag } from '../../../ui/Flag'
import { Panel } from '../../../ui/Panel'
import { Table, type TableColumn } from '../../../ui/Table'
import { formatChange, gainTitle } from '../units'
import { useWizard } from '../wizard-state'
import { useContenders, useTypedContender } from './chosen'

/** A share of the output's range: more than Ferrule's own fastest gains may have. */
const WEARING_NOISE = 0.035

export function Comparison({ model, proposal }: { model: ModelState; proposal: Proposal }): ReactNode {
  const chosenId = useWizard((wizard) => wizard.chosenId)
  const contenders = useContenders()
  const typed = useTypedContender()
  const { pvScale, outputScale } = model
  const { format, trial } = proposal.ground
  const tooNoisy = trial.output ? WEARING_NOISE * (trial.output.max - trial.output.min) : Infinity
  const choose = ({ id }: Contender): void => useWizard.setState({ chosenId: id })

  const ifStable = (
    title: string,
    describe: (prediction: Prediction) => ReactNode,
  ): TableColumn<Contender> => ({
    title,
    numeric: true,
    cell: ({ prediction }) => (prediction.stable ? describe(prediction) : '–'),
  })
  const columns: TableColumn<Contender>[] = [
    {
      title: 'Gains',
      cell: (row) => (
        <label className="check">
          <input type="radio" name="gains" checked={row.id === chosenId} onChange={() => choose(row)} />
          {row.id === 'ferrule' ? <strong>{row.name}</strong> : row.name}
        </label>
      ),
    },
    ...TERMS.map((term) => ({
      title: gainTitle(format, term),
      numeric: true,
      cell: ({ words }: Contender) => shownGain(format, term, words[term]),
    })),
    ifStable('Load IAE', ({ loadIae }) =>
      loadIae === null ? 'stays off' : formatFigure(loadIae * pvScale.perCount),
    ),
    ifStable('Overshoot', ({ overshoot }) => formatPercent(overshoot)),
    ifStable('Settles in', ({ settlingSeconds }) =>
      settlingSeconds === null ? 'never' : formatDuration(settlingSeconds),
    ),
    { title: 'Ms', numeric: true, cell: ({ prediction }) => <Peak {...prediction} /> },
    ifStable('GM', ({ gainMargin }) => (gainMargin === null ? '∞' : `× ${gainMargin.toFixed(1)}`)),
    ifStable('PM', ({ phaseMargin }) => (phaseMargin === null ? '∞' : `${Math.round(phaseMargin)}°`)),
    ifStable('Noise', ({ outputNoise }) => (
      <Flag tone={outputNoise > tooNoisy ? 'warning' : undefined}>
        ±{formatChange(outputNoise, outputScale)}
      </Flag>
    )),
  ]
  const key = (
    <span className="muted fine">
      IAE: total error{pvScale.unit && ` in ${pvScale.unit}·s`}. GM, PM: gain and phase margins. Noise: of the
      output.
    </span>
  )
  return (
    <Panel title="Compared on the model" aside={key} fixed>
      <div className="comparison">
        <Table
          label="Comparison"
          columns={columns}
          rows={typed ? [...contenders, typed] : contenders}
          rowKey={({ id }) => id}
          rowClass={({ id }) => (id === chosenId ? 'selected' : undefined)}
          onSelect={choose}
        />
      </div>
    </Panel>
  )
}

function Peak({ stable, ms }: Prediction): ReactNode {
  if (!stable) return <Flag tone="alarm">unstable</Flag>
  return <Flag tone={isFragile(ms) ? 'warning' : undefined}>{ms.toFixed(2)}</Flag>
}
