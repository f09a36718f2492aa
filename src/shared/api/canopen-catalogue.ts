import { z } from 'zod'
import { MAX_EDS_BYTES } from '../canopen/eds/description'
import { editSchema } from '../canopen/plan/edit-schema'
import { descriptionIdSchema, type StoredDescription } from '../canopen/plan/settings'

/** The device catalogue, and the edits of a CANopen network. */
export const CATALOGUE_INPUTS = {
  'catalogue.list': z.undefined(),
  'catalogue.import': z.strictObject({
    name: z.string().min(1).max(255),
    // Twice the limit, so that a file just past it is refused by name.
    base64: z.string().max(2 * MAX_EDS_BYTES),
  }),
  'catalogue.remove': descriptionIdSchema,
  /** Texts are large and never change, so the window asks for each once. */
  'catalogue.description': descriptionIdSchema,
  'canopen.edit': editSchema,
}

export interface CatalogueEntry {
  id: string
  fileName: string
  vendorName: string
  productName: string
  /** Whether the open project carries it. */
  isUsed: boolean
}

export interface EditOutcome {
  /** The id of the node that was added or changed. */
  node?: number
  /** What else had to change. */
  notes: string[]
  /** Addresses that the program names, and whose value has gone to another address, or with null away. */
  moved: { from: string; to: string | null }[]
}

export interface CatalogueOutputs {
  'catalogue.list': CatalogueEntry[]
  'catalogue.import': { id: string; isNew: boolean; encodingDoubt?: string }
  'catalogue.description': StoredDescription
  'canopen.edit': EditOutcome
}
