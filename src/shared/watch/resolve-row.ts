import type { Address } from '../address/address'
import { parseWatched, type WatchedObject } from '../canopen/watched-object'
import type { Profile } from '../controllers/profile'
import { type Problem, toProblem } from '../problem'
import { addressOfRow } from './display'
import type { WatchRow } from './watch-table'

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
