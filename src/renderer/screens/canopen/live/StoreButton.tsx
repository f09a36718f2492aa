import type { Way } from '@shared/api/canopen-live'
import type { PlannedNode } from '@shared/canopen/plan/network'
import { STORE } from '@shared/canopen/protocol/device'
import type { ReactNode } from 'react'
import { useApp } from '../../../app/api'
import { actArmed } from '../../../app/arming'
import { announce } from '../../../app/shell-state'
import { ConfirmButton } from '../../../ui/ConfirmButton'

interface StoreButtonProps {
  way: Way
  nodeId: number
  /** Without it, only the node can tell whether it stores. */
  planned: PlannedNode | undefined
}

export function canStore({ dictionary }: PlannedNode): boolean {
  return dictionary.find(STORE, 1) !== undefined
}

export function StoreButton({ way, nodeId, planned }: StoreButtonProps): ReactNode {
  const isBusy = useApp((app) => app.job !== null)
  const isLacking = planned !== undefined && !canStore(planned)
  const store = async (): Promise<void> => {
    if (await actArmed(`store node ${nodeId}’s parameters`, 'canopen.store', { way, nodeId }))
      announce('Stored.', `Node ${nodeId} now starts with the parameters that it has.`)
  }
  return (
    <ConfirmButton
      small
      disabled={isBusy || isLacking}
      title={isLacking ? 'Its file has no object 1010, so it cannot be told to store.' : undefined}
      question={`Store node ${nodeId}’s parameters?`}
      effect="The node keeps all its parameters as they are now, in place of those that it has stored, and starts with them after a reset or a power cut."
      answer="Store them"
      onConfirm={store}
    >
      Store parameters
    </ConfirmButton>
  )
}
