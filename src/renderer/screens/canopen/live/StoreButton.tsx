import type { Way } from '@shared/api/canopen-live'
import type { ReactNode } from 'react'
import { useApp } from '../../../app/api'
import { actArmed } from '../../../app/arming'
import { announce } from '../../../app/shell-state'
import { ConfirmButton } from '../../../ui/ConfirmButton'

export function StoreButton({ way, nodeId }: { way: Way; nodeId: number }): ReactNode {
  const isBusy = useApp((app) => app.job !== null)
  const store = async (): Promise<void> => {
    if (await actArmed(`store node ${nodeId}’s parameters`, 'canopen.store', { way, nodeId }))
      announce('Stored.', `Node ${nodeId} now starts with the parameters that it has.`)
  }
  return (
    <ConfirmButton
      small
      disabled={isBusy}
      question={`Store node ${nodeId}’s parameters?`}
      effect="The node keeps all its parameters as they are now, in place of those that it has stored, and starts with them after a reset or a power cut."
      answer="Store them"
      onConfirm={store}
    >
      Store parameters
    </ConfirmButton>
  )
}
