import { writeDcf } from '../eds/write-dcf'
import type { Network, PlannedNode } from './network'
import type { StoredDescription } from './settings'
import { supervisionWrites } from './start-up'

export function dcfName({ id, name }: PlannedNode): string {
  const plain = name.replace(/[^\w]+/g, '-').replace(/^-|-$/g, '')
  return `${['node', id, plain].filter(Boolean).join('-')}.dcf`
}

/** One node as it is planned, for any tool that configures CANopen. */
export function dcfOf(
  network: Network,
  node: PlannedNode,
  stored: StoredDescription,
  networkName: string,
): string {
  return writeDcf(stored.text, node.description, {
    fileName: dcfName(node),
    nodeId: node.id,
    nodeName: node.name,
    networkName,
    bitRateKbit: network.bitRateKbit,
    modules: node.settings.modules,
    pdos: node.pdos,
    values: supervisionWrites(node, network.lifeTimeMs),
  })
}
