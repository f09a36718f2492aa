import type { BusLook } from '@shared/api/canopen-live'
import type { LiveValue } from '@shared/canopen/bring-up'
import type { WatchedObject } from '@shared/canopen/watched-object'
import { findHeard, NO_ADAPTER, NOT_MAPPED } from '@shared/watch/heard'
import { call, useApp } from '../../app/api'
import { askNothing, usePolled } from '../../app/use-polled'

export interface HeardReading {
  value: LiveValue['value']
  /** Undefined while it is live. */
  trouble?: { note: string; reason: string }
}

export type HeardReadingOf = (object: WatchedObject) => HeardReading

const PAUSE_MS = 200
const NOT_READ = { note: 'Not read', reason: 'The adapter has given no value yet.' }

const listen = (): Promise<BusLook> => call('canopen.look', { way: 'adapter', withValues: true })

/** PDO values from the CAN adapter. It is asked only if a row wants one. */
export function useHeard(isWanted: boolean): HeardReadingOf {
  const hasAdapter = useApp((app) => app.canAdapter?.isOpen === true)
  const look = usePolled<BusLook | null>(isWanted && hasAdapter ? listen : askNothing, PAUSE_MS)
  return (object) => {
    if (!hasAdapter) return { value: null, trouble: NO_ADAPTER }
    if (!look?.status) return { value: null, trouble: NOT_READ }
    const found = findHeard(look.values, object)
    if (!found) return { value: null, trouble: NOT_MAPPED }
    const { value, staleBecause: reason } = found
    return reason ? { value, trouble: { note: value === null ? 'No value' : 'Old', reason } } : { value }
  }
}
