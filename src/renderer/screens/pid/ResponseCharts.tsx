import type { Scale } from '@shared/format'
import { type Range, significant } from '@shared/numbers'
import type { Curve } from '@shared/trend/curve'
import type { ReactNode } from 'react'
import { act, useApp } from '../../app/api'
import { Chart } from '../../ui/chart/Chart'
import type { Pen } from '../../ui/chart/scene'
import { withUnit } from './units'

interface ResponseChartsProps {
  pv: Curve
  output: Curve
  pvScale: Scale
  outputScale: Scale
  /** Drawn over the measurement. */
  models?: Pen[]
  /** Shows the stretch that is fitted, and lets a drag choose another. */
  trimmable?: boolean
}

/** A recorded response: the measurement, with the output in a lane below. */
export function ResponseCharts({
  pv,
  output,
  pvScale,
  outputScale,
  models = [],
  trimmable = false,
}: ResponseChartsProps): ReactNode {
  const time = { min: 0, max: pv[pv.length - 1][0] }
  const choices = useApp((app) => app.fitChoices)
  const stretch = { min: choices.fromSeconds ?? time.min, max: choices.toSeconds ?? time.max }
  const trim = ({ min, max }: Range): void =>
    void act('model.refit', {
      ...choices,
      fromSeconds: min > time.min ? significant(min, 4) : undefined,
      toSeconds: max < time.max ? significant(max, 4) : undefined,
    })
  const trimming = trimmable ? { stretch, onStretch: trim } : {}
  const measured: Pen = { name: withUnit('Measurement', pvScale), curve: pv, ink: 'measurement' }
  const stepped: Pen = { name: withUnit('Output', outputScale), curve: output, ink: 'output', stepped: true }
  return (
    <>
      <Chart
        label="Recorded measurement"
        pens={[measured, ...models]}
        time={time}
        scale={pvScale}
        timeLabels={false}
        weight={2.4}
        {...trimming}
      />
      <Chart
        label="Recorded output"
        pens={[stepped]}
        time={time}
        scale={outputScale}
        minSpan={1}
        {...trimming}
      />
    </>
  )
}
