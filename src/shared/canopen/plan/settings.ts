import { z } from 'zod'
import { PDO_BITS } from '../pdo'

export const MAX_NODES = 16
/** Each way. */
export const MAX_LINKS = 16
export const MAX_OBJECTS_PER_PDO = 8
export const BIT_RATES_KBIT = [125, 250, 500] as const
export const LIFE_TIME_MS = { min: 300, max: 32_767 }
export const SUPERVISIONS = ['heartbeat', 'guarding', 'none'] as const
export const RESETS = ['default', 'all', 'communication'] as const
export const MAX_CONNECTED_MODULES = 254

const byte = z.int().min(0).max(0xff)
const word = z.int().min(0).max(0xffff)
const pdoNumber = z.int().min(1).max(512)
const NODE_ID_RULE = `Give a node id from 1 to ${MAX_NODES}.`
const LIFE_TIME_RULE = `Give a life-time from ${LIFE_TIME_MS.min} to ${LIFE_TIME_MS.max} ms.`

export const nodeIdSchema = z.int(NODE_ID_RULE).min(1, NODE_ID_RULE).max(MAX_NODES, NODE_ID_RULE)
export const descriptionIdSchema = z.string().regex(/^[\w-]{1,64}$/)

export const pdoSchema = z.strictObject({
  direction: z.enum(['rpdo', 'tpdo']),
  number: pdoNumber,
  cobId: z.int().min(0).max(0xffff_ffff),
  transmissionType: byte,
  inhibit100us: word.optional(),
  eventTimerMs: word.optional(),
  mapping: z.array(z.strictObject({ index: word, subIndex: byte, bits: byte })).max(PDO_BITS),
})

export const nodeSchema = z.strictObject({
  id: nodeIdSchema,
  name: z.string().trim().min(1, 'Give it a name.').max(32, 'Keep a name within 32 characters.'),
  /** The id of one of the project's descriptions. */
  description: descriptionIdSchema,
  supervision: z.enum(SUPERVISIONS),
  /** What the master resets when it starts the node. */
  reset: z.enum(RESETS).optional(),
  /** On a modular device, from the coupler outwards. Left out, they are as its description lists them. */
  modules: z.array(word.min(1)).max(MAX_CONNECTED_MODULES).optional(),
  /** Those that are linked, and those that differ from the description. */
  pdos: z.array(pdoSchema).max(1024),
})

const linksSchema = z
  .array(z.strictObject({ node: nodeIdSchema, pdo: pdoNumber }))
  .max(MAX_LINKS, `The master has ${MAX_LINKS} PDOs each way.`)

const layoutSchema = z.record(z.string().max(20), z.string().max(80))

export const canopenSchema = z.strictObject({
  bitRateKbit: z.literal(BIT_RATES_KBIT),
  lifeTimeMs: z
    .int(LIFE_TIME_RULE)
    .min(LIFE_TIME_MS.min, LIFE_TIME_RULE)
    .max(LIFE_TIME_MS.max, LIFE_TIME_RULE),
  cableMetres: z.number().min(0).max(10_000).optional(),
  nodes: z
    .array(nodeSchema)
    .max(MAX_NODES, `The master takes ${MAX_NODES} slaves.`)
    .refine(
      (nodes) => new Set(nodes.map(({ id }) => id)).size === nodes.length,
      'Two nodes have the same id.',
    ),
  /** The slaves' PDOs, in the order of the master's own. TPDOs become %IWC, and RPDOs %QWC. */
  links: z.strictObject({ tpdo: linksSchema, rpdo: linksSchema }),
  /** What the controller still has in each word, while the plan differs from it. */
  configured: layoutSchema.optional(),
})

/** The EDS and DCF files that a project's nodes use, whole, so that it opens on another laptop. */
export const descriptionsSchema = z
  .array(z.strictObject({ id: descriptionIdSchema, fileName: z.string().min(1).max(255), text: z.string() }))
  .max(1000)

export type CanopenSettings = z.infer<typeof canopenSchema>
export type Layout = z.infer<typeof layoutSchema>
export type NodeSettings = z.infer<typeof nodeSchema>
export type Supervision = NodeSettings['supervision']
export type PdoLink = z.infer<typeof linksSchema>[number]
export type StoredDescription = z.infer<typeof descriptionsSchema>[number]

/** With the guide's defaults. */
export const EMPTY_NETWORK: CanopenSettings = {
  bitRateKbit: 250,
  lifeTimeMs: LIFE_TIME_MS.min,
  nodes: [],
  links: { tpdo: [], rpdo: [] },
}
