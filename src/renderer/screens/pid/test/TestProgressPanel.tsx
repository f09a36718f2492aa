import { formatDuration, OUTPUT_PERCENT } from '@shared/format'
import { METHOD_NAMES } from '@shared/pid/experiment/methods'
import { guardNote, PHASE_NAMES, phasesOf } from '@shared/pid/experiment/phases'
import { lawOf } from '@shared/pid/law/laws'
import { apparentDelay } from '@shared/pid/model'
import { Circle, CircleCheck, CircleDot } from 'lucide-react'
import type { ReactNode } from 'react'
import { useApp } from '../../../app/api'
import { Figures } from '../../../ui/Figures'
import { Panel } from '../../../ui/Panel'
import { Progress } from '../../../ui/Progress'
import { formatChange, formatGain, formatSeconds, formatSignedChange } from '../units'
import { usePlannedTest } from './planned-test'

export function TestProgressPanel(): ReactNode {
  const test = useApp((app) => app.test)
  const loop = useApp((app) => app.workspace.loop)
  const planned = usePlannedTest().options.method
  const scale = loop.measurement
  const method = test?.method ?? planned
  const phases = phasesOf(method, lawOf(loop))
  const current = test ? phases.indexOf(test.phase) : 0
  const model = test?.model

  return (
    <Panel
      title={METHOD_NAMES[method]}
      aside={<span className="muted">{formatDuration(Math.round(test?.elapsedSeconds ?? 0))}</span>}
    >
      <Progress label="Test progress" share={test?.progress ?? null} />
      <ol className="phases">
        {phases.map((phase, index) => {
          const Icon = [CircleCheck, CircleDot, Circle][Math.sign(index - current) + 1]
          return (
            <li key={phase} aria-current={index === current ? 'step' : undefined}>
              <Icon size={16} /> {PHASE_NAMES[phase]}
            </li>
          )
        })}
      </ol>
      {test?.isGuarded !== undefined && <p className="muted">{guardNote(method, test.isGuarded)}</p>}
      {test?.noise !== undefined && (
        <p className="muted">Measurement noise: ±{formatChange(test.noise, scale)}</p>
      )}
      {test?.relay && (
        <Figures
          figures={{
            Hysteresis: `±${formatChange(test.relay.hysteresis, scale)}`,
            Bias: formatSignedChange(test.relay.bias, OUTPUT_PERCENT),
            Switches: String(test.relay.switches),
          }}
        />
      )}
      {model && (
        <>
          <h3>The model so far</h3>
          <Figures
            figures={{
              Gain: formatGain(model, scale, OUTPUT_PERCENT),
              Lag: formatSeconds(model.tau),
              Delay: formatSeconds(apparentDelay(model)),
            }}
          />
          <p className="muted">These figures move until the data has fixed them.</p>
        </>
      )}
    </Panel>
  )
}
