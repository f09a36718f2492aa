import { formatInit, parseInit, parsePhoneNumber, parsePin } from '../modem/at-commands'
import { UsageError } from '../problem'
import { isAdapterLink } from './adapter-link'
import { type LinkOptions, parseOptions, wholeNumber, withoutPin } from './link-options'

export const PARITIES = ['none', 'even', 'odd'] as const
export const FRAMINGS = ['rtu', 'ascii', 'tcp'] as const
export type FramingName = (typeof FRAMINGS)[number]

export interface CharacterFormat {
  /** Bits per second; default 19200. */
  baud: number
  /** Default 8, but 7 for ASCII with parity. */
  dataBits: 7 | 8
  /** Default none. */
  parity: (typeof PARITIES)[number]
  /** Default 1. */
  stopBits: 1 | 2
}

export interface SerialSettings extends CharacterFormat {
  path: string
}

export interface Call {
  number: string
  /** Default tone. */
  dialling: 'tone' | 'pulse'
  /** Sent after the reset; default ATE0Q0V1. */
  init: string
  /** Of the SIM in the laptop's own modem. */
  pin?: string
}

interface ModbusSettings {
  /** The slave address; default 1. */
  unit: number
  /** How long to wait for a reply; default 1000, or 5000 over a modem. */
  timeoutMs: number
}

interface NetworkSettings {
  host: string
  port: number
  /** The rate of the serial line behind a gateway, where there is known to be one. */
  baud?: number
  gateway?: 'twidoport'
}

export type LinkSpec = ModbusSettings &
  (
    | ({ kind: 'tcp' | 'rtu+tcp' } & NetworkSettings)
    | ({ kind: 'rtu' | 'ascii'; call?: Call } & SerialSettings)
    | { kind: 'sim'; example: string; framing?: FramingName; call?: Call }
  )

export const DEFAULT_SERIAL: CharacterFormat = { baud: 19200, dataBits: 8, parity: 'none', stopBits: 1 }
export const DEFAULT_INIT = 'ATE0Q0V1'
export const TIMEOUT_MS = { direct: 1000, dialled: 5000 }

/** The link to the user's own project, on the built-in simulator. */
export const OWN_SIMULATOR = 'sim:project'

const EXAMPLES = 'Write it like tcp://192.168.0.10:502?unit=1, rtu:COM3?baud=19200&parity=none or sim:oven.'
const COMMON_OPTIONS = ['unit', 'timeout']
const CALL_OPTIONS = ['dial', 'dialling', 'init', 'pin']
const SERIAL_OPTIONS = ['baud', 'parity', 'stop', 'data', ...CALL_OPTIONS, ...COMMON_OPTIONS]
const OPTIONS: Record<LinkSpec['kind'], string[]> = {
  tcp: ['baud', 'gateway', ...COMMON_OPTIONS],
  'rtu+tcp': ['baud', ...COMMON_OPTIONS],
  rtu: SERIAL_OPTIONS,
  ascii: SERIAL_OPTIONS,
  sim: ['framing', ...CALL_OPTIONS, ...COMMON_OPTIONS],
}

export function parseLink(text: string): LinkSpec {
  if (isAdapterLink(text)) {
    throw new UsageError(
      'An slcan: link is a CAN adapter, which carries no Modbus.',
      'Give the controller’s own link here. The adapter is for the CANopen screen and "ferrule can".',
    )
  }
  const [, scheme, target, query = ''] = /^([a-z+]+):([^?]+)(?:\?(.*))?$/is.exec(text.trim()) ?? []
  if (!scheme) throw new UsageError(`"${withoutPin(text)}" is not a link.`, EXAMPLES)
  const kind = (Object.keys(OPTIONS) as LinkSpec['kind'][]).find((name) => name === scheme.toLowerCase())
  if (!kind) throw new UsageError(`Ferrule has no "${scheme}:" link.`, EXAMPLES)
  if (/&pin=/i.test(target)) throw new UsageError('A link’s options must follow a "?".', EXAMPLES)

  const options = parseOptions(query, OPTIONS[kind])
  const call = parseCall(options)
  // Unit 0 is a broadcast on a serial line. Units past 247 are reserved, but a TD240 takes them.
  const modbus = {
    unit: wholeNumber('unit', options.get('unit') ?? 1, kind === 'tcp' ? 0 : 1, 255),
    timeoutMs: wholeNumber(
      'timeout',
      options.get('timeout') ?? TIMEOUT_MS[call ? 'dialled' : 'direct'],
      10,
      60_000,
    ),
  }
  if (kind === 'sim')
    return { kind, example: target, framing: choice(options, 'framing', FRAMINGS), call, ...modbus }
  if (kind === 'rtu' || kind === 'ascii')
    return { kind, path: target, ...parseFormat(kind, options), call, ...modbus }
  const gateway = choice(options, 'gateway', ['twidoport'] as const)
  const isSerialBehind = kind === 'rtu+tcp' || gateway || options.has('baud')
  return {
    kind,
    ...parseEndpoint(target),
    baud: isSerialBehind ? parseBaud(options) : undefined,
    gateway,
    ...modbus,
  }
}

/** Names the port or socket, which all the units behind it share. */
export function lineKey(link: LinkSpec): string {
  if (link.kind === 'sim') return `sim:${link.example}`
  if ('path' in link) return link.path
  return `${link.host === 'localhost' ? '127.0.0.1' : link.host}:${link.port}`
}

/** Names the device at the far end, whatever the line settings and time-out. */
export function deviceKey(link: LinkSpec): string {
  if (link.kind === 'sim') return link.unit === 1 ? lineKey(link) : `${lineKey(link)}?unit=${link.unit}`
  if (!('path' in link)) return `${link.kind}://${lineKey(link)}?unit=${link.unit}`
  return `${link.kind}:${link.path}?${link.call ? `dial=${link.call.number}&` : ''}unit=${link.unit}`
}

export function callOf(link: LinkSpec): Call | undefined {
  return 'call' in link ? link.call : undefined
}

/** As in "19200 8N1". */
export function describeFormat({ baud, dataBits, parity, stopBits }: CharacterFormat): string {
  return `${baud} ${dataBits}${parity[0].toUpperCase()}${stopBits}`
}

export function usualDataBits(kind: 'rtu' | 'ascii', parity: CharacterFormat['parity']): 7 | 8 {
  return kind === 'ascii' && parity !== 'none' ? 7 : 8
}

function parseEndpoint(target: string): { host: string; port: number } {
  const match = /^\/\/(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::(\w+))?\/?$/i.exec(target)
  if (!match) throw new UsageError(`"tcp:${target}" names no host.`, EXAMPLES)
  return { host: (match[1] ?? match[2]).toLowerCase(), port: wholeNumber('port', match[3] ?? 502, 1, 65535) }
}

function parseBaud(options: LinkOptions): number {
  return wholeNumber('baud', options.get('baud') ?? DEFAULT_SERIAL.baud, 110, 921_600)
}

function parseFormat(kind: 'rtu' | 'ascii', options: LinkOptions): CharacterFormat {
  const parity = choice(options, 'parity', PARITIES) ?? DEFAULT_SERIAL.parity
  const dataBits = wholeNumber(
    'data',
    options.get('data') ?? usualDataBits(kind, parity),
    kind === 'ascii' ? 7 : 8,
    8,
  )
  const stopBits = wholeNumber('stop', options.get('stop') ?? DEFAULT_SERIAL.stopBits, 1, 2)
  return {
    baud: parseBaud(options),
    dataBits: dataBits === 7 ? 7 : 8,
    parity,
    stopBits: stopBits === 2 ? 2 : 1,
  }
}

function parseCall(options: LinkOptions): Call | undefined {
  const number = options.get('dial')
  if (number === undefined) {
    const stray = CALL_OPTIONS.find((name) => options.has(name))
    if (stray)
      throw new UsageError(`The option "${stray}" is for a modem.`, 'Add the number, as in dial=5550100.')
    return undefined
  }
  const commands = parseInit(options.get('init') ?? DEFAULT_INIT)
  if (commands.includes('Q1')) {
    throw new UsageError(
      'With Q1 the laptop’s modem would not say how the call went.',
      'Use Q0 here. Q1 is for the modem at the controller’s end.',
    )
  }
  const pin = options.get('pin')
  return {
    // As in a dial command, a T or a P may come before the number.
    number: parsePhoneNumber(number.replace(/^[TP]/i, '')),
    dialling:
      choice(options, 'dialling', ['tone', 'pulse'] as const) ?? (/^P/i.test(number) ? 'pulse' : 'tone'),
    init: formatInit(commands),
    pin: pin === undefined ? undefined : parsePin(pin),
  }
}

function choice<T extends string>(options: LinkOptions, name: string, allowed: readonly T[]): T | undefined {
  const given = options.get(name)?.toLowerCase()
  const found = allowed.find((candidate) => candidate === given)
  if (given !== undefined && !found)
    throw new UsageError(`"${given}" is not a ${name}.`, `Use ${allowed.join(', ')}.`)
  return found
}

/** The same link, to another unit. */
export function withUnit(text: string, unit: number): string {
  const [place, query = ''] = text.split(/\?(.*)/s)
  const others = query.split('&').filter((option) => option !== '' && !/^unit=/i.test(option))
  return `${place}?${[...others, `unit=${unit}`].join('&')}`
}
