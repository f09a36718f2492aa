import { Slider as Radix } from 'radix-ui'
import type { ReactNode } from 'react'

interface SliderProps {
  label: string
  min: number
  max: number
  step: number
  value: number
  onChange(value: number): void
}

export function Slider({ label, value, onChange, ...range }: SliderProps): ReactNode {
  return (
    <Radix.Root className="slider" {...range} value={[value]} onValueChange={([next]) => onChange(next)}>
      <Radix.Track className="slider-track" />
      <Radix.Thumb className="slider-thumb" aria-label={label} />
    </Radix.Root>
  )
}
