import { z } from 'zod'
import {
  canopenSchema,
  descriptionIdSchema,
  MAX_LINKS,
  MAX_OBJECTS_PER_PDO,
  nodeIdSchema,
  nodeSchema,
  pdoSchema,
} from './settings'

export const MAX_PACKED_OBJECTS = 2 * MAX_LINKS * MAX_OBJECTS_PER_PDO

const node = nodeIdSchema
const pdo = pdoSchema.pick({ direction: true, number: true }).strip()
const object = pdoSchema.shape.mapping.element.pick({ index: true, subIndex: true }).strip()
/** With no direction, it goes the likelier way. */
const packed = object.extend({ direction: pdoSchema.shape.direction.optional() })
const position = z.int().min(0).max(64)
const pdoChanges = pdoSchema
  .pick({ transmissionType: true, inhibit100us: true, eventTimerMs: true })
  .extend({ canId: z.union([z.int().min(0), z.literal('free')]), isEnabled: z.boolean() })
  .partial()

function edit<Kind extends string, Shape extends z.ZodRawShape>(
  kind: Kind,
  shape: Shape,
): z.ZodObject<{ kind: z.ZodLiteral<Kind> } & Shape, z.core.$strict> {
  return z.strictObject({ kind: z.literal(kind), ...shape })
}

/** Every change of a network. Each is one step of Undo. */
export const editSchema = z.discriminatedUnion('kind', [
  edit('set-bus', {
    changes: canopenSchema
      .pick({ bitRateKbit: true, lifeTimeMs: true })
      .extend({ cableMetres: canopenSchema.shape.cableMetres.nullable() })
      .partial(),
  }),
  edit('add-node', { description: descriptionIdSchema, node: node.optional() }),
  edit('copy-node', { node }),
  edit('set-node', { node, changes: nodeSchema.omit({ pdos: true }).partial() }),
  edit('remove-node', { node }),
  edit('map', { node, pdo, object, at: position.optional() }),
  edit('move-object', { node, pdo, at: position, to: pdo, toAt: position.optional() }),
  edit('unmap', { node, pdo, at: position }),
  edit('set-pdo', { node, pdo, changes: pdoChanges }),
  edit('restore-pdo', { node, pdo }),
  /** With `keep`, what is mapped stays where it is. Without, the objects are all that their directions carry. */
  edit('pack', { node, objects: z.array(packed).min(1).max(MAX_PACKED_OBJECTS), keep: z.boolean() }),
  edit('link', { node, pdo, at: position.optional() }),
  edit('unlink', { node, pdo }),
  edit('link-all', {}),
  edit('turn-off-unlinked', { node }),
  /** Every TPDO that may be sent more often gets the usual inhibit time. */
  edit('inhibit-all', {}),
  /** The user says that the controller has been given this plan. */
  edit('confirm-configured', {}),
])

export type NetworkEdit = z.infer<typeof editSchema>
export type EditOf<Kind extends NetworkEdit['kind']> = Extract<NetworkEdit, { kind: Kind }>
