import type { Scale } from '../format'

export const PROFILE_IDS = ['twido', 'm221', 'td240', 'modbus'] as const
export type ProfileId = (typeof PROFILE_IDS)[number]

/** Modbus's four tables: coils, discrete inputs, holding registers and input registers. */
export type Table = 'bits' | 'input-bits' | 'words' | 'input-words'

/** The bytes of a 32-bit value as they travel, A being the most significant. */
export const WORD_ORDERS = ['ABCD', 'CDAB', 'BADC', 'DCBA'] as const
export type WordOrder = (typeof WORD_ORDERS)[number]

/** A run of memory that the device's manual calls by name. */
export interface Area {
  prefix: string
  title: string
  table: 'bits' | 'words'
  /** The wire address of its first cell. */
  start: number
  /** The number in its first cell's name. */
  first: 0 | 1
  count: number
  readOnly?: boolean
  /** Where its words' bits appear as coils, sixteen to a word, and for how many words. */
  coils?: { start: number; words: number }
}

/** One product of a family. */
export interface Model {
  /** A • stands for any letter. */
  reference: string
  title: string
  /** How many %M it has. */
  bits: number
  functions: readonly number[]
  /** The 32-bit types that its program can compute with. */
  longTypes: readonly ('%MD' | '%MF')[]
}

/** All that Ferrule knows of a kind of controller. */
export interface Profile {
  id: ProfileId
  title: string
  /** Matches the product code of function 43, without spaces. */
  productCode?: RegExp
  models: readonly Model[]
  functions: readonly number[]
  /** The sub-functions of function 8 that it answers, or may. */
  diagnostics: readonly number[]
  maxWordsPerRead: number
  maxBitsPerRead: number
  /** Null where the manual does not give it, so that the user must. */
  wordOrder: WordOrder | null
  areas: readonly Area[]
  /** Its words run from 0 to the highest that the program uses. */
  allocatesWords: boolean
  /** The bit that is 1 in RUN, and can be written. */
  runBit?: string
  /** A word whose bits are faults, lowest first. */
  faultWord?: { address: string; bits: readonly string[] }
  /** Words worth showing beside its state. */
  figures: readonly { name: string; address: string; scale: Scale }[]
  /** Addresses to show a user who has typed none, or a wrong one. */
  addressExamples: string
}

/** Function 43's basic objects. */
export interface Identity {
  vendor: string
  product: string
  revision: string
}

export function holdsBits(table: Table): boolean {
  return table === 'bits' || table === 'input-bits'
}

export function maxCellsPerRead(profile: Profile, table: Table): number {
  return holdsBits(table) ? profile.maxBitsPerRead : profile.maxWordsPerRead
}
