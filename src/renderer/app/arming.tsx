import type { Method } from '@shared/api/contract'
import type { ReactNode } from 'react'
import { Button } from '../ui/Button'
import { Dialog } from '../ui/Dialog'
import { type Arguments, act, isArmed, useApp } from './api'
import { useShell } from './shell-state'

/** A request that writes. On a read-only connection the user is asked to arm it first. */
export async function actArmed<M extends Method>(
  action: string,
  method: M,
  ...input: Arguments<M>
): Promise<boolean> {
  return (await requestArming(action)) && act(method, ...input)
}

/** Resolves with whether writing is armed, after asking if it was not. */
export async function requestArming(action: string): Promise<boolean> {
  if (isArmed(useApp.getState())) return true
  const agreed = await new Promise<boolean>((answer) =>
    useShell.setState({ armingQuestion: { action, answer } }),
  )
  useShell.setState({ armingQuestion: null })
  return agreed && act('link.arm', true)
}

export function ArmingDialog(): ReactNode {
  const question = useShell((shell) => shell.armingQuestion)
  const connection = useApp((app) => app.connection)
  const adapter = useApp((app) => app.canAdapter)
  if (!question || !(connection || adapter)) return null
  const subject = !connection
    ? 'The CAN adapter is'
    : adapter
      ? `${connection.name} and the CAN adapter are`
      : `${connection.name} is`
  const caution = [connection, adapter].every((each) => each?.isSimulated ?? true)
    ? 'This one is simulated, so nothing real moves.'
    : 'Make sure that the machine can move safely.'
  return (
    <Dialog
      title="Arm writing?"
      description={`${subject} read-only. To ${question.action}, Ferrule must write. ${caution}`}
      onCancel={() => question.answer(false)}
      onSubmit={() => question.answer(true)}
      submit={
        <Button type="submit" tone="primary">
          Arm and continue
        </Button>
      }
    />
  )
}
