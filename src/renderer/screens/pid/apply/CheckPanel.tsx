import type { CheckProgress } from '@shared/api/state'
import { asChange, formatPercent } from '@shared/format'
import type { ReactNode } from 'react'
import { useApp } from '../../../app/api'
import { Chart } from '../../../ui/chart/Chart'
import type { Pen } from '../../../ui/chart/scene'
import { Notice } from '../../../ui/Notice'
import { Empty, Panel } from '../../../ui/Panel'
import { formatSignedChange, withUnit } from '../units'

export function CheckPanel(): ReactNode {
  const check = useApp((app) => app.check)
  const scale = asChange(useApp((app) => app.workspace.loop.measurement))
  if (!check) return null
  const pens: Pen[] = [
    { name: withUnit('Measured change', scale), curve: check.measured, ink: 'measurement' },
    { name: 'Predicted', curve: check.predicted, ink: 'model', dashed: true },
  ]
  return (
    <Panel title={`Setpoint step of ${formatSignedChange(check.setpointStep, scale)}`} grow>
      {check.phase === 'settling' ? (
        <Empty text="Waiting for the loop to come to rest on its setpoint. The step follows by itself, and the setpoint is put back afterwards." />
      ) : (
        <Chart
          label="Measured and predicted response"
          pens={pens}
          time={{ min: 0, max: check.seconds }}
          scale={scale}
        />
      )}
      {check.outcome && <Outcome {...check.outcome} />}
    </Panel>
  )
}

function Outcome({
  matches,
  overshoot,
  predictedOvershoot,
}: NonNullable<CheckProgress['outcome']>): ReactNode {
  return (
    <Notice tone={matches ? 'ok' : 'warning'}>
      {matches
        ? 'The loop behaves as predicted.'
        : 'The loop differs from the prediction: test again, or choose gentler gains.'}{' '}
      Overshoot {formatPercent(overshoot)}, predicted {formatPercent(predictedOvershoot)}. The setpoint is
      back where it was.
    </Notice>
  )
}
