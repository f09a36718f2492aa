import { formatDuration, formatFigure, formatPercent, type Scale } from '@shared/format'
import type { Prediction } from '@shared/pid/gains/predict'
import type { Proposal } from '@shared/pid/gains/propose'
import type { ReactNode } from 'react'
import { Table, type TableColumn } from '../../ui/Table'
import { formatChange, withUnit } from './units'

type Row = [name: string, describe: (prediction: Prediction) => string]

interface GainsTableProps {
  proposal: Proposal
  pvScale: Scale
  outputScale: Scale
}

export function GainsTable({
  proposal: { present, proposed },
  pvScale,
  outputScale,
}: GainsTableProps): ReactNode {
  const ifStable = ([name, describe]: Row): Row => [
    name,
    (prediction) => (prediction.stable ? describe(prediction) : '–'),
  ]
  const performance: Row[] = [
    ['Load: worst error', ({ loadPeak }) => formatChange(loadPeak, pvScale)],
    [
      withUnit('Load: total error', { ...pvScale, unit: pvScale.unit && `${pvScale.unit}·s` }),
      ({ loadIae }) => (loadIae === null ? 'stays off' : formatFigure(loadIae * pvScale.perCount)),
    ],
    ['Setpoint: overshoot', ({ overshoot }) => formatPercent(overshoot)],
    [
      'Setpoint: settles in',
      ({ settlingSeconds }) => (settlingSeconds === null ? 'never' : formatDuration(settlingSeconds)),
    ],
  ]
  const rows: Row[] = [
    ['Kp', ({ tuning }) => String(tuning.kp)],
    ['Ti', ({ tuning }) => `${tuning.ti} s`],
    ['Td', ({ tuning }) => `${tuning.td} s`],
    ['Action', ({ tuning }) => tuning.action],
    ['Sampling period', ({ tuning }) => `${tuning.ts} s`],
    ['Sensitivity peak, Ms', ({ stable, ms }) => (stable ? ms.toFixed(2) : 'unstable')],
    ...performance.map(ifStable),
    ['Output noise', ({ outputNoise }) => `±${formatChange(outputNoise, outputScale)}`],
  ]
  const columns: TableColumn<Row>[] = [{ title: '', cell: ([name]) => name }]
  if (present)
    columns.push({
      title: 'Old',
      numeric: true,
      cell: ([, describe]) => <span className="muted">{describe(present)}</span>,
    })
  columns.push({ title: 'New', numeric: true, cell: ([, describe]) => <strong>{describe(proposed)}</strong> })
  return <Table label="Old and new gains" columns={columns} rows={rows} />
}
