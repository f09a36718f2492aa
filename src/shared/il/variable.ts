export type ValueType = 'bit' | 'word' | 'double' | 'float'

/** One of the language's objects, such as `%MW10:X3`, `%I0.0.4` or `%TM2.V`. */
export interface Variable {
  /** As it was written, in capitals. */
  name: string
  /** The same for every spelling of one cell, and for a word and its bits: `%I0.0.4` is `%I0.4`. */
  key: string
  /** The letters after the percent sign. */
  family: string
  type: ValueType
  /** Its index, its block's number, or its channel. */
  number: number
  /** Of an input or output: all of the address before the channel. */
  module?: string
  /** Of a block. */
  field?: string
  /** Of a word's bit. */
  bit?: number
  /** Whether a program may assign to it. */
  writable: boolean
}

export type BlockFamily = 'TM' | 'C' | 'R' | 'DR' | 'SBR' | 'SC'

interface BlockKind {
  count: number
  inputs: readonly string[]
  /** Its output bits. */
  outputs: readonly string[]
  /** Its words, each with whether a program may write it. */
  words: Record<string, boolean>
  /** How many numbered bits it has, as `%SBR0.15`. */
  bits: number
}

/** The counts are the larger of the two controllers'. */
export const BLOCKS: Record<BlockFamily, BlockKind> = {
  TM: { count: 255, inputs: ['IN'], outputs: ['Q'], words: { V: false, P: true }, bits: 0 },
  C: {
    count: 255,
    inputs: ['R', 'S', 'CU', 'CD'],
    outputs: ['E', 'D', 'F'],
    words: { V: false, P: true },
    bits: 0,
  },
  R: { count: 4, inputs: ['R', 'I', 'O'], outputs: ['E', 'F'], words: { I: true, O: true }, bits: 0 },
  DR: { count: 8, inputs: ['R', 'U'], outputs: ['F'], words: { S: true }, bits: 0 },
  SBR: { count: 8, inputs: ['R', 'CU', 'CD'], outputs: [], words: {}, bits: 16 },
  SC: { count: 8, inputs: ['R', 'CU', 'CD'], outputs: [], words: {}, bits: 256 },
}

/** Objects that are numbered from 0, with room for either controller. */
export const NUMBERED: Partial<Record<string, { type: ValueType; count: number }>> = {
  M: { type: 'bit', count: 0x10000 },
  MW: { type: 'word', count: 0x10000 },
  MD: { type: 'double', count: 0xffff },
  MF: { type: 'float', count: 0xffff },
  KW: { type: 'word', count: 512 },
  KD: { type: 'double', count: 511 },
  KF: { type: 'float', count: 511 },
  S: { type: 'bit', count: 160 },
  SW: { type: 'word', count: 256 },
  X: { type: 'bit', count: 201 },
}

const SPELLING = /^%([A-Z]+)(\d{1,5})((?:\.[A-Z0-9]{1,4}){0,2})(?::X(\d{1,2}))?$/
const LOCAL_IO = /^[IQ]W?$/
/** AS-Interface, CANopen, Remote Link, and the M221's status and scanner words. */
const BUS_IO = /^[IQ](A|WA|WC[DF]?|NW|WS|WM|WE|N|WN)$/
/** The channels of one PDO. A double word or a float lies over two of them, as %MD does over %MW. */
export const PDO_CHANNELS = 8
const LONG_TYPES: Partial<Record<string, ValueType>> = { WCD: 'double', WCF: 'float' }
const MODULES = 15
/** A cartridge's analog channels are numbered from 100 and from 200. */
const CHANNELS = { bit: 32, word: 300 }

export function isBlockFamily(family: string): family is BlockFamily {
  return Object.hasOwn(BLOCKS, family)
}

/** Undefined unless the text names an object that one of the controllers has. */
export function parseVariable(text: string): Variable | undefined {
  const [, family, digits, rest, bit] = SPELLING.exec(text.trim().toUpperCase()) ?? []
  if (!family) return undefined
  const parts = rest.split('.').slice(1)
  const whole = isBlockFamily(family)
    ? ofBlock(family, Number(digits), parts)
    : (ofMemory(family, Number(digits), parts) ?? ofTerminal(family, [digits, ...parts]))
  if (!whole || bit === undefined) return whole
  if (whole.type !== 'word' || Number(bit) > 15) return undefined
  return { ...whole, name: `${whole.name}:X${Number(bit)}`, type: 'bit', bit: Number(bit) }
}

/** For a name that the code itself puts together. */
export function variable(name: string): Variable {
  const found = parseVariable(name)
  if (!found) throw new Error(`${name} is not a variable`)
  return found
}

/** The same for every spelling of one object. */
export function idOf({ key, bit }: Pick<Variable, 'key' | 'bit'>): string {
  return bit === undefined ? key : `${key}:X${bit}`
}

export function isInput({ family }: Variable): boolean {
  return family.startsWith('I')
}

/** Whether public Modbus reaches it. */
export function isMemory({ family }: Variable): boolean {
  return family.startsWith('M')
}

export function wordsIn(type: ValueType): number {
  return type === 'double' || type === 'float' ? 2 : 1
}

/** The object `steps` places on in a table or a bit string, if there is one. */
export function following(first: Variable, steps: number): Variable | undefined {
  if (steps === 0) return first
  return parseVariable(first.name.replace(/\d+$/, String(first.number + steps * wordsIn(first.type))))
}

/** The two %IWC or %QWC under a PDO's double word or float, the low one first. Anything else is itself. */
export function halvesOf(whole: Variable): Variable[] {
  const { family, module, number } = whole
  if (!LONG_TYPES[family.slice(1)]) return [whole]
  return [number, number + 1].map((channel) => variable(`%${family[0]}WC${module}.${channel}`))
}

/** A timer's or a counter's value, or a drum's step. */
export function currentValueOf({
  family,
  number,
}: {
  family: BlockFamily
  number: number
}): Variable | undefined {
  return parseVariable(`%${family}${number}.${family === 'DR' ? 'S' : 'V'}`)
}

function ofMemory(family: string, number: number, parts: string[]): Variable | undefined {
  const kind = NUMBERED[family]
  if (!kind || parts.length > 0 || number >= kind.count) return undefined
  const name = `%${family}${number}`
  return { name, key: name, family, type: kind.type, number, writable: !family.startsWith('K') }
}

function ofBlock(family: BlockFamily, number: number, [field, extra]: string[]): Variable | undefined {
  const { count, outputs, words, bits } = BLOCKS[family]
  if (number >= count || field === undefined || extra !== undefined) return undefined
  const named = (spelling: string, type: ValueType, writable: boolean): Variable => {
    const name = `%${family}${number}.${spelling}`
    return { name, key: name, family, type, number, field: spelling, writable }
  }
  if (outputs.includes(field)) return named(field, 'bit', false)
  if (Object.hasOwn(words, field)) return named(field, 'word', words[field])
  return /^\d+$/.test(field) && Number(field) < bits ? named(String(Number(field)), 'bit', true) : undefined
}

function ofTerminal(family: string, spelled: string[]): Variable | undefined {
  const isLocal = LOCAL_IO.test(family)
  if (!isLocal && !BUS_IO.test(family)) return undefined
  const parts = spelled.map((part) => part.replace(/^0+(?=\d)/, ''))
  if (!parts.every((part) => (isLocal ? /^\d+$/ : /^\d+[AB]?$/).test(part))) return undefined
  const width = family.includes('W') ? 'word' : 'bit'
  const long = LONG_TYPES[family.slice(1)]
  const number = Number(parts[parts.length - 1])
  // A Twido's first number is the controller on a Remote Link, and 0 is this one.
  const path = isLocal && parts.length === 3 && parts[0] === '0' ? parts.slice(1) : parts
  const fits = path.length > 1 && Number(path[path.length - 2]) < MODULES && number < CHANNELS[width]
  if (Number.isNaN(number) || (isLocal && !fits)) return undefined
  if (long && (parts.length !== 3 || number > PDO_CHANNELS - 2)) return undefined
  return {
    name: `%${family}${parts.join('.')}`,
    key: `%${family}${path.join('.')}`,
    family,
    type: long ?? width,
    number,
    module: path.slice(0, -1).join('.'),
    writable: family.startsWith('Q') && family !== 'QWS',
  }
}
