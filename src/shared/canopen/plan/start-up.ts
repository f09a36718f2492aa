import { type Dictionary, isWritable } from '../dictionary'
import { dictionaryOf } from '../eds/dictionary-of'
import { defaultPdos, initialNumber, type Pdo, pdoWrites, type SdoWrite, withEnabled } from '../pdo'
import { MASTER_NODE_ID, producerTimeMs } from './master'
import type { PlannedNode } from './network'
import { SUPERVISIONS, type Supervision } from './settings'

const GUARD_TIME = 0x100c
const LIFE_TIME_FACTOR = 0x100d
const CONSUMER_HEARTBEAT = 0x1016
const PRODUCER_HEARTBEAT = 0x1017
/** The guide advises it, so that one late request is no fault. */
export const GUARDING_FACTOR = 2

/** Best first. `none` is always there. */
export function supervisionsOf(dictionary: Dictionary): Supervision[] {
  const needs = { heartbeat: [PRODUCER_HEARTBEAT], guarding: [GUARD_TIME, LIFE_TIME_FACTOR], none: [] }
  return SUPERVISIONS.filter((kind) => needs[kind].every((index) => canWrite(dictionary, index, 0)))
}

/** Without this, a heartbeat tells the master of a lost slave, but not the slave of a lost master. */
export function canWatchMaster(dictionary: Dictionary): boolean {
  return canWrite(dictionary, CONSUMER_HEARTBEAT, 1)
}

export function guardTimeMs(lifeTimeMs: number): number {
  return Math.ceil(lifeTimeMs / GUARDING_FACTOR)
}

/** A node may not use both kinds, so the other is first turned off where its description has it on. */
export function supervisionWrites(
  { dictionary, supervision }: Pick<PlannedNode, 'dictionary' | 'supervision'>,
  lifeTimeMs: number,
): SdoWrite[] {
  const [guardMs, producerMs] = [guardTimeMs(lifeTimeMs), producerTimeMs(lifeTimeMs)]
  const settings: (Omit<SdoWrite, 'why'> & { kind: Supervision; what: string; shown: string })[] = [
    {
      kind: 'guarding',
      index: GUARD_TIME,
      subIndex: 0,
      size: 2,
      value: guardMs,
      what: 'guard time',
      shown: `${guardMs} ms`,
    },
    {
      kind: 'guarding',
      index: LIFE_TIME_FACTOR,
      subIndex: 0,
      size: 1,
      value: GUARDING_FACTOR,
      what: 'life-time factor',
      shown: `${GUARDING_FACTOR}`,
    },
    {
      kind: 'heartbeat',
      index: PRODUCER_HEARTBEAT,
      subIndex: 0,
      size: 2,
      value: producerMs,
      what: 'heartbeat',
      shown: `${producerMs} ms`,
    },
    {
      kind: 'heartbeat',
      index: CONSUMER_HEARTBEAT,
      subIndex: 1,
      size: 4,
      value: (MASTER_NODE_ID << 16) | lifeTimeMs,
      what: 'watch on the master',
      shown: `${lifeTimeMs} ms`,
    },
  ]
  const writable = settings.filter(({ index, subIndex }) => canWrite(dictionary, index, subIndex))
  const off = writable
    .filter(({ kind, index, subIndex }) => kind !== supervision && initialNumber(dictionary, index, subIndex))
    .map(({ index, subIndex, size, what }) => ({
      index,
      subIndex,
      size,
      value: 0,
      why: `Turn the ${what} off`,
    }))
  const on = writable
    .filter(({ kind }) => kind === supervision)
    .map(({ index, subIndex, size, value, what, shown }) => ({
      index,
      subIndex,
      size,
      value,
      why: `Set the ${what} to ${shown}`,
    }))
  return [...off, ...on]
}

/** The PDOs of the device out of its box. A DCF's own values are part of the plan. */
export function factoryPdosOf({ description, defaults, id, settings }: PlannedNode): Pdo[] {
  if (description.kind === 'eds') return defaults
  return defaultPdos(dictionaryOf(description, id, { modules: settings.modules, values: 'factory' }))
}

export function mappingWrites(node: PlannedNode): SdoWrite[] {
  const { dictionary, pdos } = node
  const factory = factoryPdosOf(node)
  return pdos.flatMap((pdo, at) => {
    const held = factory[at]
    if (pdoWrites(pdo, dictionary, held).length === 0) return []
    // Taken as on, so that the list starts by turning it off, and also works on a device that has had it before.
    return pdoWrites(pdo, dictionary, { ...held, cobId: withEnabled(held.cobId, true) })
  })
}

/** All that a node needs before it is started, in order. */
export function startUpWrites(node: PlannedNode, lifeTimeMs: number): SdoWrite[] {
  return [...mappingWrites(node), ...supervisionWrites(node, lifeTimeMs)]
}

function canWrite(dictionary: Dictionary, index: number, subIndex: number): boolean {
  const entry = dictionary.find(index, subIndex)
  return entry !== undefined && isWritable(entry)
}
