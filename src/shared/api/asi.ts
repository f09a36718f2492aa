import { z } from 'zod'
import type { BusReading } from '../asi/commands'
import { busEditSchema } from '../asi/edits'
import { type DeviceSettings, deviceSchema, ownProfilesSchema, slaveAddressSchema } from '../asi/settings'
import type { TimelineState } from '../asi/timeline'
import type { Problem } from '../problem'

const position = z.int().min(1)
const id = z.int()
const newDevice = deviceSchema.pick({ address: true, profile: true }).shape

const cableActionSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('supply'), isOn: z.boolean() }),
  z.strictObject({ kind: z.literal('add'), ...newDevice }),
  z.strictObject({ kind: z.literal('swap'), id, ...newDevice }),
  z.strictObject({
    kind: z.literal('set'),
    id,
    changes: z
      .strictObject({ isPlugged: z.boolean(), isLoose: z.boolean(), peripheralFault: z.boolean() })
      .partial(),
  }),
  z.strictObject({
    kind: z.literal('input'),
    id,
    channel: z.int().min(0).max(3),
    value: z.int().min(-32768).max(32767),
  }),
  /** Puts on the cable just the slaves that the master is configured for. */
  z.strictObject({ kind: z.literal('refit') }),
])
export type CableAction = z.infer<typeof cableActionSchema>

export interface CableDevice extends Required<DeviceSettings> {
  id: number
  isPlugged: boolean
  /** A contact that comes and goes. */
  isLoose: boolean
  /** By channel. */
  inputs: number[]
  outputs: number[]
}

export interface CableState {
  hasSupply: boolean
  devices: CableDevice[]
}

/** One master, as it was last read. */
export interface LiveBus {
  /** Null until two sweeps in a row agree, and after a failure. */
  reading: BusReading | null
  problem: Problem | null
  /** How many have been made. */
  sweeps: number
  timeline: TimelineState
  /** Whether it goes on being read with its screen closed. */
  isKept: boolean
}

export const ASI_INPUTS = {
  'asi.edit': z.strictObject({ position, edit: busEditSchema }),
  'asi.saveProfiles': ownProfilesSchema,
  /** Where the controller's agent has masters. It needs no project. */
  'asi.positions': z.undefined(),
  'asi.live': position,
  'asi.keep': z.strictObject({ position, isKept: z.boolean() }),
  'asi.clearTimeline': position,
  'asi.setMode': z.strictObject({ position, name: z.enum(['offline', 'dataExchange']), isOn: z.boolean() }),
  'asi.readParameter': z.strictObject({ position, address: slaveAddressSchema }),
  'asi.writeParameter': z.strictObject({
    position,
    address: slaveAddressSchema,
    value: z.int().min(0).max(15),
  }),
  'asi.cable': position,
  'asi.operateCable': z.strictObject({ position, action: cableActionSchema }),
}

export interface AsiOutputs {
  'asi.positions': number[]
  'asi.live': LiveBus
  'asi.readParameter': number
  /** Null where the simulator has no such master. */
  'asi.cable': CableState | null
}
