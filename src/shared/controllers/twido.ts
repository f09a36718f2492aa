import type { Model, Profile } from './profile'

/** Figures from the TwidoSuite programming guide: its Modbus and PID chapters. */
export const TWIDO = {
  /** Only the first 512 memory words can be backed up to EEPROM. */
  maxBackupWords: 512,
  maxLoops: 14,
} as const

const FUNCTIONS = [1, 2, 3, 4, 5, 6, 8, 15, 16, 43]
const WITH_READ_WRITE = [1, 2, 3, 4, 5, 6, 8, 15, 16, 23, 43]
const BOTH = ['%MD', '%MF'] as const

/** The guide lists function 23 for all, but its own page keeps it to the 40 I/O compacts. */
const BASES: Model[] = [
  { reference: 'TWDLC•A10DRF', title: 'Compact, 10 I/O', bits: 128, functions: FUNCTIONS, longTypes: [] },
  {
    reference: 'TWDLC•A16DRF',
    title: 'Compact, 16 I/O',
    bits: 128,
    functions: FUNCTIONS,
    longTypes: ['%MD'],
  },
  {
    reference: 'TWDLC•A24DRF',
    title: 'Compact, 24 I/O',
    bits: 256,
    functions: FUNCTIONS,
    longTypes: ['%MD'],
  },
  {
    reference: 'TWDLC•A40DRF',
    title: 'Compact, 40 I/O',
    bits: 256,
    functions: WITH_READ_WRITE,
    longTypes: BOTH,
  },
  {
    reference: 'TWDLC•E40DRF',
    title: 'Compact, 40 I/O, Ethernet',
    bits: 256,
    functions: WITH_READ_WRITE,
    longTypes: BOTH,
  },
  {
    reference: 'TWDLMDA20DTK',
    title: 'Modular, 20 I/O',
    bits: 256,
    functions: FUNCTIONS,
    longTypes: ['%MD'],
  },
  {
    reference: 'TWDLMDA20DUK',
    title: 'Modular, 20 I/O',
    bits: 256,
    functions: FUNCTIONS,
    longTypes: ['%MD'],
  },
  { reference: 'TWDLMDA20DRT', title: 'Modular, 20 I/O', bits: 256, functions: FUNCTIONS, longTypes: BOTH },
  { reference: 'TWDLMDA40DTK', title: 'Modular, 40 I/O', bits: 256, functions: FUNCTIONS, longTypes: BOTH },
  { reference: 'TWDLMDA40DUK', title: 'Modular, 40 I/O', bits: 256, functions: FUNCTIONS, longTypes: BOTH },
  // The guide's table of 32-bit types leaves the Extreme out, so none is claimed for it.
  { reference: 'TWDLEDCK1', title: 'Extreme', bits: 256, functions: FUNCTIONS, longTypes: [] },
]

export const TWIDO_PROFILE: Profile = {
  id: 'twido',
  title: 'Twido',
  productCode: /^TWDL|TWIDO(?!PORT)/i,
  models: BASES,
  functions: FUNCTIONS,
  diagnostics: [0],
  maxWordsPerRead: 125,
  maxBitsPerRead: 128,
  wordOrder: 'CDAB',
  areas: [],
  allocatesWords: true,
  figures: [],
  addressExamples: '%M2, %MW10, %MW10:X3, %MD20, %MF20, %I0.3 or %SW6',
}

/** Each PID parameter's range as a word, and how many counts make 1 (Kp) or one second (the times). */
export const PID_WORDS = {
  kp: { min: 1, max: 10_000, perUnit: 100 },
  ti: { min: 0, max: 20_000, perUnit: 10 },
  td: { min: 0, max: 10_000, perUnit: 10 },
  ts: { min: 1, max: 10_000, perUnit: 100 },
} as const

/** The format of the measurement (without conversion), the setpoint and the output. */
export const PID_SCALE = { min: 0, max: 10_000 } as const

/** Values of the operating-mode word. */
export const PID_MODE = { pid: 1, autoTuneThenPid: 2, autoTune: 3, pi: 4 } as const
