import type { LiveValue } from '../canopen/bring-up'
import { keyOf } from '../canopen/dictionary'
import type { WatchedObject } from '../canopen/watched-object'

export const NO_ADAPTER = { note: 'No adapter', reason: 'Connect a CAN adapter, in CANopen’s Bring up step.' }
export const NOT_MAPPED = { note: 'Not mapped', reason: 'No planned PDO of this node carries the object.' }

/** An object may be in several PDOs. A live one wins. */
export function findHeard(values: readonly LiveValue[], object: WatchedObject): LiveValue | undefined {
  const carried = values.filter((each) => each.nodeId === object.nodeId && keyOf(each) === keyOf(object))
  return carried.find(({ staleBecause }) => staleBecause === null) ?? carried.at(0)
}
