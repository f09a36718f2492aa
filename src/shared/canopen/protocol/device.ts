import { type Dictionary, hexDigits } from '../dictionary'
import { initialNumber, pdoAt } from '../pdo'
import { ERROR_CONTROL } from './error-control'

export const DEVICE_TYPE = 0x1000
export const DEVICE_NAME = 0x1008
export const STORE = 0x1010
export const RESTORE = 0x1011
export const IDENTITY = 0x1018
/** "save" and "load", read as numbers. */
export const SIGNATURES = { [STORE]: 0x6576_6173, [RESTORE]: 0x6461_6f6c }
export const IO_PROFILE = 401

const PROFILES: Record<number, string> = {
  401: 'I/O module',
  402: 'Drive',
  403: 'Control device',
  404: 'Closed-loop controller',
  405: 'PLC',
  406: 'Encoder',
}

/** These hold flags or several fields, and the limits that files give them often leave no room for a lawful value. */
export function ignoresLimits(index: number): boolean {
  return pdoAt(index) !== undefined || index in SIGNATURES || index === ERROR_CONTROL.consumerTimes
}

export function profileOf(deviceType: number): number {
  return deviceType & 0xffff
}

export function profileIn(dictionary: Dictionary): number {
  return profileOf(initialNumber(dictionary, DEVICE_TYPE, 0) ?? 0)
}

/** As in "Drive (CiA 402)". */
export function describeProfile(deviceType: number): string {
  const profile = profileOf(deviceType)
  if (PROFILES[profile]) return `${PROFILES[profile]} (CiA ${profile})`
  return profile > 300 && profile < 1000 ? `CiA ${profile}` : 'No standard profile'
}

export function formatIdentifier(value: number | null): string {
  return value === null ? '–' : `${hexDigits(value, 8)}h`
}
