import type { ModelState, OnboardOutcome } from '@shared/api/state'
import { formatFigure } from '@shared/format'
import { significant } from '@shared/numbers'
import type { ParameterName } from '@shared/pid/fit/confidence'
import { MODEL_NAMES } from '@shared/pid/model'
import { describeGains } from '@shared/pid/settings/describe'
import { formatOf } from '@shared/pid/settings/scales'
import type { ReactNode } from 'react'
import { useApp } from '../../../app/api'
import { Notice, Warnings } from '../../../ui/Notice'
import { Panel } from '../../../ui/Panel'
import { Table } from '../../../ui/Table'
import { formatChange, formatGain, formatSeconds } from '../units'

const VERDICTS = {
  good: { tone: 'done', title: 'Good fit' },
  fair: { tone: 'warning', title: 'Fair fit' },
  poor: { tone: 'alarm', title: 'Poor fit' },
} as const

const PARAMETER_NAMES: Record<ParameterName, string> = {
  gain: 'Gain',
  tau: 'Lag',
  tau2: 'Second lag',
  damping: 'Damping',
  zero: 'Inverse lead',
  theta: 'Dead time',
}

export function ModelPanel({ source, analysis, pvScale, outputScale }: ModelState): ReactNode {
  const { model, favoured, verdict, noise, intervals, upsets } = analysis.identification
  const names = (Object.keys(PARAMETER_NAMES) as ParameterName[]).filter((name) => model[name] !== undefined)
  const fittedValue = (name: ParameterName): string => {
    if (name === 'gain') return formatGain(model, pvScale, outputScale)
    return (name === 'damping' ? formatFigure : formatSeconds)(model[name] ?? 0)
  }
  const intervalOf = (name: ParameterName): string => {
    const interval = intervals[name]
    const factor = name === 'gain' ? pvScale.perCount / outputScale.perCount : 1
    // An interval allows for noise, and not for a process that the model does not describe.
    if (upsets.some((upset) => upset !== 'saturation')) return 'in doubt'
    if (!interval) return 'not fixed'
    const ends = [interval.min * factor, interval.max * factor]
    const [low, high] = ends.map(formatFigure)
    return low === high ? ends.map((end) => significant(end, 4)).join(' to ') : `${low} to ${high}`
  }
  const reason =
    model.kind === favoured ? 'no richer model fits clearly better' : 'you chose it over the favoured one'
  return (
    <Panel title="Model">
      <Notice {...VERDICTS[verdict.quality]}>{verdict.summary}</Notice>
      {source.kind === 'test' && source.onboard && <Onboard outcome={source.onboard} />}
      <Warnings warnings={[...verdict.warnings, ...analysis.warnings]} />
      <p>
        <strong>{MODEL_NAMES[model.kind]}</strong> is used: {reason}.
      </p>
      <Table
        label="Parameters"
        rows={names}
        columns={[
          { title: '', cell: (name) => PARAMETER_NAMES[name] },
          { title: 'Fitted', numeric: true, cell: (name) => <strong>{fittedValue(name)}</strong> },
          {
            title: '95 % interval',
            numeric: true,
            cell: (name) => <span className="muted">{intervalOf(name)}</span>,
          },
        ]}
      />
      <p className="muted">
        The measurement {model.gain > 0 ? 'rises' : 'falls'} as the output rises. Its noise is ±
        {formatChange(noise, pvScale)}. The gains allow for the highest gain and the longest delay that the
        data admits.
      </p>
    </Panel>
  )
}

function Onboard({ outcome }: { outcome: OnboardOutcome }): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  return 'problem' in outcome ? (
    <Notice tone="warning" title={outcome.problem.title}>
      {outcome.problem.remedy} Ferrule fitted this model to its data all the same.
    </Notice>
  ) : (
    <Notice tone="info" title="The controller’s auto-tune finished">
      It found {describeGains(formatOf(loop), outcome.words)}. The old gains and the mode are back.
    </Notice>
  )
}
