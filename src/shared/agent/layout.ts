import { BASE_FAMILIES, type Base, type BaseFamily } from '../controllers/bases'
import type { Variable } from '../il/variable'

/** Changes whenever a word, a command or a part moves or changes its meaning. Appending one does neither. */
export const AGENT_VERSION = 1
/** Where the agent is looked for with no project. */
export const DEFAULT_START = 128
/** "FERR". */
export const MAGIC = [0x4645, 0x5252]
/** Counters and tickets wrap by this mask, so that no sum overflows and sets the program's %S18. */
export const COUNTER_MASK = 0x3fff
export const TICKS_PER_SECOND = 10
export const ARGUMENT_COUNT = 7
export const PAGE_WORDS = 16

/** The words of the core, which every agent of this version has, from its first word. */
export const AT = {
  magic: 0,
  version: 2,
  /** Tells one project's agent from another's. */
  tag: 3,
  hash: 4,
  /** A bit for each of `PART_NAMES`. */
  parts: 5,
  /** Five bits each for the counts of inputs and outputs, two for analog inputs, two for the family. */
  base: 6,
  /** Two words: the base's outputs that a pulse block has, which are neither mirrored nor overridden. */
  reserved: 7,
  heartbeat: 9,
  /** %SW18 at the last scan. */
  stamp: 10,
  systemBits: 11,
  inputs: 19,
  outputs: 21,
  analogInputs: 23,
  systemWords: 25,
  /** A request is these four, written at once. It runs if its ticket is the next one. */
  command: 58,
  args: 59,
  sender: 66,
  ticket: 67,
  nextTicket: 68,
  /** The sender of the last request that ran. */
  answered: 69,
  accepted: 70,
  /** The two dead-man timers, in ticks of 100 ms. */
  holdLeft: 71,
  guardLeft: 72,
  /** Which loop is under test, from 1. */
  guarded: 73,
  flags: 74,
  /** The rest is scratch. */
  running: 75,
  elapsed: 76,
  scratch: 77,
  /** A page of system words, in an agent with that part. */
  page: 78,
} as const

export const HEADER_WORDS = AT.heartbeat
export const READ_WORDS = AT.running
export const CORE_WORDS = AT.page

export const FLAG = { clock: 0, correction: 1, address: 2, tripped: 3 } as const

export const COMMAND = {
  ping: 1,
  page: 2,
  set: 3,
  hold: 4,
  holdWord: 5,
  guard: 6,
  unguard: 7,
  clock: 8,
  correction: 9,
  address: 10,
  backup: 11,
  restore: 12,
  bus: 13,
} as const

/** The bits of a guard's last argument. */
export const GUARD_BIT = { wasManual: 0, wasEnabled: 1, isSetpoint: 2 } as const

/** The order is part of the layout. */
export const PARTS = {
  systemWords: 'Read every system word',
  outputs: 'Override outputs',
  tuning: 'End a tuning test on a lost link',
  clock: 'Set the clock',
  address: 'Change the Modbus address',
  backup: 'Back up and restore words',
  asi: 'Command the AS-Interface masters',
  canopen: 'Command the CANopen master',
} as const
export type Part = keyof typeof PARTS
export const PART_NAMES = Object.keys(PARTS) as Part[]

const TWIDO_WORDS = [
  0, 6, 7, 11, 17, 30, 31, 32, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 60, 80, 81, 82, 83, 84, 85, 86, 87, 94,
  96, 97, 101, 118, 120,
]
const without = (lacking: number[]): (number | null)[] =>
  TWIDO_WORDS.map((word) => (lacking.includes(word) ? null : word))

/** The system word in each of the core's places, or null where the family has none. */
export const CORE_SYSTEM_WORDS: Record<BaseFamily, (number | null)[]> = {
  twido: TWIDO_WORDS,
  extreme: without([82, 83, 84, 85, 86, 87, 120]),
  m221: without([60, 81, 82, 83, 84, 85, 86, 87]).map((word) => (word === 97 ? 148 : word)),
}

/** How many system words can be paged. A Twido's tables must end before %SW127. */
export const PAGED_WORDS: Record<BaseFamily, number> = { twido: 127, extreme: 127, m221: 213 }
export const SYSTEM_BIT_COUNT = 128

/** A word of the agent, or one bit of it. */
export interface Slot {
  offset: number
  bit?: number
}

export function bitSlot(first: number, position: number): Required<Slot> {
  return { offset: first + (position >> 4), bit: position & 15 }
}

export function packBase({ inputs, outputs, analogInputs, family }: Base): number {
  return inputs | (outputs << 5) | (analogInputs << 10) | (BASE_FAMILIES.indexOf(family) << 12)
}

export function unpackBase(word: number): Base {
  return {
    inputs: word & 31,
    outputs: (word >> 5) & 31,
    analogInputs: Math.min(2, (word >> 10) & 3),
    family: BASE_FAMILIES[(word >> 12) & 3] ?? 'twido',
  }
}

/** Where the core mirrors an object. Of a word's bit, it is the whole word's place. */
export function coreSlot({ family, number, module }: Variable, base: Base): Slot | undefined {
  if (family === 'S') return number < SYSTEM_BIT_COUNT ? bitSlot(AT.systemBits, number) : undefined
  if (family === 'SW') {
    const place = CORE_SYSTEM_WORDS[base.family].indexOf(number)
    return place < 0 ? undefined : { offset: AT.systemWords + place }
  }
  if (module !== '0') return undefined
  if (family === 'I' && number < base.inputs) return bitSlot(AT.inputs, number)
  if (family === 'Q' && number < base.outputs) return bitSlot(AT.outputs, number)
  return family === 'IW' && number < base.analogInputs ? { offset: AT.analogInputs + number } : undefined
}

/** FNV-1a, folded to a positive word that is never 0. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193)
  return (hash ^ (hash >>> 15)) & 0x7fff || 1
}
