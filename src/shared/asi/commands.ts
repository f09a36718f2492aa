import { addressAt, bankOf, numberOf, type SlaveAddress } from './address'

/** The two words of one ASI_CMD. */
export type CommandWords = [code: number, argument: number]

export const CODE = {
  offline: 1,
  dataExchange: 2,
  /** Each list takes four codes: 0A to 15A, 16A to 31A, 0B to 15B and 16B to 31B. */
  active: 4,
  detected: 8,
  faulty: 12,
  status: 16,
  writeParameter: 32,
  readParameter: 33,
} as const

export const LISTS = ['active', 'detected', 'faulty'] as const
export type Lists = Record<(typeof LISTS)[number], SlaveAddress[]>

export const WORDS_PER_LIST = 4
/** The three lists and the status have codes in a row. */
export const SWEEP = { words: [CODE.active, 0] as CommandWords, count: CODE.status - CODE.active + 1 }

/** The status word, from bit 0. The last three bits are about the command itself. */
export const FLAGS = [
  'configurationOk',
  'slaveAtZero',
  'autoAddressingActive',
  'autoAddressingAvailable',
  'configurationMode',
  'normalOperation',
  'powerFail',
  'offlineReady',
  'peripheryOk',
  'dataExchange',
  'offline',
  'normalMode',
  'masterUnreachable',
] as const
export type Flags = Record<(typeof FLAGS)[number], boolean>

/** What one sweep says of a bus. */
export interface BusReading extends Lists {
  flags: Flags
}

/** What ASI_CMD can switch. */
export interface Mode {
  name: 'offline' | 'dataExchange'
  isOn: boolean
}

/** Each completes "This will ...". */
export const MODE_EFFECTS = {
  offline: {
    on: 'take the bus Offline, which sets every output to 0',
    off: 'leave Offline mode, so that outputs follow the program again',
  },
  dataExchange: {
    on: 'turn data exchange on, so that outputs follow the program again',
    off: 'turn data exchange off, so that outputs freeze or drop',
  },
}

/** A parameter command gives 0B to 31B as 100 to 131. */
export const B_OFFSET = 100

export function modeWords({ name, isOn }: Mode): CommandWords {
  return [CODE[name], Number(isOn)]
}

/** With no value, it reads. */
export function parameterWords(address: SlaveAddress, value?: number): CommandWords {
  const slave = numberOf(address) + (bankOf(address) === 'B' ? B_OFFSET : 0)
  return [value === undefined ? CODE.readParameter : CODE.writeParameter, (slave << 8) | (value ?? 0)]
}

export function parameterIn(word: number): number {
  return word & 0xf
}

export function decodeList(words: readonly number[]): SlaveAddress[] {
  return words.flatMap((word, quarter) =>
    Array.from({ length: 16 }, (_, bit) => bit)
      .filter((bit) => (word >> bit) & 1)
      .map((bit) => addressAt(16 * (quarter % 2) + bit, quarter < 2 ? 'A' : 'B')),
  )
}

export function decodeFlags(word: number): Flags {
  return Object.fromEntries(FLAGS.map((name, bit) => [name, ((word >> bit) & 1) === 1])) as Flags
}

/** `results` are those of `SWEEP`'s commands. */
export function decodeSweep(results: readonly number[]): BusReading {
  const list = (code: number): SlaveAddress[] =>
    decodeList(results.slice(code - CODE.active, code - CODE.active + WORDS_PER_LIST))
  return {
    active: list(CODE.active),
    detected: list(CODE.detected),
    faulty: list(CODE.faulty),
    flags: decodeFlags(results[CODE.status - CODE.active]),
  }
}
