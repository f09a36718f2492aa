import { z } from 'zod'
import { markSchema } from '../marks'
import { recordedPenSchema } from '../pens'

declare const TextEncoder: new () => { encode(text: string): Uint8Array }
declare const TextDecoder: new () => { decode(bytes: Uint8Array): string }

const factSchema = z.strictObject({
  /** A later one for the same channel replaces it. */
  pen: recordedPenSchema.optional(),
  mark: markSchema.optional(),
  /** Written when a recording is stopped, as opposed to cut short. */
  isEnd: z.literal(true).optional(),
})

const entrySchema = factSchema.extend({
  /** The offset of the entry before, or 0. By this chain all are found without reading the rows. */
  previous: z.int().min(0),
  /** The entries since `previous` again, so that the chain is not thousands of seeks across the disk. */
  repeated: z.array(factSchema).optional(),
})

/** Whatever a recording holds besides values. */
export type Fact = z.infer<typeof factSchema>
export type Entry = z.infer<typeof entrySchema>

export function encodeText(text: string): Uint8Array {
  return new TextEncoder().encode(text)
}

export function encodeEntry(entry: Entry): Uint8Array {
  return encodeText(JSON.stringify(entry))
}

export function decodeEntry(payload: Uint8Array): Entry {
  return entrySchema.parse(JSON.parse(new TextDecoder().decode(payload)))
}
