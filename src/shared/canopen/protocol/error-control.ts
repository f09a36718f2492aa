import { type CanFrame, FUNCTION, frameOf, nodeOf } from './frame'

/** As heartbeats and guarding replies carry them. */
export const NMT_STATES = {
  'boot-up': 0x00,
  stopped: 0x04,
  operational: 0x05,
  'pre-operational': 0x7f,
} as const
export type NmtState = keyof typeof NMT_STATES

/** A heartbeat, a boot-up message or a guarding reply. Only the last has a toggle bit. */
export interface StateReport {
  nodeId: number
  state: NmtState
  toggle: boolean
}

export const ERROR_CONTROL = {
  guardTime: 0x100c,
  lifeTimeFactor: 0x100d,
  consumerTimes: 0x1016,
  producerTime: 0x1017,
} as const

const TOGGLE = 0x80

export function stateFrame({ nodeId, state, toggle }: StateReport): CanFrame {
  return frameOf(FUNCTION.errorControl + nodeId, [NMT_STATES[state] | (toggle ? TOGGLE : 0)])
}

export function guardRequest(nodeId: number): CanFrame {
  return { ...frameOf(FUNCTION.errorControl + nodeId, [0]), isRemote: true }
}

export function guardedNode(frame: CanFrame): number | undefined {
  return frame.isRemote ? nodeOf(frame, 'errorControl') : undefined
}

export function decodeState(frame: CanFrame): StateReport | undefined {
  const nodeId = nodeOf(frame, 'errorControl')
  if (nodeId === undefined || frame.isRemote || frame.data.length === 0) return undefined
  const [byte] = frame.data
  const state = (Object.keys(NMT_STATES) as NmtState[]).find((name) => NMT_STATES[name] === (byte & ~TOGGLE))
  return state && { nodeId, state, toggle: (byte & TOGGLE) !== 0 }
}
