export const DRIVE_PROFILE = 402
export const ERROR_CODE = 0x603f
export const CONTROL_WORD = 0x6040
export const STATUS_WORD = 0x6041

/** CiA 402's states, by the bits of the status word that tell them apart. */
export const DRIVE_STATES = {
  'Not ready to switch on': { mask: 0x4f, bits: 0x00 },
  'Switch on disabled': { mask: 0x4f, bits: 0x40 },
  'Ready to switch on': { mask: 0x6f, bits: 0x21 },
  'Switched on': { mask: 0x6f, bits: 0x23 },
  'Operation enabled': { mask: 0x6f, bits: 0x27 },
  'Quick stop active': { mask: 0x6f, bits: 0x07 },
  'Fault reaction active': { mask: 0x4f, bits: 0x0f },
  Fault: { mask: 0x4f, bits: 0x08 },
} as const

export type DriveState = keyof typeof DRIVE_STATES

export const STATUS_FLAGS = {
  'voltage enabled': 1 << 4,
  warning: 1 << 7,
  remote: 1 << 9,
  'target reached': 1 << 10,
  'internal limit active': 1 << 11,
} as const

/** Undefined for bits that the standard gives no state. */
export function driveStateOf(statusWord: number): DriveState | undefined {
  const states = Object.keys(DRIVE_STATES) as DriveState[]
  return states.find((state) => (statusWord & DRIVE_STATES[state].mask) === DRIVE_STATES[state].bits)
}

export function driveFlagsOf(statusWord: number): string[] {
  return Object.entries(STATUS_FLAGS).flatMap(([name, bit]) => (statusWord & bit ? name : []))
}

/** A drive with several axes repeats its objects every 800h. */
export function isStatusWord(index: number): boolean {
  return index >= STATUS_WORD && index < 0xa000 && (index - STATUS_WORD) % 0x800 === 0
}
