import type { TimeChoices } from '@shared/log/log-choices'
import { TIME_UNIT_KEYS, TIME_UNITS } from '@shared/log/time-axis'
import type { ReactNode } from 'react'
import { mustBePositive, NumberField, SelectField } from '../ui/Field'

const AUTOMATIC = ['', 'automatic'] as const

/** What a log may leave open about its times and numbers. They go in a grid of fields. */
export function TimeChoiceFields({
  choices,
  choose,
}: {
  choices: TimeChoices
  choose(changed: TimeChoices): void
}): ReactNode {
  return (
    <>
      <SelectField
        label="Time unit"
        value={choices.timeUnit ?? ''}
        options={[AUTOMATIC, ...TIME_UNIT_KEYS.map((unit) => [unit, TIME_UNITS[unit].name] as const)]}
        onChange={(value) => choose({ timeUnit: TIME_UNIT_KEYS.find((unit) => unit === value) })}
      />
      <NumberField
        label="Or seconds between rows"
        value={choices.periodSeconds}
        check={mustBePositive}
        onCommit={(periodSeconds) => choose({ periodSeconds, time: undefined })}
      />
      <SelectField
        label="Decimal mark"
        value={choices.decimalMark ?? ''}
        options={[AUTOMATIC, ['.', 'point'], [',', 'comma']]}
        onChange={(value) => choose({ decimalMark: value === '.' || value === ',' ? value : undefined })}
      />
    </>
  )
}
