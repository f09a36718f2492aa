/** Figures from the TwidoSuite programming guide: its Modbus and PID chapters. */
export const TWIDO = {
  maxWordsPerRead: 125,
  maxBitsPerRead: 128,
  maxWords: 3000,
  maxBits: 256,
  /** Only the first 512 memory words can be backed up to EEPROM. */
  maxBackupWords: 512,
  maxLoops: 14,
} as const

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
