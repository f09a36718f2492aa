/** A slave's IO, ID, ID1 and ID2 codes, as the vendor's tool writes them: `7.F.F.F`. */
export type SlaveProfile = string

export interface Codes {
  io: number
  id: number
  id1: number
  id2: number
}

export type ChannelFamily = 'IA' | 'QA' | 'IWA' | 'QWA'
export type ChannelNumbers = Record<ChannelFamily, number[]>

const EXTENDED_ID = 0xa
const SAFETY_ID = 0xb
const ANALOG_IO = 7
const ANALOG_ID = 3
const DATA_BITS = [0, 1, 2, 3]

/** By IO code, from D0 to D3: input, output or both. F is not allowed. */
const DIRECTIONS = 'IIII IIIO IIIB IIOO IIBB IOOO IBBB BBBB OOOO OOOI OOOB OOII OOBB OIII OBBB'.split(' ')

/** The bits of an S-7.3 slave's ID2 code. */
const ID2 = { channels: 0b0011, input: 0b1000 }

export function codesOf(profile: SlaveProfile): Codes {
  const [io, id, id1, id2] = profile.split('.').map((digit) => Number.parseInt(digit, 16))
  return { io, id, id1, id2 }
}

export function profileOf({ io, id, id1, id2 }: Codes): SlaveProfile {
  return [io, id, id1, id2].map((code) => code.toString(16).toUpperCase()).join('.')
}

/**
 * Reads `7.F.F.F` and `7FFF`, and a data sheet's `S-7.A.E` or `S-3.0`, which leave ID1 out.
 * ID1 is then as a slave leaves the factory: 7 with extended addressing, and otherwise F.
 */
export function parseProfile(text: string): SlaveProfile | undefined {
  const spelled = text
    .trim()
    .toUpperCase()
    .replace(/^S\s*-?\s*/, '')
  if (!/^[0-9A-F]([.,\s]?[0-9A-F]){1,3}$/.test(spelled)) return undefined
  const digits = spelled.replace(/[.,\s]/g, '').split('')
  if (digits.length === 4) return digits.join('.')
  const [io, id, id2 = 'F'] = digits
  return [io, id, id === 'A' ? '7' : 'F', id2].join('.')
}

/** As data sheets name it, without ID1. */
export function sheetName(profile: SlaveProfile): string {
  const [io, id, , id2] = profile.split('.')
  return `S-${io}.${id}.${id2}`
}

export function isExtended(profile: SlaveProfile): boolean {
  return codesOf(profile).id === EXTENDED_ID
}

export function isSafety(profile: SlaveProfile): boolean {
  return codesOf(profile).id === SAFETY_ID
}

export function isAnalog(profile: SlaveProfile): boolean {
  const { io, id } = codesOf(profile)
  return io === ANALOG_IO && id === ANALOG_ID
}

export function parameterBits(profile: SlaveProfile): number {
  return isExtended(profile) ? 3 : 4
}

/** Every parameter bit set. */
export function fullParameter(profile: SlaveProfile): number {
  return 2 ** parameterBits(profile) - 1
}

export function channelNumbersOf(profile: SlaveProfile): ChannelNumbers {
  const { io, id2 } = codesOf(profile)
  const none: ChannelNumbers = { IA: [], QA: [], IWA: [], QWA: [] }
  if (isAnalog(profile)) {
    const channels = DATA_BITS.slice(0, 2 ** (id2 & ID2.channels))
    return { ...none, [id2 & ID2.input ? 'IWA' : 'QWA']: channels }
  }
  const directions = DIRECTIONS[io] ?? ''
  const bitsThatAre = (way: string): number[] =>
    DATA_BITS.filter((bit) => [way, 'B'].includes(directions[bit]))
  // With extended addressing, the fourth output bit chooses between A and B.
  return {
    ...none,
    IA: bitsThatAre('I'),
    QA: bitsThatAre('O').filter((bit) => bit < 3 || !isExtended(profile)),
  }
}

/** Such as "4 in, 3 out". */
export function describeChannels(profile: SlaveProfile): string {
  const { IA, QA, IWA, QWA } = channelNumbersOf(profile)
  const counts: [number[], string][] = [
    [IA, 'in'],
    [QA, 'out'],
    [IWA, 'analog in'],
    [QWA, 'analog out'],
  ]
  const parts = counts.flatMap(([channels, name]) =>
    channels.length > 0 ? `${channels.length} ${name}` : [],
  )
  return parts.join(', ') || 'No channels'
}
