import type { BenchState } from '@shared/api/connection-state'
import type { Input } from '@shared/api/contract'
import { STATE_NAMES } from '@shared/il/run/states'
import type { BenchConditions } from '@shared/link/line-faults'
import { parseLink } from '@shared/link/link-spec'
import type { ReactNode } from 'react'
import { act, useApp } from '../../app/api'
import { BenchFrame } from '../../app/BenchFrame'
import { readBench } from '../../app/bench'
import { usePolled } from '../../app/use-polled'
import { Check } from '../../ui/Check'
import { NumberField, SelectField } from '../../ui/Field'
import { Switch } from '../../ui/Switch'

type Processor = NonNullable<BenchState['processor']>

const REFRESH_MS = 150
const CONDITIONS: Record<keyof BenchConditions, string> = {
  batteryLow: 'Battery low',
  moduleMissing: 'Module pulled',
  silentInStop: 'Silent in STOP',
}
const ACTIONS: Record<Input<'bench.operate'>, string> = {
  'power-cycle': 'Switch off and on (warm start)',
  'cold-start': 'The same with no battery (cold start)',
  initialise: 'Initialise (INI)',
  download: 'Download the program with the agent',
  'download-without-agent': 'Download it without the agent',
}

/** A person's hands on the simulated controller. */
export function BenchStrip({ showsInputs }: { showsInputs: boolean }): ReactNode {
  const link = useApp((app) => app.connection?.link)
  const processor = usePolled(readBench, REFRESH_MS)?.processor
  if (!processor || link === undefined) return null
  const { state, fault, conditions } = processor
  return (
    <BenchFrame below={showsInputs && <Inputs inputs={processor.inputs} />}>
      <Switch
        label="RUN switch"
        checked={state === 'RUN'}
        onChange={(running) => act('bench.switch', { unit: parseLink(link).unit, running })}
      />
      <span className="bench-state" title={fault ?? undefined}>
        {state === 'RUN' ? state : `${state}, ${STATE_NAMES[state]}`}
        {fault && `: ${fault}`}
      </span>
      {Object.entries(CONDITIONS).map(([key, label]) => (
        <Check
          key={key}
          label={label}
          checked={conditions[key as keyof BenchConditions]}
          onChange={(on) => act('bench.conditions', { [key]: on })}
        />
      ))}
      <SelectField
        bare
        label="Do at the bench"
        value=""
        options={[['', 'Power and downloads…'], ...Object.entries(ACTIONS)]}
        onChange={(action) => action && act('bench.operate', action as keyof typeof ACTIONS)}
      />
    </BenchFrame>
  )
}

function Inputs({ inputs }: Pick<Processor, 'inputs'>): ReactNode {
  const mustBeWord = (value: number | undefined): string | undefined =>
    Number.isInteger(value) && Math.abs(value ?? 0) <= 32767 ? undefined : 'Give a word.'
  return (
    <div className="row wrap bench-inputs">
      <span className="muted">Inputs</span>
      {inputs.map(({ name, isBit, value }) =>
        isBit ? (
          <button
            key={name}
            type="button"
            aria-label={`Switch ${name}`}
            aria-pressed={value === 1}
            onClick={() => act('bench.input', { address: name, value: 1 - value })}
          >
            {name.replace(/^%I(0\.)?/, '')}
          </button>
        ) : (
          <NumberField
            key={name}
            label={name}
            value={value}
            check={mustBeWord}
            onCommit={(typed = 0) => act('bench.input', { address: name, value: typed })}
          />
        ),
      )}
    </div>
  )
}
