import type { ReactNode } from 'react'

interface CheckProps {
  label: string
  checked: boolean
  disabled?: boolean
  onChange(checked: boolean): void
}

export function Check({ label, checked, disabled, onChange }: CheckProps): ReactNode {
  return (
    <label className={disabled ? 'check muted' : 'check'}>
      <input
        type="checkbox"
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      {label}
    </label>
  )
}
