import type { BusStatus } from '@shared/canopen/bring-up'
import { wordOfMaster } from '@shared/canopen/plan/followers'
import { misplacedValues } from '@shared/canopen/plan/layout'
import type { LinkedValue } from '@shared/canopen/plan/links'
import type { Network } from '@shared/canopen/plan/network'
import type { Problem } from '@shared/problem'

/** By address: why a %IWC or a %QWC does not hold what the plan calls it. */
export function misplacedAddresses(network: Network, names: readonly string[]): Map<string, Problem> {
  const misplaced = misplacedValues(network)
  return new Map(
    names
      .filter((name) => valueAt(network, misplaced, name))
      .map((name) => [
        name,
        {
          code: 'other-layout',
          title: `The plan has changed, and the controller may have another value at ${name}.`,
          remedy: 'Give the controller the plan, then say so in CANopen’s Live step. Or undo the change.',
        },
      ]),
  )
}

/** By address: inputs that the master keeps at their last value, as their node sends no PDO. */
export async function frozenAddresses(
  network: Network,
  names: readonly string[],
  readStatus: () => Promise<BusStatus>,
): Promise<Map<string, Problem>> {
  const inputs = network.values.filter(({ pdo }) => pdo.direction === 'tpdo')
  const senders = names.flatMap((name) => {
    const value = valueAt(network, inputs, name)
    return value ? { name, nodeId: value.nodeId } : []
  })
  // An agent with no CANopen part mirrors the words, and cannot tell of the nodes.
  const status = senders.length > 0 ? await readStatus().catch(() => undefined) : undefined
  const frozen = new Map<string, Problem>()
  for (const { name, nodeId } of senders) {
    const node = status?.nodes.find(({ id }) => id === nodeId)
    if (!node || node.state === 'operational') continue
    const remedy = 'The controller keeps its last value until the node is operational.'
    frozen.set(name, { code: 'node-down', title: `Node ${nodeId}: ${node.text}.`, remedy })
  }
  return frozen
}

function valueAt({ master }: Network, values: LinkedValue[], name: string): LinkedValue | undefined {
  const word = master && wordOfMaster(name, master.slot)
  return word ? values.find(({ address, words }) => address === word || words.includes(word)) : undefined
}
