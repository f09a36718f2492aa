import { UNSCALED } from '../format'
import type { Area, Profile } from './profile'

const TENTHS_OF_MS = { unit: 'ms', perCount: 0.1, offset: 0 }

/** The Pixsys manual's word and bit maps. Its map ends V at 999 and its text at 9999: the device decides. */
const AREAS: Area[] = [
  {
    prefix: 'V',
    title: 'Variables',
    table: 'words',
    start: 2000,
    first: 0,
    count: 10_000,
    coils: { start: 32_000, words: 2000 },
  },
  {
    prefix: 'SM',
    title: 'Special markers',
    table: 'words',
    start: 1000,
    first: 0,
    count: 200,
    coils: { start: 16_000, words: 200 },
  },
  { prefix: 'I', title: 'Digital inputs', table: 'bits', start: 1600, first: 1, count: 512 },
  { prefix: 'Q', title: 'Digital outputs', table: 'bits', start: 2400, first: 1, count: 512 },
  { prefix: 'M', title: 'Markers', table: 'bits', start: 4000, first: 1, count: 800 },
  { prefix: 'B', title: 'Bistable relays', table: 'bits', start: 3200, first: 1, count: 128 },
  {
    prefix: 'AI',
    title: 'Analog inputs',
    table: 'words',
    start: 19_000,
    first: 1,
    count: 32,
    readOnly: true,
  },
  {
    prefix: 'AQ',
    title: 'Analog outputs',
    table: 'words',
    start: 19_400,
    first: 1,
    count: 32,
    readOnly: true,
  },
  { prefix: 'TR', title: 'Trimmers', table: 'words', start: 19_200, first: 1, count: 16, readOnly: true },
  { prefix: 'T', title: 'Timers', table: 'words', start: 12_000, first: 1, count: 128 },
  { prefix: 'PT', title: 'Timer presets', table: 'words', start: 13_000, first: 1, count: 128 },
  { prefix: 'TX', title: 'Timer contacts', table: 'bits', start: 4800, first: 1, count: 128, readOnly: true },
  { prefix: 'C', title: 'Counters', table: 'words', start: 14_000, first: 1, count: 64 },
  { prefix: 'PV', title: 'Counter presets', table: 'words', start: 15_000, first: 1, count: 64 },
  {
    prefix: 'CX',
    title: 'Counter contacts',
    table: 'bits',
    start: 5600,
    first: 1,
    count: 64,
    readOnly: true,
  },
  {
    prefix: 'POS',
    title: 'Positioner contacts',
    table: 'bits',
    start: 1440,
    first: 1,
    count: 16,
    readOnly: true,
  },
  { prefix: 'EEP', title: 'EEPROM', table: 'words', start: 20_000, first: 0, count: 1000 },
  { prefix: 'MMC', title: 'Data EEPROM', table: 'words', start: 30_000, first: 0, count: 3000 },
  {
    prefix: 'ID',
    title: 'Type, firmware and protocols',
    table: 'words',
    start: 0,
    first: 0,
    count: 7,
    readOnly: true,
  },
]

const FAULTS = [
  'The special markers lost their data.',
  'The variables lost their data.',
  'The EEPROM lost its data.',
  'The program was reloaded from flash memory.',
  'The CPU was reset, or the watchdog tripped.',
  'The stack overflowed.',
  'The analog channels are not calibrated.',
  'The EEPROM is faulty.',
  'The clock is faulty.',
  'The 16-bit converter is faulty.',
  'The timer interrupt’s stack overflowed.',
  'The analog calibration was lost.',
  'AI1 is out of range.',
  'AI2 is out of range.',
  'AI3 is out of range.',
  'AI4 is out of range.',
]

/** The two words that each hold the device's own unit number. */
export const TD240_UNIT_WORDS = { protocol: 5, marker: 1002 } as const

export const TD240_PROFILE: Profile = {
  id: 'td240',
  title: 'Pixsys TD240',
  models: [],
  functions: [1, 2, 3, 4, 5, 6, 15, 16],
  diagnostics: [],
  maxWordsPerRead: 20,
  // The manual gives no limit for bits; this many fill the reply of 20 words.
  maxBitsPerRead: 320,
  wordOrder: null,
  areas: AREAS,
  allocatesWords: false,
  runBit: 'SM0.0',
  faultWord: { address: 'SM1', bits: FAULTS },
  figures: [
    { name: 'Scan time', address: 'SM3', scale: TENTHS_OF_MS },
    { name: 'Shortest scan', address: 'SM4', scale: TENTHS_OF_MS },
    { name: 'Longest scan', address: 'SM5', scale: TENTHS_OF_MS },
    { name: 'EXP1 time-outs', address: 'SM107', scale: UNSCALED },
    { name: 'EXP1 errors', address: 'SM108', scale: UNSCALED },
    { name: 'Firmware word', address: 'ID1', scale: UNSCALED },
  ],
  addressExamples: 'V10, V10.3, SM3, I1, Q1, M5 or AI1',
}
