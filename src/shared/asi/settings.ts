import { z } from 'zod'
import { ADDRESSES, type SlaveAddress } from './address'

/** Twice what a bus takes, so that a file which breaks the rules still opens, and `check` can say which. */
const MAX_LISTED_SLAVES = 128
export const MAX_OWN_PROFILES = 500
export const CROSS_SECTIONS = [0.75, 1.5, 2.5] as const

export const slaveAddressSchema = z.enum(ADDRESSES as SlaveAddress[], 'Give an address from 1A to 31B.')
export const profileSchema = z
  .string()
  .regex(/^[0-9A-F](\.[0-9A-F]){3}$/, 'Give the IO, ID, ID1 and ID2 codes, as 7.F.F.F.')
const milliampsSchema = z.number().min(0).max(8000)

export const slaveSchema = z.strictObject({
  address: slaveAddressSchema,
  name: z.string().max(60),
  comment: z.string().max(500, 'Keep a comment within 500 characters.').optional(),
  profile: profileSchema,
  /** The permanent parameter, P0 in its lowest bit. */
  parameter: z.int().min(0).max(15),
  /** What it draws from the yellow cable, its sensors included. */
  milliamps: milliampsSchema.optional(),
})

export const busSchema = z.strictObject({
  autoAddressing: z.boolean(),
  /** The vendor's "Network down": the master starts in Offline mode. */
  startsOffline: z.boolean(),
  supplyAmps: z.number().positive().max(100),
  /** All branches together. */
  cableMetres: z.number().min(0).max(10_000),
  crossSectionMm2: z.literal(CROSS_SECTIONS),
  repeaters: z.int().min(0).max(2),
  slaves: z.array(slaveSchema).max(MAX_LISTED_SLAVES),
})

const positionSchema = z.string().regex(/^[1-9]\d?$/)

/** By the master's position in the rack. */
export const asiSchema = z.record(positionSchema, busSchema)

export const ownProfileSchema = z.strictObject({
  title: z.string().trim().min(1, 'Give it a name.').max(60),
  profile: profileSchema,
  milliamps: milliampsSchema.optional(),
})
export const ownProfilesSchema = z
  .array(ownProfileSchema)
  .max(MAX_OWN_PROFILES, `A project keeps up to ${MAX_OWN_PROFILES} profiles of your own.`)

/** One slave on a simulated cable. */
export const deviceSchema = z.strictObject({
  address: slaveAddressSchema,
  profile: profileSchema,
  peripheralFault: z.boolean().optional(),
})

/** What is on each simulated master's cable. One that is not listed has the slaves of its plan. */
export const cablesSchema = z.record(positionSchema, z.array(deviceSchema).max(MAX_LISTED_SLAVES))

export type Slave = z.infer<typeof slaveSchema>
export type BusPlan = z.infer<typeof busSchema>
export type OwnProfile = z.infer<typeof ownProfileSchema>
export type DeviceSettings = z.infer<typeof deviceSchema>

export const EMPTY_BUS: BusPlan = {
  autoAddressing: true,
  startsOffline: false,
  supplyAmps: 2.4,
  cableMetres: 50,
  crossSectionMm2: 1.5,
  repeaters: 0,
  slaves: [],
}
