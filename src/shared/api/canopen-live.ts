import { z } from 'zod'
import type {
  BusStatus,
  CanopenBench,
  DownloadResult,
  DriveStatus,
  EmergencyRecord,
  FrameService,
  IdentityCheck,
  LiveValue,
  MappingCheck,
  MonitorRow,
  NmtResult,
  ObjectReading,
  Progress,
  Reach,
  ScanResult,
} from '../canopen/bring-up'
import { MAX_NODE_ID } from '../canopen/protocol/frame'
import { ALL_NODES, NMT_COMMAND_NAMES } from '../canopen/protocol/nmt'
import type { Problem } from '../problem'

/** The monitor's rows that the window holds. An export has all that are kept. */
export const MAX_MONITOR_ROWS = 2000

const MAX_VALUE_CHARACTERS = 100_000
export const FRAME_SERVICES = [
  'PDO',
  'SDO',
  'NMT',
  'EMCY',
  'Heartbeat',
  'Guarding',
  'SYNC',
  'TIME',
  'LSS',
  'Other',
] as const satisfies readonly FrameService[]

/** Each request names its way onto the bus, so that none can go out by the other unnoticed. */
const way = z.enum(['agent', 'adapter'])
export type Way = z.infer<typeof way>

const task = z.enum(['scan', 'mapping', 'download'])
export type BusTask = z.infer<typeof task>

const nothing = z.undefined()
const nodeId = z.int().min(1).max(MAX_NODE_ID)
const word = z.int().min(0).max(0xffff)
const address = { index: word, subIndex: z.int().min(0).max(0xff) }
const node = z.strictObject({ way, nodeId })
const object = node.extend({ ...address, dataType: word.optional() })

const benchActionSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('plug'), nodeId, isPlugged: z.boolean() }),
  /** With 0, its cause goes away. */
  z.strictObject({ kind: z.literal('emergency'), nodeId, code: word }),
  /** With no value, the hand lets go. */
  z.strictObject({ kind: z.literal('input'), nodeId, ...address, value: z.number().optional() }),
  z.strictObject({ kind: z.literal('plug-master'), isPlugged: z.boolean() }),
  z.strictObject({ kind: z.literal('firmware'), isOld: z.boolean() }),
  /** Puts the planned devices on the cable, and leaves the master as it is configured. */
  z.strictObject({ kind: z.literal('refit') }),
])
export type CanopenBenchAction = z.infer<typeof benchActionSchema>

export const CANOPEN_LIVE_INPUTS = {
  'adapter.open': z.strictObject({
    /** Null for the adapter on the connected simulator's bus. */
    path: z.string().trim().min(1, 'Choose the adapter’s port.').max(300).nullable(),
    bitRate: z.int(),
    baud: z.int().optional(),
    timeoutMs: z.number().optional(),
    listenMs: z.number().optional(),
    isPassive: z.boolean(),
  }),
  'adapter.close': nothing,
  'adapter.guard': z.strictObject({ nodeId, isOn: z.boolean() }),
  'adapter.emergencies': nothing,
  'adapter.frames': z.strictObject({
    after: z.int().min(0),
    nodeId: nodeId.optional(),
    hide: z.array(z.enum(FRAME_SERVICES)).max(FRAME_SERVICES.length),
  }),
  'adapter.clearFrames': nothing,
  'adapter.candump': nothing,
  'canopen.look': z.strictObject({ way, withValues: z.boolean() }),
  'canopen.scan': way,
  'canopen.identify': node,
  'canopen.readMapping': node,
  'canopen.download': node.extend({
    options: z
      .strictObject({
        store: z.boolean(),
        restart: z.boolean(),
        wholeBus: z.boolean(),
        anyDevice: z.boolean(),
      })
      .partial(),
  }),
  'canopen.progress': task,
  'canopen.stop': task,
  'canopen.store': node,
  'canopen.nmt': node.extend({ nodeId: nodeId.or(z.literal(ALL_NODES)), command: z.enum(NMT_COMMAND_NAMES) }),
  'canopen.readObject': object,
  'canopen.writeObject': object.extend({ text: z.string().max(MAX_VALUE_CHARACTERS) }),
  'canopen.driveStatus': node,
  'canopen.errorHistory': node,
  'canopen.bench': nothing,
  'canopen.operateBench': benchActionSchema,
}

export interface CanAdapterState {
  /** Its port, or the simulator's link. */
  path: string
  bitRate: number
  isSimulated: boolean
  isPassive: boolean
  /** False once it has been unplugged. Its frames can still be saved. */
  isOpen: boolean
  /** With a controller connected, the one switch arms both. */
  armed: boolean
}

/** The bus now, or why it cannot be seen. */
export type BusLook = {
  way: Way
  reach: Reach
  /** Whether the controller is taken to have every value where the plan has it. */
  isConfigured: boolean
  /** Nodes whose planned RPDOs are not what the master sends. */
  otherOutputs: number[]
} & (
  | { status: BusStatus; values: LiveValue[]; problem?: undefined }
  | { status?: undefined; values?: undefined; problem: Problem }
)

export interface FramePage {
  rows: MonitorRow[]
  /** The newest frame's sequence number, and how many frames an export would hold. */
  total: number
  kept: number
}

export interface CanopenLiveOutputs {
  'adapter.emergencies': EmergencyRecord[]
  'adapter.frames': FramePage
  'adapter.candump': string
  'canopen.look': BusLook
  'canopen.scan': ScanResult
  'canopen.identify': IdentityCheck
  'canopen.readMapping': MappingCheck
  'canopen.download': DownloadResult
  /** Null unless that task is under way. */
  'canopen.progress': Progress | null
  'canopen.nmt': NmtResult
  'canopen.readObject': ObjectReading
  'canopen.writeObject': ObjectReading
  'canopen.driveStatus': DriveStatus
  'canopen.errorHistory': EmergencyRecord[]
  /** Null where the simulator has no CANopen master. */
  'canopen.bench': CanopenBench | null
}
