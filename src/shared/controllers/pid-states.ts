import type { ProfileId } from './profile'

/** Values of a Twido's or an M221's PID state word. */
export const PID_STATE = {
  inactive: 0,
  phases: [0x0100, 0x0200, 0x0400, 0x0800],
  tuned: 0x1000,
  regulating: 0x2000,
  atSetpoint: 0x4000,
} as const

export const PID_ERROR = {
  mode: 0x8001,
  conversion: 0x8002,
  outputLimits: 0x8003,
  limitOutsideConversion: 0x8004,
  limitOutsideScale: 0x8005,
  setpointOutsideConversion: 0x8006,
  setpointOutsideScale: 0x8007,
  action: 0x8008,
  limitReached: 0x8009,
  oversampled: 0x800a,
  zeroGain: 0x800b,
  negativeLag: 0x800c,
  negativeDelay: 0x800d,
  noConvergence: 0x800e,
  lagTooLong: 0x800f,
  lagTooShort: 0x8010,
  kpTooHigh: 0x8011,
  tiTooHigh: 0x8012,
  tdTooHigh: 0x8013,
  outsideAlarms: 0x8014,
  filter: 0x8015,
} as const

export interface PidError {
  code: number
  meaning: string
  remedy: string
}

const STATES = new Map<number, string>([
  ...PID_STATE.phases.map((code, at): [number, string] => [code, `auto-tuning, phase ${at + 1}`]),
  [PID_STATE.tuned, 'auto-tuning is complete'],
  [PID_STATE.regulating, 'the loop is running'],
  [PID_STATE.atSetpoint, 'the setpoint is reached'],
])

const OWN_TEST = 'Ferrule’s own tests have no such bound.'

const ERRORS: Record<keyof typeof PID_ERROR, [meaning: string, remedy: string]> = {
  mode: [
    'the operating mode is out of range',
    'Set the mode word to 1 (PID), 2 (AT + PID), 3 (AT) or 4 (PI).',
  ],
  conversion: ['the conversion’s two ends are equal', 'Give the conversion a low end below its high end.'],
  outputLimits: [
    'the discrete output’s limits are crossed',
    'Give the output a low limit below its high one.',
  ],
  limitOutsideConversion: [
    'a limit is outside the conversion’s range',
    'Put the auto-tune’s measurement limit between the conversion’s ends.',
  ],
  limitOutsideScale: [
    'a limit is outside 0 to 10000',
    'Put the auto-tune’s measurement limit within 0 to 10000.',
  ],
  setpointOutsideConversion: [
    'the setpoint is outside the conversion’s range',
    'Put the setpoint between the conversion’s ends.',
  ],
  setpointOutsideScale: [
    'the setpoint is outside 0 to 10000',
    'Put the setpoint within 0 to 10000, or switch the conversion on.',
  ],
  action: [
    'the action changed since auto-tuning began',
    'Check that nothing else writes the action bit, and that nothing disturbed the process.',
  ],
  limitReached: [
    'auto-tuning reached the measurement’s limit',
    'Use a smaller output step, or raise the limit if that is safe.',
  ],
  oversampled: [
    'auto-tuning needs a longer sampling period or a larger output step',
    'Set the period near the lag divided by 75, and the step well above the present output.',
  ],
  zeroGain: [
    'auto-tuning found a gain of zero',
    'Check that the actuator moves, and the measurement’s scale.',
  ],
  negativeLag: ['auto-tuning found a negative time constant', 'Shorten the sampling period.'],
  negativeDelay: ['auto-tuning found a negative delay', 'Start from rest, with a shorter sampling period.'],
  noConvergence: [
    'auto-tuning could not work out Kp',
    'Keep disturbances away, and try a larger step or another sampling period.',
  ],
  lagTooLong: [
    'the time constant is over 20 times the delay',
    `The auto-tune cannot do this process. ${OWN_TEST}`,
  ],
  lagTooShort: [
    'the time constant is under twice the delay',
    `The auto-tune cannot do this process. ${OWN_TEST}`,
  ],
  kpTooHigh: [
    'the tuned Kp is over its limit',
    'The measurement moves too few counts: scale it to use more of 0 to 10000.',
  ],
  tiTooHigh: [
    'the tuned Ti is over its limit',
    'The process is too slow for it. Ferrule finds the best gains within range.',
  ],
  tdTooHigh: [
    'the tuned Td is over its limit',
    'The process is too slow for it. Ferrule finds the best gains within range.',
  ],
  outsideAlarms: ['an input is outside the alarm range', 'Check the measurement, and the two alarm values.'],
  filter: [
    'the filter time does not suit the cycle time',
    'Use a periodic scan, and a filter time of at least ten scans.',
  ],
}

const M221_ONLY: number[] = [PID_ERROR.outsideAlarms, PID_ERROR.filter]

export function pidErrorsOf(profile: ProfileId): PidError[] {
  if (profile !== 'twido' && profile !== 'm221') return []
  return (Object.keys(ERRORS) as (keyof typeof ERRORS)[])
    .map((name) => ({ code: PID_ERROR[name], meaning: ERRORS[name][0], remedy: ERRORS[name][1] }))
    .filter(({ code }) => profile === 'm221' || !M221_ONLY.includes(code))
}

export function findPidError(word: number, profile: ProfileId): PidError | undefined {
  return word & 0x8000 ? pidErrorsOf(profile).find(({ code }) => code === (word & 0xffff)) : undefined
}

/** What a word would mean if it were a PID's state word. */
export function pidStateOf(word: number, profile: ProfileId): string | undefined {
  if (profile !== 'twido' && profile !== 'm221') return undefined
  return STATES.get(word & 0xffff) ?? findPidError(word, profile)?.meaning
}

/** Only error codes: nobody means -32758 as a number, while 256 is seldom a state. */
export function pidErrorOf(word: number, profile: ProfileId): string | undefined {
  return word < 0 ? pidStateOf(word, profile) : undefined
}

/** For a word that is known to be a state word. */
export function describePidState(word: number, profile: ProfileId): string {
  const meaning = word === PID_STATE.inactive ? 'the loop is not active' : pidStateOf(word, profile)
  return meaning ? meaning[0].toUpperCase() + meaning.slice(1) : 'Not a state that the manual lists'
}

export function formatPidState(word: number): string {
  return `16#${(word & 0xffff).toString(16).toUpperCase().padStart(4, '0')}`
}
