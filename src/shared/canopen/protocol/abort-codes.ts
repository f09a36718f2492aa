import { hexDigits } from '../dictionary'

/** The codes that Ferrule's client and its simulated nodes give or act on. */
export const ABORT = {
  toggle: 0x0503_0000,
  timedOut: 0x0504_0000,
  badCommand: 0x0504_0001,
  outOfMemory: 0x0504_0005,
  unsupportedAccess: 0x0601_0000,
  writeOnly: 0x0601_0001,
  readOnly: 0x0601_0002,
  noObject: 0x0602_0000,
  notMappable: 0x0604_0041,
  pdoTooLong: 0x0604_0042,
  wrongLength: 0x0607_0010,
  tooLong: 0x0607_0012,
  tooShort: 0x0607_0013,
  noSubIndex: 0x0609_0011,
  badValue: 0x0609_0030,
  tooHigh: 0x0609_0031,
  tooLow: 0x0609_0032,
  notStored: 0x0800_0020,
} as const

const CHECK_FILE = 'Check that the EDS file is for this device and its firmware.'
const CHECK_TYPE = 'Check the object’s data type.'
const CHECK_LIMITS = 'Check the object’s limits in the device’s manual.'
const TRY_AGAIN = 'Try again. Another master may have been talking to the node at the same time.'
const SEE_MANUAL = 'Look the code up in the device’s manual.'

/** Every abort code of CiA 301: its meaning, and what to try. */
const MEANINGS = new Map<number, [meaning: string, remedy?: string]>([
  [ABORT.toggle, ['toggle bit not alternated', TRY_AGAIN]],
  [ABORT.timedOut, ['SDO protocol timed out', TRY_AGAIN]],
  [ABORT.badCommand, ['command specifier not valid or unknown', TRY_AGAIN]],
  [0x0504_0002, ['invalid block size']],
  [0x0504_0003, ['invalid sequence number']],
  [0x0504_0004, ['CRC error']],
  [ABORT.outOfMemory, ['out of memory']],
  [
    ABORT.unsupportedAccess,
    [
      'unsupported access to the object',
      'A mapping changes only while its PDO is disabled and its count is 0.',
    ],
  ],
  [ABORT.writeOnly, ['the object is write-only', 'It cannot be read.']],
  [ABORT.readOnly, ['the object is read-only', 'It cannot be written.']],
  [ABORT.noObject, ['the object does not exist', CHECK_FILE]],
  [ABORT.notMappable, ['the object cannot be mapped to the PDO', `Take it out of the PDO. ${CHECK_FILE}`]],
  [ABORT.pdoTooLong, ['the mapped objects would exceed the PDO length', 'Move an object to another PDO.']],
  [0x0604_0043, ['general parameter incompatibility']],
  [0x0604_0047, ['general internal incompatibility in the device']],
  [0x0606_0000, ['access failed because of a hardware error']],
  [ABORT.wrongLength, ['data type or length does not match', CHECK_TYPE]],
  [ABORT.tooLong, ['data type does not match: too long', CHECK_TYPE]],
  [ABORT.tooShort, ['data type does not match: too short', CHECK_TYPE]],
  [ABORT.noSubIndex, ['the sub-index does not exist', CHECK_FILE]],
  [ABORT.badValue, ['invalid value for the parameter', CHECK_LIMITS]],
  [ABORT.tooHigh, ['value too high', CHECK_LIMITS]],
  [ABORT.tooLow, ['value too low', CHECK_LIMITS]],
  [0x0609_0036, ['maximum value is less than minimum value', CHECK_LIMITS]],
  [0x060a_0023, ['resource not available: SDO connection', TRY_AGAIN]],
  [0x0800_0000, ['general error']],
  [ABORT.notStored, ['data cannot be transferred or stored']],
  [
    0x0800_0021,
    ['data cannot be transferred or stored under local control', 'Give the bus control of the device.'],
  ],
  [
    0x0800_0022,
    [
      'data cannot be transferred or stored in the present state',
      'Stop the device, or make it pre-operational.',
    ],
  ],
  [0x0800_0023, ['no object dictionary is present']],
  [0x0800_0024, ['no data available']],
])

/** As in "abort 06010002h, the object is read-only". */
export function describeAbort(code: number): string {
  return `abort ${hexDigits(code, 8)}h, ${MEANINGS.get(code)?.[0] ?? 'a code of the maker’s own'}`
}

export function remedyForAbort(code: number): string {
  return MEANINGS.get(code)?.[1] ?? SEE_MANUAL
}
