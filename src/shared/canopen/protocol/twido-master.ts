import type { NmtState } from './error-control'

/** %SW20 to %SW27. */
export const NODE_WORDS = { first: 20, count: 8 }

/** Of %SW81 to %SW87. */
export const MASTER_STATUS = {
  configured: 1 << 0,
  exchanging: 1 << 1,
  initialising: 1 << 2,
  commandComplete: 1 << 3,
  commandFailed: 1 << 4,
  initialisationError: 1 << 5,
  messageLost: 1 << 6,
} as const

/** A node's byte. One more than each says that the node also reports an error. */
export const NODE_CODES = {
  unseen: 0,
  operational: 2,
  'pre-operational': 4,
  'held-back': 6,
  'wrong-device': 8,
  'configuration-refused': 10,
  missing: 12,
  unexpected: 14,
} as const

export type MasterView = keyof typeof NODE_CODES

const VIEWS: Record<MasterView, { text: string; remedy?: string; state?: NmtState }> = {
  unseen: {
    text: 'Not seen since the master started',
    remedy: 'Check the bus cable, its two resistors and the bit rate.',
  },
  operational: { text: 'Operational', state: 'operational' },
  'pre-operational': { text: 'Pre-operational', state: 'pre-operational' },
  'held-back': {
    text: 'Pre-operational, and cannot be started',
    remedy: 'Clear the fault on the device, then reset it.',
    state: 'pre-operational',
  },
  'wrong-device': {
    text: 'Not the configured device',
    remedy: 'Compare its identity with its EDS file, and check its node id.',
  },
  'configuration-refused': {
    text: 'Refused the master’s configuration',
    remedy: 'Read its mapping to see which PDO differs from the plan.',
  },
  missing: { text: 'Missing', remedy: 'Check its power, cable, node id and bit rate.' },
  unexpected: {
    text: 'Present, but not in the master’s configuration',
    remedy: 'Add it, or check its node id.',
  },
}

export interface NodeCode {
  view: MasterView
  hasError: boolean
  isPresent: boolean
  text: string
  remedy?: string
  state?: NmtState
}

/** Odd node ids take the low byte of each word. */
export function nodeByteIn(words: readonly number[], nodeId: number): number {
  return (words[(nodeId - 1) >> 1] >> (nodeId % 2 === 1 ? 0 : 8)) & 0xff
}

export function decodeNodeByte(byte: number): NodeCode {
  const view = (Object.keys(NODE_CODES) as MasterView[]).find((name) => NODE_CODES[name] === (byte & ~1))
  if (!view)
    return {
      view: 'unseen',
      hasError: false,
      isPresent: false,
      text: `Code ${byte}, which the guide does not list`,
    }
  const isPresent = view !== 'unseen' && view !== 'missing'
  if (byte === 1)
    return { view, hasError: false, isPresent, text: 'An unexpected node reported an error, and has left' }
  // The guide also gives 13 for any missing node while another is present, so it says nothing of an error.
  return { view, hasError: isPresent && byte % 2 === 1, isPresent, ...VIEWS[view] }
}

/** What the master is doing, and then its faults. */
export function describeMaster(status: number): { text: string; faults: string[] } {
  const has = (bit: keyof typeof MASTER_STATUS): boolean => (status & MASTER_STATUS[bit]) !== 0
  const faults = [
    !has('configured') && 'Its configuration is in error.',
    has('initialisationError') && 'It failed to initialise.',
    has('messageLost') && 'It has lost a message, or its supply has failed.',
  ].filter((fault) => fault !== false)
  if (has('initialising')) return { text: 'Initialising', faults: [] }
  return { text: has('exchanging') ? 'Exchanging PDOs' : 'Not exchanging PDOs', faults }
}
