import { bytesOf } from '@shared/canopen/data-types'
import { SIGNATURES, STORE } from '@shared/canopen/protocol/device'
import { FerruleError } from '@shared/problem'
import type { Changes } from './changes'
import { STORE_PATIENCE_MS } from './objects'
import { numberIfAny, type Transport } from './transport'

const SUB_INDEXES = { all: 1, communication: 2 }
const SAVES_ON_COMMAND = 1

/** `communication` leaves the device's other parameters unstored, where it can tell the two apart. */
export async function store(
  { transport, changes }: { transport: Transport; changes: Changes },
  nodeId: number,
  part: keyof typeof SUB_INDEXES,
): Promise<void> {
  transport.requireArmed()
  const abilityOf = (subIndex: number): Promise<number | undefined> =>
    numberIfAny(transport, { nodeId, index: STORE, subIndex }, 4)
  const isApart = part === 'communication' && ((await abilityOf(SUB_INDEXES[part])) ?? 0) & SAVES_ON_COMMAND
  if (!isApart && (await abilityOf(SUB_INDEXES.all)) === undefined) {
    throw new FerruleError(
      'cannot-store',
      `Node ${nodeId} has no object 1010h, so it cannot be told to store its parameters.`,
      'Have the master write them at every start, or see the device’s manual.',
    )
  }
  const { error } = await changes.write({
    nodeId,
    index: STORE,
    subIndex: isApart ? SUB_INDEXES.communication : SUB_INDEXES.all,
    value: bytesOf(SIGNATURES[STORE], 4),
    why: `Store ${isApart ? 'the communication' : 'all'} parameters`,
    show: () => 'save',
    isUnreadable: true,
    patienceMs: STORE_PATIENCE_MS,
  })
  if (error) throw error
}
