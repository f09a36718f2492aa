import type { Network } from '@shared/canopen/plan/network'
import type { ReactNode } from 'react'
import { SelectField } from '../../../ui/Field'
import { pickNode, usePickedNode } from './canopen-state'

export function NodeChoice({ network }: { network: Network }): ReactNode {
  const node = usePickedNode(network)
  return (
    <SelectField
      bare
      label="Node"
      value={String(node?.id)}
      options={network.nodes.map(({ id, name }) => [String(id), `Node ${id}: ${name}`])}
      onChange={(id) => pickNode(Number(id))}
    />
  )
}
