import { z } from 'zod'
import type { Value } from '../address/values'
import { logChoicesSchema } from '../log/log-choices'
import { stepOptionsSchema } from '../pid/experiment/step-plan'
import { MS_RANGE } from '../pid/gains/propose'
import type { Problem } from '../problem'
import { loopSchema } from '../project/loop'
import type { Curve } from '../trend/curve'
import type { AppState, JournalEntry } from './state'

export const MAX_SIMULATED_SPEED = 1000
export const MAX_WATCHED_ADDRESSES = 200
/** A log at its size limit, in base64, with room for the envelope. */
export const MAX_MESSAGE_BYTES = 90 * 1024 * 1024

const nothing = z.undefined()
const text = z.string().max(4096)

/** Every request that the window can make. Main validates each against its schema. */
export const INPUTS = {
  'state.get': nothing,
  'notice.dismiss': nothing,
  'project.close': nothing,
  'project.pickPath': z.enum(['open', 'save']),
  'project.open': text,
  'project.saveAs': z.strictObject({ path: text, replace: z.boolean() }),
  'project.undo': nothing,
  'loop.select': text,
  'loop.save': loopSchema,
  'link.ports': nothing,
  'link.connect': text,
  'link.disconnect': nothing,
  'link.forget': text,
  'link.arm': z.boolean(),
  'simulator.speed': z.number().min(1).max(MAX_SIMULATED_SPEED),
  'memory.read': z.array(text).max(MAX_WATCHED_ADDRESSES),
  'memory.write': z.strictObject({ address: text, value: text }),
  'journal.recent': nothing,
  'trend.last': z.number().positive(),
  'unfinished.restore': nothing,
  'unfinished.discard': nothing,
  'job.stop': nothing,
  'test.run': stepOptionsSchema,
  'log.open': z.strictObject({ name: text, base64: z.string().max(MAX_MESSAGE_BYTES) }),
  'log.choose': logChoicesSchema,
  'gains.propose': z.strictObject({
    ms: z.number().min(MS_RANGE.min).max(MS_RANGE.max),
    derivative: z.boolean(),
  }),
  'gains.apply': nothing,
  'gains.revert': nothing,
  'check.run': nothing,
}

export interface PortInfo {
  path: string
  description: string
}

export type Reading = { value: Value } | { problem: Problem }
export type TrendPen = 'setpoint' | 'pv' | 'output'

/** Requests not listed here answer with nothing: their effect arrives as state. */
interface Outputs {
  'state.get': AppState
  /** Null when the user cancels; 'unsupported' where the host has no file dialog. */
  'project.pickPath': { path: string } | null | 'unsupported'
  'link.ports': PortInfo[]
  'memory.read': Reading[]
  'journal.recent': JournalEntry[]
  'trend.last': Record<TrendPen, Curve> | null
}

export type Method = keyof typeof INPUTS
export type Input<M extends Method> = z.infer<(typeof INPUTS)[M]>
export type Output<M extends Method> = M extends keyof Outputs ? Outputs[M] : undefined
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
