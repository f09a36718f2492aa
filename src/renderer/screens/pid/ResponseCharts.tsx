import type { Scale } from '@shared/format'
import type { Curve } from '@shared/trend/curve'
import type { ReactNode } from 'react'
import { Chart } from '../../ui/chart/Chart'
import type { Pen } from '../../ui/chart/draw-pens'
import { withUnit } from './units'

interface ResponseChartsProps {
  pv: Curve
  output: Curve
  pvScale: Scale
  outputScale: Scale
  /** Drawn over the measurement. */
  models?: Pen[]
}

/** A recorded response: the measurement, with the output in a lane below. */
export function ResponseCharts({
  pv,
  output,
  pvScale,
  outputScale,
  models = [],
}: ResponseChartsProps): ReactNode {
  const time = { min: 0, max: pv[pv.length - 1][0] }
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
      />
      <Chart label="Recorded output" pens={[stepped]} time={time} scale={outputScale} minSpan={1} />
    </>
  )
}
