import { UsageError } from '../problem'

export const PARITIES = ['none', 'even', 'odd'] as const

export interface SerialSettings {
  path: string
  /** Bits per second; default 19200. */
  baud: number
  /** Default none. */
  parity: (typeof PARITIES)[number]
  /** Default 1. */
  stopBits: 1 | 2
}

interface ModbusSettings {
  /** The slave address; default 1. */
  unit: number
  /** How long to wait for a reply; default 1000. */
  timeoutMs: number
}

export type LinkSpec = ModbusSettings &
  (
    | { kind: 'tcp'; host: string; port: number }
    | ({ kind: 'rtu' } & SerialSettings)
    | { kind: 'sim'; example: string }
  )

export const DEFAULT_SERIAL = { baud: 19200, parity: 'none', stopBits: 1 } as const

const EXAMPLES = 'Write it like tcp://192.168.0.10:502?unit=1, rtu:COM3?baud=19200&parity=none or sim:oven.'
const COMMON_OPTIONS = ['unit', 'timeout']
const OPTIONS = {
  tcp: COMMON_OPTIONS,
  rtu: ['baud', 'parity', 'stop', ...COMMON_OPTIONS],
  sim: COMMON_OPTIONS,
}

export function parseLink(text: string): LinkSpec {
  const match = /^([a-z+]+):([^?]+)(?:\?(.*))?$/i.exec(text.trim())
  if (!match) throw new UsageError(`"${text}" is not a link.`, EXAMPLES)
  const [, scheme, target, query] = match
  const kind = scheme.toLowerCase()
  if (kind !== 'tcp' && kind !== 'rtu' && kind !== 'sim') {
    throw new UsageError(`Ferrule has no "${scheme}:" link.`, EXAMPLES)
  }

  const options = parseOptions(query ?? '', OPTIONS[kind])
  const [firstUnit, lastUnit] = kind === 'tcp' ? [0, 255] : [1, 247]
  const modbus = {
    unit: wholeNumber('unit', options.get('unit') ?? 1, firstUnit, lastUnit),
    timeoutMs: wholeNumber('timeout', options.get('timeout') ?? 1000, 10, 60_000),
  }
  if (kind === 'sim') return { kind, example: target, ...modbus }
  if (kind === 'tcp') return { kind, ...parseEndpoint(target), ...modbus }
  return { kind, path: target, ...parseSerialOptions(options), ...modbus }
}

/** Names the device at the far end, whatever the line settings and time-out. */
export function deviceKey(link: LinkSpec): string {
  if (link.kind === 'sim') return `sim:${link.example}`
  if (link.kind === 'rtu') return `rtu:${link.path}?unit=${link.unit}`
  const host = link.host === 'localhost' ? '127.0.0.1' : link.host
  return `tcp://${host}:${link.port}?unit=${link.unit}`
}

function parseOptions(query: string, known: string[]): Map<string, string> {
  const options = new Map<string, string>()
  for (const pair of query.toLowerCase().split('&').filter(Boolean)) {
    const [name, value = ''] = pair.split('=')
    if (!known.includes(name)) {
      throw new UsageError(`This link has no option "${name}".`, `Its options are ${known.join(', ')}.`)
    }
    options.set(name, value)
  }
  return options
}

function parseEndpoint(target: string): { host: string; port: number } {
  const match = /^\/\/(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::(\w+))?\/?$/i.exec(target)
  if (!match) throw new UsageError(`"tcp:${target}" names no host.`, EXAMPLES)
  return { host: (match[1] ?? match[2]).toLowerCase(), port: wholeNumber('port', match[3] ?? 502, 1, 65535) }
}

function parseSerialOptions(options: Map<string, string>): Omit<SerialSettings, 'path'> {
  const wanted = options.get('parity') ?? DEFAULT_SERIAL.parity
  const parity = PARITIES.find((name) => name === wanted)
  if (!parity) throw new UsageError(`"${wanted}" is not a parity.`, 'Use none, even or odd.')
  return {
    baud: wholeNumber('baud', options.get('baud') ?? DEFAULT_SERIAL.baud, 300, 921_600),
    parity,
    stopBits: wholeNumber('stop', options.get('stop') ?? DEFAULT_SERIAL.stopBits, 1, 2) === 2 ? 2 : 1,
  }
}

function wholeNumber(name: string, given: string | number, min: number, max: number): number {
  const value = Number(given)
  if (/^\d+$/.test(String(given)) && value >= min && value <= max) return value
  throw new UsageError(
    `The link's ${name} cannot be "${given}".`,
    `Give a whole number from ${min} to ${max}.`,
  )
}
