import type { ReactNode } from 'react'
import { Check } from '../../ui/Check'

interface ParameterBitsProps {
  label: string
  count: number
  value: number
  onChange(value: number): void
}

export function ParameterBits({ label, count, value, onChange }: ParameterBitsProps): ReactNode {
  return (
    <fieldset className="asi-bits row" aria-label={label}>
      {Array.from({ length: count }, (_, bit) => (
        <Check
          key={bit}
          label={`P${bit}`}
          checked={((value >> bit) & 1) === 1}
          onChange={() => onChange(value ^ (1 << bit))}
        />
      ))}
      <span className="muted">= {value}</span>
    </fieldset>
  )
}
