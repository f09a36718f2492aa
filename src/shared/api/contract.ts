import { z } from 'zod'
import type { Value } from '../address/values'
import { agentSchema } from '../agent/settings'
import type { Sample } from '../analog/loop-check'
import { channelSchema } from '../analog/settings'
import { PROFILE_IDS } from '../controllers/profile'
import type { RackReading } from '../hardware/reading'
import { benchConditionsSchema, benchSchema } from '../link/line-faults'
import { twidoPortSchema } from '../link/twido-port'
import { remoteModemSchema } from '../modem/remote-modem'
import type { Problem } from '../problem'
import { ioCheckSchema } from '../project/io-checks'
import { nameSchema } from '../project/loop'
import { controllerSchema, phoneBookSchema, referenceSchema } from '../project/project'
import { fieldSchema } from '../project/simulation'
import { MAX_SYMBOL_TABLE_CHARACTERS } from '../project/symbol-table'
import { symbolSchema } from '../project/symbols'
import { MAX_WATCH_ROWS, watchTablesSchema } from '../watch/watch-table'
import { ASI_INPUTS, type AsiOutputs } from './asi'
import { CATALOGUE_INPUTS, type CatalogueOutputs } from './canopen-catalogue'
import { CANOPEN_LIVE_INPUTS, type CanopenLiveOutputs } from './canopen-live'
import type {
  BenchState,
  ControllerStatus,
  DeviceCounters,
  RackSurvey,
  TrafficPage,
  Upkeep,
  WatchReading,
} from './connection-state'
import { MAX_MESSAGE_BYTES } from './limits'
import { LOOP_INPUTS, type PidOutputs, TUNING_INPUTS } from './pid'
import type { AppState, JournalEntry } from './state'
import { TREND_INPUTS, type TrendOutputs } from './trend'

export const MAX_SIMULATED_SPEED = 1000
export const MAX_WATCHED_ADDRESSES = 500

const nothing = z.undefined()
const text = z.string().max(4096)
const upload = z.strictObject({ name: text, base64: z.string().max(MAX_MESSAGE_BYTES) })

/** What becomes of unsaved changes when the project is replaced. Kept, they are offered again. */
const unsaved = z.enum(['ask', 'keep', 'discard'])
const position = z.int().min(1)

export type Unsaved = z.infer<typeof unsaved>

/** Every request that the window can make. Main validates each against its schema. */
export const INPUTS = {
  ...ASI_INPUTS,
  ...CATALOGUE_INPUTS,
  ...CANOPEN_LIVE_INPUTS,
  ...LOOP_INPUTS,
  ...TUNING_INPUTS,
  ...TREND_INPUTS,
  'state.get': nothing,
  'notice.dismiss': nothing,
  'project.new': unsaved,
  'project.close': unsaved.optional(),
  'project.pickPath': z.enum(['open', 'save']),
  'project.open': z.union([text, z.strictObject({ path: text, unsaved })]),
  'project.import': upload.extend({ unsaved }),
  'project.save': nothing,
  'project.saveAs': z.strictObject({ path: text, replace: z.boolean() }),
  'project.undo': nothing,
  'history.undo': nothing,
  'history.redo': nothing,
  'rescued.open': unsaved,
  'rescued.drop': nothing,
  'import.dismiss': nothing,
  'symbols.paste': z.string().max(MAX_SYMBOL_TABLE_CHARACTERS),
  'symbols.set': symbolSchema,
  'rack.edit': controllerSchema.pick({ base: true, options: true, cartridges: true }),
  'rack.add': z.strictObject({ reference: referenceSchema, position: position.optional() }),
  'rack.move': z.strictObject({ from: position, to: position }),
  'rack.remove': position,
  'rack.read': nothing,
  'rack.survey': nothing,
  /** With no settings, the channels go out of use. */
  'analog.save': z.strictObject({ keys: z.array(text).min(1).max(32), settings: channelSchema.nullable() }),
  'analog.sample': text,
  'project.edit': z
    .strictObject({ phoneBook: phoneBookSchema, remoteModem: remoteModemSchema, twidoPort: twidoPortSchema })
    .partial(),
  'file.save': z.strictObject({
    name: z.string().regex(/^[\w-]{1,60}\.(csv|txt|il|dcf|log)$/),
    text: z.string().max(MAX_MESSAGE_BYTES),
  }),
  'link.ports': nothing,
  'link.connect': z.union([
    text,
    z.strictObject({ link: text, name: nameSchema.optional(), profile: z.enum(PROFILE_IDS).optional() }),
  ]),
  'link.cancel': nothing,
  'link.retry': nothing,
  'link.select': text,
  'link.disconnect': text.optional(),
  'link.rename': z.strictObject({ link: text, name: nameSchema }),
  'link.forget': text,
  'link.arm': z.boolean(),
  'simulator.speed': z.number().min(1).max(MAX_SIMULATED_SPEED),
  'scan.run': z.strictObject({ target: text, thorough: z.boolean() }),
  'scan.stop': nothing,
  'controller.status': nothing,
  'controller.run': z.boolean(),
  'controller.edit': controllerSchema
    .pick({ base: true, clockSetAt: true, scanMs: true })
    .extend({ profile: z.enum(['twido', 'm221']).optional(), agent: agentSchema.nullable().optional() }),
  'io.mark': z.record(z.string().max(40), ioCheckSchema.pick({ result: true, note: true }).partial()),
  'io.clear': nothing,
  'program.open': upload,
  'program.close': nothing,
  'output.hold': z.union([text, z.strictObject({ address: text, counts: z.int().min(-32768).max(32767) })]),
  'output.keep': nothing,
  'output.release': nothing,
  'upkeep.read': nothing,
  'upkeep.setClock': nothing,
  'upkeep.setCorrection': z.int().min(0).max(127),
  'upkeep.setAddress': z.int().min(1).max(247),
  'upkeep.backUp': nothing,
  'upkeep.restore': nothing,
  'traffic.after': z.int().min(0),
  'traffic.resetCounters': nothing,
  'traffic.deviceCounters': z.enum(['read', 'clear']),
  'bench.get': nothing,
  'bench.set': benchSchema,
  'bench.dropCall': nothing,
  'bench.switch': z.strictObject({ unit: z.int(), running: z.boolean() }),
  'bench.operate': z.enum(['initialise', 'power-cycle', 'cold-start', 'download', 'download-without-agent']),
  'bench.conditions': benchConditionsSchema.partial(),
  'bench.input': z.strictObject({ address: text, value: z.int().min(-32768).max(32767) }),
  'bench.field': fieldSchema.pick({ percent: true, wiring: true }).extend({ key: text }),
  'watch.save': watchTablesSchema,
  'watch.undo': nothing,
  'watch.poll': z.array(text).max(MAX_WATCHED_ADDRESSES),
  'record.start': z.strictObject({
    addresses: z.array(text).min(1).max(MAX_WATCH_ROWS),
    everyMs: z.number().min(0),
  }),
  'record.stop': nothing,
  'memory.read': z.array(text).max(MAX_WATCHED_ADDRESSES),
  'memory.write': z.strictObject({ address: text, value: text }),
  'journal.recent': nothing,
  'unfinished.restore': nothing,
  'unfinished.discard': nothing,
  'job.stop': nothing,
  'log.open': upload,
}

export interface PortInfo {
  path: string
  description: string
}

export type Reading = { value: Value } | { problem: Problem }

/** Requests not listed here answer with nothing: their effect arrives as state. */
interface Outputs extends AsiOutputs, CatalogueOutputs, CanopenLiveOutputs, PidOutputs, TrendOutputs {
  'state.get': AppState
  /** Null when the user cancels; 'unsupported' where the host has no file dialog. */
  'project.pickPath': { path: string } | null | 'unsupported'
  'link.ports': PortInfo[]
  /** Null when the user cancels. */
  'file.save': string | null
  'controller.status': ControllerStatus
  'upkeep.read': Upkeep
  'rack.read': RackReading
  'rack.survey': RackSurvey
  'analog.sample': Sample
  'traffic.after': TrafficPage
  'traffic.deviceCounters': DeviceCounters | null
  'bench.get': BenchState
  'watch.poll': WatchReading[]
  'memory.read': Reading[]
  'journal.recent': JournalEntry[]
}

export type Method = keyof typeof INPUTS
export type Input<M extends Method> = z.infer<(typeof INPUTS)[M]>
export type Output<M extends Method> = M extends keyof Outputs ? Outputs[M] : undefined
/** What answers these requests in main. */
export type HandlersOf<Methods extends Method> = {
  [M in Methods]: (input: Input<M>) => Output<M> extends undefined ? unknown : Output<M> | Promise<Output<M>>
}
export type Reply = { value: unknown } | { problem: Problem }

/** What a host gives the renderer. */
export interface Transport {
  call(method: Method, input: unknown): Promise<Reply>
  onState(listener: (changed: Partial<AppState>) => void): void
}

export const socketRequestSchema = z.object({
  id: z.number(),
  method: z.string(),
  input: z.unknown().optional(),
})
export type SocketMessage = { id: number; reply: Reply } | { state: Partial<AppState> }
