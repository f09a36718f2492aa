import type { Address } from '@shared/address/address'
import { parseWatched, type WatchedObject } from '@shared/canopen/watched-object'
import type { Profile } from '@shared/controllers/profile'
import { type Problem, toProblem } from '@shared/problem'
import { addressOfRow } from '@shared/watch/display'
import type { WatchRow } from '@shared/watch/watch-table'

/** Exactly one is set. */
export interface Resolved {
  address?: Address
  heard?: WatchedObject
  problem?: Problem
}

/** A table made for one kind of controller may hold addresses that mean nothing on another. */
export function resolveRow(row: WatchRow, profile: Profile): Resolved {
  const heard = parseWatched(row.address)
  if (heard) return { heard }
  try {
    return { address: addressOfRow(row, profile) }
  } catch (error) {
    return { problem: toProblem(error) }
  }
}
