import { type Scale, UNSCALED } from '@shared/format'
import { watchRowSchema } from '@shared/watch/watch-table'
import type { ReactNode } from 'react'
import { NumberField, TextField } from './Field'

/** The factor, offset and unit that turn a raw value into what is shown. Undefined is no scaling. */
export function ScaleFields({
  scale = UNSCALED,
  onChange,
}: {
  scale: Scale | undefined
  onChange(scale: Scale | undefined): void
}): ReactNode {
  const scaled = (changed: Partial<Scale>): Scale | undefined => {
    const { unit, perCount, offset } = { ...scale, ...changed }
    return unit === '' && perCount === 1 && offset === 0 ? undefined : { unit, perCount, offset }
  }
  const check = (changed: Partial<Scale>): string | undefined =>
    watchRowSchema.shape.scale.safeParse(scaled(changed)).error?.issues[0].message
  const number = (key: 'perCount' | 'offset', label: string): ReactNode => (
    <NumberField
      label={label}
      value={scale[key]}
      check={(typed = UNSCALED[key]) => check({ [key]: typed })}
      onCommit={(typed = UNSCALED[key]) => onChange(scaled({ [key]: typed }))}
    />
  )
  return (
    <div className="fields three">
      {number('perCount', 'Factor')}
      {number('offset', 'Offset')}
      <TextField
        label="Unit"
        value={scale.unit}
        check={(unit) => check({ unit })}
        onCommit={(unit) => onChange(scaled({ unit }))}
      />
    </div>
  )
}
