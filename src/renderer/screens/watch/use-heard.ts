import type { BusLook } from '@shared/api/canopen-live'
import type { LiveValue } from '@shared/canopen/bring-up'
import { keyOf } from '@shared/canopen/dictionary'
import type { WatchedObject } from '@shared/canopen/watched-object'
import { call, useApp } from '../../app/api'
import { askNothing, usePolled } from '../../app/use-polled'

export interface HeardReading {
  value: LiveValue['value']
  /** Undefined while it is live. */
  trouble?: { note: string; reason: string }
}

export type HeardReadingOf = (object: WatchedObject) => HeardReading

const PAUSE_MS = 200
const NO_ADAPTER = { note: 'No adapter', reason: 'Connect a CAN adapter, in CANopen’s Bring up step.' }
const NOT_READ = { note: 'Not read', reason: 'The adapter has given no value yet.' }
const NOT_MAPPED = { note: 'Not mapped', reason: 'No planned PDO of this node carries the object.' }

const listen = (): Promise<BusLook> => call('canopen.look', { way: 'adapter', withValues: true })

/** PDO values from the CAN adapter. It is asked only if a row wants one. */
export function useHeard(isWanted: boolean): HeardReadingOf {
  const hasAdapter = useApp((app) => app.canAdapter?.isOpen === true)
  const look = usePolled<BusLook | null>(isWanted && hasAdapter ? listen : askNothing, PAUSE_MS)
  return (object) => {
    if (!hasAdapter) return { value: null, trouble: NO_ADAPTER }
    if (!look?.status) return { value: null, trouble: NOT_READ }
    const carried = look.values.filter(
      (each) => each.nodeId === object.nodeId && keyOf(each) === keyOf(object),
    )
    const found = carried.find(({ staleBecause }) => staleBecause === null) ?? carried.at(0)
    if (!found) return { value: null, trouble: NOT_MAPPED }
    const { value, staleBecause: reason } = found
    return reason ? { value, trouble: { note: value === null ? 'No value' : 'Old', reason } } : { value }
  }
}
