import type { AppState } from '@shared/api/state'
import type { LogChoices } from '@shared/log/log-choices'
import type { ReactNode } from 'react'
import { act } from '../../../app/api'
import { TimeChoiceFields } from '../../../app/TimeChoiceFields'
import { mustBePositive, NumberField, SelectField } from '../../../ui/Field'

/** Shows what was guessed about a log, and lets the user correct it. */
export function LogChoicesForm({
  choices,
  reading: { columns, roles },
}: NonNullable<AppState['log']>): ReactNode {
  const columnOptions = columns.map(({ number, label }) => [String(number), label] as const)
  const choose = (changed: LogChoices): void => void act('log.choose', { ...choices, ...changed })

  const columnField = (role: 'time' | 'output' | 'pv', label: string): ReactNode => (
    <SelectField
      label={choices[role] === undefined && roles?.[role] ? `${label} (guessed)` : label}
      value={choices[role] ?? String(roles?.[role]?.number ?? '')}
      options={[['', role === 'time' && choices.periodSeconds ? 'none' : 'guess'], ...columnOptions]}
      onChange={(value) =>
        choose({ [role]: value || undefined, ...(role === 'time' && { periodSeconds: undefined }) })
      }
    />
  )
  const countsField = (key: 'outputCounts' | 'pvCounts', label: string, placeholder: string): ReactNode => (
    <NumberField
      label={label}
      value={choices[key]}
      placeholder={placeholder}
      check={mustBePositive}
      onCommit={(value) => choose({ [key]: value })}
    />
  )
  return (
    <>
      <div className="fields">
        {columnField('pv', 'Measurement')}
        {countsField('pvCounts', 'Measurement counts/unit', 'e.g. 10 for °C')}
        {columnField('output', 'Output')}
        {countsField('outputCounts', 'Output counts/unit', 'e.g. 100 for %')}
        {columnField('time', 'Time')}
        <TimeChoiceFields choices={choices} choose={choose} />
        <NumberField
          label="Output before the first row"
          value={choices.outputBefore}
          placeholder="as in the first row"
          onCommit={(outputBefore) => choose({ outputBefore })}
        />
      </div>
      {roles && <p className="muted">Time is read as {roles.timeReadAs}.</p>}
    </>
  )
}
