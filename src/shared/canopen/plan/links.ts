import type { SymbolEntry } from '../../project/symbols'
import { REAL32 } from '../data-types'
import { type Dictionary, type Entry, formatObject, isDummy, titleOf } from '../dictionary'
import type { Direction, MappedObject, Pdo, PdoPlace } from '../pdo'
import type { CanopenSettings } from './settings'

/** Each of the master's PDOs has this many words. */
export const CHANNELS = 8
const WORD_BITS = 16
export const MAX_VALUE_BITS = 32

/** One object of a linked PDO, as the program sees it. */
export interface LinkedValue {
  nodeId: number
  pdo: PdoPlace
  object: MappedObject
  /** Undefined where the description lacks the object that it maps. */
  entry?: Entry
  name: string
  /** From the first bit of the PDO's data. */
  bitOffset: number
  /** The n and the i of %IWCx.n.i. */
  masterPdo: number
  channel: number
  /** Such as %IWC1.0.2, %QWCD1.1.0 or %IWCF1.2.0. */
  address: string
  /** The single words that hold it, the low one first. */
  words: string[]
  /** Empty where it has none. */
  symbol: string
}

/** One of the master's PDOs. */
export interface Link extends PdoPlace {
  nodeId: number
  masterPdo: number
  /** Undefined where the node or its PDO is gone. */
  pdo?: Pdo
  values: LinkedValue[]
}

interface Linkable {
  id: number
  dictionary: Dictionary
  pdos: Pdo[]
}

export function linksOf(
  links: CanopenSettings['links'],
  nodes: readonly Linkable[],
  slot: number,
  symbolAt: (address: string) => SymbolEntry | undefined,
): Link[] {
  return (['tpdo', 'rpdo'] as const).flatMap((direction) =>
    links[direction].map(({ node: nodeId, pdo: number }, masterPdo): Link => {
      const node = nodes.find(({ id }) => id === nodeId)
      const pdo = node?.pdos.find((each) => each.direction === direction && each.number === number)
      const values = node && pdo ? valuesOf(node, pdo, slot, masterPdo) : []
      const named = values.map((value) => ({ ...value, symbol: symbolAt(value.address)?.symbol ?? '' }))
      return { direction, number, nodeId, masterPdo, pdo, values: named }
    }),
  )
}

export function familyOf(direction: Direction): '%IWC' | '%QWC' {
  return direction === 'tpdo' ? '%IWC' : '%QWC'
}

export function nameOfObject(dictionary: Dictionary, object: MappedObject): string {
  const entry = dictionary.find(object.index, object.subIndex)
  if (entry) return titleOf(entry)
  return isDummy(object) ? 'Dummy' : formatObject(object)
}

/** An object takes a word, and one of 32 bits two: %IWCD lies over two of %IWC, as %MD does over %MW. */
export function wordsFor({ bits }: Pick<MappedObject, 'bits'>): number {
  return Math.max(1, Math.ceil(bits / WORD_BITS))
}

/** Dummies, and what the master cannot hold, keep their room but get no address. */
function valuesOf(node: Linkable, pdo: Pdo, slot: number, masterPdo: number): Omit<LinkedValue, 'symbol'>[] {
  const family = familyOf(pdo.direction)
  let [nextBit, nextChannel] = [0, 0]
  return pdo.mapping.flatMap((object) => {
    const [bitOffset, channel, words] = [nextBit, nextChannel, wordsFor(object)]
    nextBit += object.bits
    nextChannel += words
    if (isDummy(object) || object.bits > MAX_VALUE_BITS || nextChannel > CHANNELS) return []
    const entry = node.dictionary.find(object.index, object.subIndex)
    const format = words === 1 ? '' : entry?.dataType === REAL32 ? 'F' : 'D'
    return {
      nodeId: node.id,
      pdo: { direction: pdo.direction, number: pdo.number },
      object,
      entry,
      name: nameOfObject(node.dictionary, object),
      bitOffset,
      masterPdo,
      channel,
      address: `${family}${format}${slot}.${masterPdo}.${channel}`,
      words: Array.from({ length: words }, (_, at) => `${family}${slot}.${masterPdo}.${channel + at}`),
    }
  })
}
