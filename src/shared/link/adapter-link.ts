import { SLCAN_BIT_RATES } from '../canopen/protocol/slcan'
import { UsageError } from '../problem'
import { formatOptions, parseOptions, wholeNumber, withoutPin } from './link-options'

/** A serial-line CAN adapter. It carries no Modbus, so it is no `LinkSpec`. */
export interface AdapterLink {
  /** A serial port, or `sim:` and an example's name for an adapter on its simulated bus. */
  path: string
  /** Of the CAN bus, in bits per second; default 250000. */
  bitRate: number
  /** Of the serial port, which a USB adapter ignores; default 115200. */
  baud: number
  /** How long to wait for an SDO's reply; default 1000. */
  timeoutMs: number
  /** How long to listen before anything is sent; default 1000. */
  listenMs: number
  /** Never to send, nor to acknowledge where the adapter can help it; default false. */
  isPassive: boolean
}

export const DEFAULT_BIT_RATE = 250_000

const EXAMPLE = 'Write it like slcan:/dev/ttyACM0?bitrate=250000 or slcan:COM5?bitrate=500000.'
const OPTIONS = ['bitrate', 'baud', 'timeout', 'listen', 'mode']
const MULTIPLES: Record<string, number> = { '': 1, k: 1000, m: 1_000_000 }

export function isAdapterLink(text: string): boolean {
  return /^\s*slcan:/i.test(text)
}

/** `usualBitRate` stands where the link gives none. */
export function parseAdapterLink(text: string, usualBitRate = DEFAULT_BIT_RATE): AdapterLink {
  const [, path, query = ''] = /^slcan:([^?]+)(?:\?(.*))?$/is.exec(text.trim()) ?? []
  if (!path) throw new UsageError(`"${withoutPin(text)}" is not a link to a CAN adapter.`, EXAMPLE)
  const options = parseOptions(query, OPTIONS)
  const mode = options.get('mode')?.toLowerCase() ?? 'normal'
  if (mode !== 'normal' && mode !== 'listen')
    throw new UsageError(`"${mode}" is not a mode.`, 'Use normal or listen.')
  return {
    path,
    bitRate: parseBitRate(options.get('bitrate') ?? String(usualBitRate)),
    baud: wholeNumber('baud', options.get('baud') ?? 115_200, 2400, 4_000_000),
    timeoutMs: wholeNumber('timeout', options.get('timeout') ?? 1000, 10, 60_000),
    listenMs: wholeNumber('listen', options.get('listen') ?? 1000, 0, 60_000),
    isPassive: mode === 'listen',
  }
}

export function adapterLinkText(path: string, bitRate: number, isPassive = false): string {
  return `slcan:${path}${formatOptions({ bitrate: bitRate, mode: isPassive ? 'listen' : undefined })}`
}

/** The example behind a simulated adapter. */
export function simulatedExampleOf({ path }: AdapterLink): string | undefined {
  return /^sim:(.+)$/i.exec(path)?.[1]
}

function parseBitRate(text: string): number {
  const [, digits, multiple = ''] = /^(\d+)([km]?)$/.exec(text.toLowerCase()) ?? []
  const bitRate = Number(digits) * MULTIPLES[multiple]
  if (SLCAN_BIT_RATES.includes(bitRate)) return bitRate
  throw new UsageError(`An adapter has no bit rate "${text}".`, `Use ${SLCAN_BIT_RATES.join(', ')}.`)
}
