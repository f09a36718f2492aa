import type { Profile } from './profile'

/** Any other device: whatever the standard allows, and the device says what it lacks. */
export const MODBUS_PROFILE: Profile = {
  id: 'modbus',
  title: 'Plain Modbus',
  models: [],
  functions: [1, 2, 3, 4, 5, 6, 8, 15, 16, 23, 43],
  diagnostics: [0, 10, 11, 12, 13, 14, 15, 16, 17, 18],
  maxWordsPerRead: 125,
  maxBitsPerRead: 2000,
  wordOrder: 'ABCD',
  areas: [],
  allocatesWords: false,
  figures: [],
  addressExamples: '00001, 10001, 30001, 40001, 40001:F or 40001:D:CDAB',
}
