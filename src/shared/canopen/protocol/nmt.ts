import type { NmtState } from './error-control'
import { type CanFrame, FUNCTION, frameOf } from './frame'

export const NMT_COMMANDS = {
  start: { code: 0x01, label: 'Start' },
  stop: { code: 0x02, label: 'Stop' },
  'pre-operational': { code: 0x80, label: 'Enter pre-operational' },
  reset: { code: 0x81, label: 'Reset node' },
  'reset-communication': { code: 0x82, label: 'Reset communication' },
} as const

export type NmtCommand = keyof typeof NMT_COMMANDS
export const NMT_COMMAND_NAMES = Object.keys(NMT_COMMANDS) as NmtCommand[]

/** A reset has none: the node boots. */
export const STATE_AFTER: Partial<Record<NmtCommand, NmtState>> = {
  start: 'operational',
  stop: 'stopped',
  'pre-operational': 'pre-operational',
}

/** As a node id. */
export const ALL_NODES = 0

export function nmtFrame(command: NmtCommand, nodeId: number): CanFrame {
  return frameOf(FUNCTION.nmt, [NMT_COMMANDS[command].code, nodeId])
}

export function decodeNmt(frame: CanFrame): { command: NmtCommand; nodeId: number } | undefined {
  if (frame.id !== FUNCTION.nmt || frame.isExtended || frame.isRemote || frame.data.length < 2)
    return undefined
  const command = NMT_COMMAND_NAMES.find((name) => NMT_COMMANDS[name].code === frame.data[0])
  return command && { command, nodeId: frame.data[1] }
}

export function describeTarget(nodeId: number): string {
  return nodeId === ALL_NODES ? 'all nodes' : `node ${nodeId}`
}
