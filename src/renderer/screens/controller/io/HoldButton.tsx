import { type KeyboardEvent, type ReactNode, useEffect, useState } from 'react'
import { useApp } from '../../../app/api'
import { requestArming } from '../../../app/arming'
import { useHeldOutput } from '../../../app/use-held-output'
import { Button } from '../../../ui/Button'

/** Holds an output on, or at so many counts, while the pointer, Space or Enter is down. */
export function HoldButton({
  address,
  counts,
  isOn,
  disabled,
}: {
  address: string
  counts?: number
  isOn: boolean
  disabled: boolean
}): ReactNode {
  const [isDown, setDown] = useState(false)
  const release = (): void => setDown(false)
  // The press that arms writing does not also move the machine.
  const press = (): void => {
    if (useApp.getState().connection?.armed) setDown(true)
    else void requestArming('hold an output on')
  }

  useHeldOutput(address, isDown ? (counts ?? true) : undefined, release)
  useEffect(() => {
    const letGo = (): void => setDown(false)
    window.addEventListener('blur', letGo)
    return () => window.removeEventListener('blur', letGo)
  }, [])

  const handleKey = ({ key, repeat }: KeyboardEvent): void => {
    if (key === 'Escape') release()
    else if ((key === ' ' || key === 'Enter') && !repeat) press()
  }
  return (
    <Button
      small
      tone={isDown ? 'danger' : 'plain'}
      aria-label={`Hold ${address} on`}
      aria-pressed={isDown}
      disabled={(disabled || isOn) && !isDown}
      onPointerDown={({ button }) => button === 0 && press()}
      onPointerUp={release}
      onPointerLeave={release}
      onPointerCancel={release}
      onKeyDown={handleKey}
      onKeyUp={release}
      onBlur={release}
    >
      {isDown ? 'Held on' : isOn ? 'Already on' : 'Hold on'}
    </Button>
  )
}
