import { asChange, formatDuration, formatFigure, formatPercent, OUTPUT_PERCENT } from '@shared/format'
import { outputCurve, pvCurve } from '@shared/pid/analysis'
import { logOf } from '@shared/pid/kept-tuning'
import { plainFormat } from '@shared/pid/law/gain-format'
import { isSameWords, TERMS } from '@shared/pid/law/tuning'
import { apparentDelay, MODEL_NAMES } from '@shared/pid/model'
import { describeGains, shownGain } from '@shared/pid/settings/describe'
import { formatOf } from '@shared/pid/settings/scales'
import type { GainSet, KeptTuning, Measured, Side } from '@shared/project/tunings'
import { curveOf } from '@shared/trend/curve'
import { FolderOpen, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { act, useApp, useLiveValues } from '../../../app/api'
import { actArmed } from '../../../app/arming'
import { Button } from '../../../ui/Button'
import { ConfirmButton } from '../../../ui/ConfirmButton'
import { Chart } from '../../../ui/chart/Chart'
import type { Pen } from '../../../ui/chart/draw-pens'
import { Empty, Panel } from '../../../ui/Panel'
import { Table, type TableColumn } from '../../../ui/Table'
import { ResponseCharts } from '../ResponseCharts'
import { formatGain, formatSeconds, gainTitle } from '../units'
import { goToStep } from '../wizard-state'

type Row = GainSet & { side: Side }

const SIDE_NAMES = { before: 'Before', after: 'After' }

export function TuningDetails({ tuning }: { tuning: KeptTuning }): ReactNode {
  const scale = useApp((app) => app.workspace.loop.measurement)
  const isBusy = useApp((app) => app.job !== null)
  const { id, model, file, isSimulated } = tuning
  const log = logOf(tuning)
  const rows = (['before', 'after'] as const).flatMap((side): Row[] => {
    const set = tuning[side]
    return set ? [{ ...set, side }] : []
  })
  const open = async (): Promise<void> => {
    if (await act('tuning.open', id)) goToStep('model')
  }
  const tools = (
    <div className="row">
      <Button small Icon={FolderOpen} disabled={isBusy} onClick={open}>
        Work on from its data
      </Button>
      <Button small Icon={Trash2} disabled={isBusy} onClick={() => act('tuning.remove', id)}>
        Remove
      </Button>
    </div>
  )
  return (
    <div className="stack">
      <Panel title="Before and after" aside={tools} fixed>
        <GainSets tuning={tuning} rows={rows} />
        <p className="muted">
          {MODEL_NAMES[model.kind]}: gain {formatGain(model, scale, OUTPUT_PERCENT)}, lag{' '}
          {formatSeconds(model.tau)}, delay {formatSeconds(apparentDelay(model))}. Sampling period {tuning.ts}{' '}
          s.
          {file && ` From ${file}.`}
          {isSimulated && ' Measured on the simulator.'}
        </p>
      </Panel>
      <div className="pair grow">
        <Panel title="Its data">
          <ResponseCharts
            pv={pvCurve(log)}
            output={outputCurve(log)}
            pvScale={scale}
            outputScale={OUTPUT_PERCENT}
          />
        </Panel>
        <MeasuredSteps rows={rows} />
      </div>
    </div>
  )
}

function GainSets({ tuning, rows }: { tuning: KeptTuning; rows: Row[] }): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const values = useLiveValues()
  const isBusy = useApp((app) => app.job !== null)
  const format = (loop.law ?? 'twido') === tuning.law ? formatOf(loop) : plainFormat(tuning.law)
  const measuredColumn = (title: string, describe: (measured: Measured) => string): TableColumn<Row> => ({
    title,
    numeric: true,
    cell: ({ measured }) => (measured ? describe(measured) : '–'),
  })
  const putBack = ({ side, words, action, ms }: Row): ReactNode =>
    values && isSameWords(values, words) ? (
      <span className="muted">In force</span>
    ) : (
      <ConfirmButton
        small
        aria-label={`Put back the gains from ${side}`}
        disabled={!values || isBusy}
        question="Put these gains back?"
        effect={`${loop.name} will run in automatic with ${describeGains(format, words)}, and ${action} action.${ms === null ? ' They are unstable on this tuning’s model.' : ''}`}
        answer="Write them"
        isDangerous={ms === null}
        onConfirm={() => actArmed('change the gains', 'tuning.putBack', { id: tuning.id, side })}
      >
        Put back
      </ConfirmButton>
    )
  return (
    <div className="gain-sets">
      <Table
        label="Before and after"
        rows={rows}
        columns={[
          {
            title: 'Gains',
            cell: ({ side }) => (side === 'after' && !tuning.writtenAt ? 'Proposed' : SIDE_NAMES[side]),
          },
          ...TERMS.map((term) => ({
            title: gainTitle(format, term),
            numeric: true,
            cell: ({ words }: Row) => shownGain(format, term, words[term]),
          })),
          { title: 'Ms', numeric: true, cell: ({ ms }) => ms?.toFixed(2) ?? 'unstable' },
          measuredColumn('Overshoot', ({ overshoot }) => formatPercent(overshoot)),
          measuredColumn('Settled in', ({ settlingSeconds, times }) =>
            settlingSeconds === null
              ? `over ${formatDuration(Math.round(times.at(-1) ?? 0))}`
              : formatDuration(settlingSeconds),
          ),
          measuredColumn('IAE per step', ({ iaeSeconds }) => `${formatFigure(iaeSeconds)} s`),
          { title: ' ', numeric: true, cell: putBack },
        ]}
      />
    </div>
  )
}

function MeasuredSteps({ rows }: { rows: Row[] }): ReactNode {
  const scale = asChange(useApp((app) => app.workspace.loop.measurement))
  const pens = rows.flatMap(({ side, measured }): Pen[] => {
    const ink = side === 'after' ? 'measurement' : 'old'
    return measured ? [{ name: SIDE_NAMES[side], curve: curveOf(measured.times, measured.changes), ink }] : []
  })
  const seconds = Math.max(...rows.map(({ measured }) => measured?.times.at(-1) ?? 0))
  return (
    <Panel title="Measured setpoint steps">
      {pens.length > 0 ? (
        <Chart label="Measured before and after" pens={pens} time={{ min: 0, max: seconds }} scale={scale} />
      ) : (
        <Empty text="None was measured. On Apply, measure the present gains before writing, and check the new ones after." />
      )}
    </Panel>
  )
}
