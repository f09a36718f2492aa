import type { NodeErrors } from './node-errors'
import type { ObjectMemory } from './object-memory'

/** What a device does by its profile, beyond holding values. */
export interface Behaviour {
  step(nowMs: number): void
  /** Indexes that it works out for itself, which no hand can set. */
  readonly owns: readonly number[]
  /** Emergencies that suit it, for the bench to offer. */
  readonly faults: readonly number[]
}

export interface Device {
  memory: ObjectMemory
  errors: NodeErrors
  /** Whether a hand on the bench holds this input. */
  isHeld(index: number, subIndex: number): boolean
}
