import { type Bus, type Master, mastersAt } from '../hardware/masters'
import { CORE_WORDS, PAGE_WORDS, type Part } from './layout'

export const BUS_PARTS: Record<Bus, Part> = { 'AS-Interface': 'asi', CANopen: 'canopen' }

/** The words that every master's block begins with. */
export const BLOCK = {
  /** The master's system word. */
  status: 0,
  /** Counts each fall of its "configuration OK" bit, however short. */
  drops: 1,
  stage: 2,
  /** The sender of the request that `stage` and the results belong to. */
  owner: 3,
  /** The words of the instruction. */
  buffer: 4,
} as const

/** Where a request stands. From `due` on, it is under way. */
export const STAGE = {
  idle: 0,
  done: 1,
  failed: 2,
  busy: 3,
  silent: 4,
  due: 5,
  issued: 6,
  settled: 7,
} as const

/** The bits that %SW73, %SW74 and %SW81 to %SW87 have in common. */
export const MASTER_BIT = { configurationOk: 0, exchanging: 1, offline: 2, finished: 3, failed: 4 } as const

export interface BlockShape {
  commandWords: number
  /** AS-Interface: one for each command of a run. CANopen: %SW20 to %SW27. */
  resultWords: number
  /** How long the agent waits for the master to be free, and then for its answer. */
  patienceTicks: number
}

export const SHAPES: Record<Bus, BlockShape> = {
  'AS-Interface': { commandWords: 2, resultWords: 13, patienceTicks: 20 },
  CANopen: { commandWords: 6, resultWords: 8, patienceTicks: 50 },
}

/** One master's words in the agent, as offsets from the agent's first. Ferrule reads those before `next`. */
export interface MasterBlock extends Master {
  first: number
  results: number
  /** The command that waits. It is kept out of the buffer, where a late result could change it. */
  next: number
  left: number
  index: number
  count: number
  wasOk: number
  end: number
}

/** The word that lists the masters. The core's parts say where, so that no project is needed to find them. */
export function directoryOffset(parts: readonly Part[]): number {
  return CORE_WORDS + (parts.includes('systemWords') ? PAGE_WORDS : 0)
}

/** Four bits each for the positions of the two AS-Interface masters and the CANopen master. */
export function packDirectory(masters: readonly Master[]): number {
  const slotOf = ({ bus }: Master, order: number): number => (bus === 'CANopen' ? 2 : order)
  return masters.reduce((word, master, order) => word | (master.position << (4 * slotOf(master, order))), 0)
}

export function unpackDirectory(word: number): Master[] {
  const positionsIn = (slots: number[]): number[] =>
    slots.map((slot) => (word >> (4 * slot)) & 7).filter((position) => position > 0)
  return mastersAt(positionsIn([0, 1]), positionsIn([2]))
}

export function placeMasters(masters: readonly Master[], parts: readonly Part[]): MasterBlock[] {
  let end = directoryOffset(parts) + 1
  return masters.map((master) => {
    const { commandWords, resultWords } = SHAPES[master.bus]
    const first = end
    const results = first + BLOCK.buffer + commandWords
    const next = results + resultWords
    const left = next + commandWords
    end = left + 4
    return { ...master, first, results, next, left, index: left + 1, count: left + 2, wasOk: left + 3, end }
  })
}
