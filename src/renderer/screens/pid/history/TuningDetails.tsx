import { asChange, OUTPUT_PERCENT } from '@shared/format'
import { outputCurve, pvCurve } from '@shared/pid/analysis'
import { logOf } from '@shared/pid/kept-tuning'
import { apparentDelay, MODEL_NAMES } from '@shared/pid/model'
import type { KeptTuning } from '@shared/project/tunings'
import { curveOf } from '@shared/trend/curve'
import { FolderOpen, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { act, useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { Chart } from '../../../ui/chart/Chart'
import type { Pen } from '../../../ui/chart/scene'
import { Flag } from '../../../ui/Flag'
import { Warnings } from '../../../ui/Notice'
import { Empty, Panel } from '../../../ui/Panel'
import { ResponseCharts } from '../ResponseCharts'
import { formatGain, formatSeconds } from '../units'
import { goToStep } from '../wizard-state'
import { GainSets, type Row, SIDE_NAMES } from './GainSets'

export function TuningDetails({ tuning }: { tuning: KeptTuning }): ReactNode {
  const scale = useApp((app) => app.workspace.loop.measurement)
  const isBusy = useApp((app) => app.job !== null)
  const { id, model, file, isSimulated, fit, warnings } = tuning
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
          <Flag tone={fit === 'poor' ? 'alarm' : undefined}>A {fit} fit.</Flag> {MODEL_NAMES[model.kind]}:
          gain {formatGain(model, scale, OUTPUT_PERCENT)}, lag {formatSeconds(model.tau)}, delay{' '}
          {formatSeconds(apparentDelay(model))}. Sampling period {tuning.ts} s.
          {file && ` From ${file}.`}
          {isSimulated && ' Measured on the simulator.'}
        </p>
        <Warnings warnings={warnings.slice(0, 1)} />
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
