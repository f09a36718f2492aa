import { usedChannelsOf, wordsOf } from '../analog/channels'
import { type Base, baseOf, dialectOf, SMALLEST_BASES, terminalName } from '../controllers/bases'
import { isAdjustable } from '../controllers/system-objects'
import { mastersOf } from '../hardware/masters'
import { dialectFor } from '../il/dialects'
import type { Dialect } from '../il/syntax'
import { halvesOf, isMemory, parseVariable, type Variable, variable } from '../il/variable'
import { isBuiltIn } from '../pid/law/laws'
import { addressesOf } from '../pid/loop-values'
import type { Loop } from '../project/loop'
import type { Controller, Project } from '../project/project'
import { BUS_PARTS, directoryOffset, type MasterBlock, placeMasters } from './bus-layout'
import { busObjectsOf } from './bus-objects'
import {
  AGENT_VERSION,
  bitSlot,
  coreSlot,
  DEFAULT_START,
  hashOf,
  PART_NAMES,
  type Part,
  type Slot,
} from './layout'
import { type AgentSettings, MAX_MIRRORED } from './settings'

/** An object that this project's agent reaches beyond the core. */
export interface Extra {
  variable: Variable
  slot: Slot
  /** Its number in a `set` command, if it can be set. */
  target?: number
}

export interface OverridableBit {
  variable: Variable
  /** Its place in the override masks. A base output's is its channel. */
  position: number
}

/** An analog output that can be overridden. Its three words are the state, the value and what it was. */
export interface OverridableWord {
  variable: Variable
  offset: number
}

/** Everything about one agent, down to each word's place. */
export interface AgentPlan {
  start: number
  size: number
  tag: number
  hash: number
  base: Base
  parts: Part[]
  /** Whether the user chose this agent, so that any other in the controller is stale or foreign. */
  isChosen: boolean
  reservedOutputs: number[]
  masters: MasterBlock[]
  extras: Extra[]
  bits: OverridableBit[]
  words: OverridableWord[]
  /** For each sixteen positions in use, the offset of the "on" mask. The "off" mask follows it. */
  masks: Map<number, number>
  loops: GuardedLoop[]
  /** The offset of what a guard must put back. */
  guardSaves: number
}

export type ProjectParts = Pick<Project, 'loops' | 'watchTables'>

export const GUARD_SAVES = 5
const FIRST_EXTRA_POSITION = 32
/** %PWMn and %PLSn drive the base's output n. */
const PULSE_BLOCK = /%(?:PWM|PLS)([0-2])\b/gi

export function dialectOfController({ profile }: Pick<Controller, 'profile'>): Dialect | undefined {
  return profile === 'twido' || profile === 'm221' ? profile : undefined
}

export function referenceOf({ base, simulation }: Controller): string | undefined {
  return base ?? simulation?.identity?.product
}

/** With no choice made: the usual place, and the parts and addresses that the project has a use for. */
export function settingsOf({ watchTables }: ProjectParts, controller: Controller): AgentSettings {
  if (controller.agent) return controller.agent
  const base = baseFor(controller)
  const watched = watchTables.flatMap(({ rows }) =>
    rows.flatMap(({ address }) => parseVariable(address) ?? []),
  )
  const mirror = wholeObjects([...analogWordsOf(controller), ...busObjectsOf(controller), ...watched]).filter(
    (each) => each.family !== 'SW' && !coreSlot(each, base),
  )
  return {
    start: DEFAULT_START,
    tag: 0,
    parts: PART_NAMES.filter((part) => !isForBus(part) || controller[part] !== undefined),
    mirror: mirror.slice(0, MAX_MIRRORED).map(({ name }) => name),
    reservedOutputs: [],
  }
}

/** The parts that this controller's agent can have. A bus's needs its master. */
export function possibleParts(controller: Controller): Part[] {
  const ofMasters = mastersOf(controller).map(({ bus }) => BUS_PARTS[bus])
  return PART_NAMES.filter((part) => !isForBus(part) || ofMasters.includes(part))
}

function isForBus(part: Part): part is 'asi' | 'canopen' {
  return Object.values(BUS_PARTS).includes(part)
}

/** The values and status words of the channels in use. */
export function analogWordsOf(controller: Controller): Variable[] {
  const words = wordsOf(usedChannelsOf(controller)).flatMap((name) => parseVariable(name) ?? [])
  return words.filter((each) => each.family !== 'SW' && !coreSlot(each, baseFor(controller)))
}

/** The outputs that the program itself gives to a pulse block. */
export function pulseOutputs({ program }: Controller): number[] {
  const code = program?.listing.join('\n').replace(/\(\*.*?\*\)/g, '') ?? ''
  return [...code.matchAll(PULSE_BLOCK)].map(([, number]) => Number(number))
}

export function planAgent(project: ProjectParts, controller: Controller): AgentPlan {
  const settings = settingsOf(project, controller)
  const base = baseFor(controller)
  const ownLoops = project.loops.filter((loop) => loop.controller === controller.id)
  const parts = possibleParts(controller).filter(
    (part) => settings.parts.includes(part) && (part !== 'tuning' || ownLoops.some(canBeGuarded)),
  )
  const reservedOutputs = [...new Set([...settings.reservedOutputs, ...pulseOutputs(controller)])].sort()
  const wanted = wholeObjects(
    [...settings.mirror, ...ownLoops.flatMap(addressesOf)].flatMap((name) => parseVariable(name) ?? []),
  ).filter((each) => !(each.module === '0' && ['I', 'Q'].includes(each.family)))

  const masters = placeMasters(
    mastersOf(controller).filter(({ bus }) => parts.includes(BUS_PARTS[bus])),
    parts,
  )
  let size = masters.at(-1)?.end ?? directoryOffset(parts)
  const take = (words: number): number => {
    size += words
    return size - words
  }
  const extras = placeExtras(wanted, base, take)
  const overrides = parts.includes('outputs')
  const bits = overrides ? overridableBits(wanted, base, reservedOutputs) : []
  const groups = new Set(bits.map(({ position }) => position >> 4))
  const masks = new Map([...groups].map((group) => [group, take(2)]))
  const words = wanted
    .filter((each) => overrides && isOutput(each) && each.type === 'word')
    .map((each) => ({ variable: each, offset: take(3) }))
  const loops = parts.includes('tuning') ? ownLoops.filter(canBeGuarded) : []
  const guardSaves = take(loops.length > 0 ? GUARD_SAVES : 0)

  const { start, tag } = settings
  const hash = hashOf(
    JSON.stringify([
      AGENT_VERSION,
      start,
      base,
      parts,
      reservedOutputs,
      wanted.map(({ key }) => key),
      loops.map(fingerprintOf),
      ...masters.map(({ bus, position }) => [bus, position]),
    ]),
  )
  const isChosen = controller.agent !== undefined
  return {
    start,
    size,
    tag,
    hash,
    base,
    parts,
    isChosen,
    reservedOutputs,
    masters,
    extras,
    bits,
    words,
    masks,
    loops,
    guardSaves,
  }
}

type GuardedLoop = Loop & { addresses: Record<'setpoint' | 'manual' | 'manualOutput', string> }

/** The guard's rungs write these three, as 16-bit words and a plain manual bit. */
export function canBeGuarded(loop: Loop): loop is GuardedLoop {
  const { setpoint, manual, manualOutput } = loop.addresses
  return isBuiltIn(loop) && Boolean(setpoint && manual && manualOutput)
}

/** Names a loop to the agent by the addresses that its guard touches, so that no project is needed to match them. */
export function fingerprintOf({
  addresses: { setpoint, output, manual, manualOutput, mode, enable },
}: Loop): number {
  const names = [setpoint, output, manual, manualOutput, mode, enable]
  return hashOf(
    JSON.stringify(
      names.map((name) => name && (parseVariable(name)?.bit === undefined ? parseVariable(name)?.key : name)),
    ),
  )
}

export function isOutput({ family }: Variable): boolean {
  return ['Q', 'QW', 'QA', 'QWA', 'QWC'].includes(family)
}

/** Without repeats or what Modbus reaches, and with a word in place of its bits. */
export function wholeObjects(variables: Variable[]): Variable[] {
  const wholes = variables
    .flatMap(halvesOf)
    .filter((each) => !isMemory(each) && each.type !== 'double' && each.type !== 'float')
    .map((each) => (each.bit === undefined ? each : variable(each.key)))
  return [...new Map(wholes.map((each) => [each.key, each])).values()]
}

function baseFor(controller: Controller): Base {
  return baseOf(referenceOf(controller)) ?? SMALLEST_BASES[dialectFor(controller.profile)]
}

function placeExtras(wanted: Variable[], base: Base, take: (words: number) => number): Extra[] {
  const needsBit = wanted.filter((each) => each.type === 'bit' && !coreSlot(each, base))
  const firstBits = take(Math.ceil(needsBit.length / 16))
  return wanted.map((each, at) => ({
    variable: each,
    slot:
      coreSlot(each, base) ??
      (each.type === 'bit' ? bitSlot(firstBits, needsBit.indexOf(each)) : { offset: take(1) }),
    target: isAdjustable(each, dialectOf(base)) && !isOutput(each) ? at + 1 : undefined,
  }))
}

function overridableBits(wanted: Variable[], base: Base, reserved: number[]): OverridableBit[] {
  const own = Array.from({ length: base.outputs }, (_, channel) => ({
    variable: variable(terminalName(base, 'Q', channel)),
    position: channel,
  }))
  const further = wanted
    .filter((each) => isOutput(each) && each.type === 'bit')
    .map((each, at) => ({ variable: each, position: FIRST_EXTRA_POSITION + at }))
  return [...own.filter(({ position }) => !reserved.includes(position)), ...further]
}

/** For a project's first agent. 0 is kept for one that nobody has chosen. */
export function newTag(): number {
  return 1 + Math.floor(Math.random() * 0x7fff)
}
