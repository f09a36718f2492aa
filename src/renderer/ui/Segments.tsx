import { ToggleGroup } from 'radix-ui'
import type { ReactNode } from 'react'

interface SegmentsProps<Key extends string> {
  label: string
  options: Record<Key, string>
  value: Key
  disabled?: boolean
  onChange(value: NoInfer<Key>): void
}

/** One choice of a few, all in view. */
export function Segments<Key extends string>({
  label,
  options,
  value,
  disabled,
  onChange,
}: SegmentsProps<Key>): ReactNode {
  return (
    <ToggleGroup.Root
      type="single"
      className="segments"
      aria-label={label}
      value={value}
      disabled={disabled}
      onValueChange={(key) => key && onChange(key as Key)}
    >
      {Object.entries<string>(options).map(([key, text]) => (
        <ToggleGroup.Item key={key} value={key}>
          {text}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  )
}
