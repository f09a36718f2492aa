import { programOf } from '../../agent/for-program'
import { referencesOf } from '../../il/references'
import type { Controller } from '../../project/project'
import { mergeSymbols, type SymbolEntry } from '../../project/symbols'
import { formatObject } from '../dictionary'
import type { LinkedValue } from './links'
import type { Network } from './network'

const SYMBOL_CHARACTERS = 32
const NODE_PART_CHARACTERS = 12

/** For each address that held a value, where that value is now: null if it is gone. Unmoved ones are left out. */
export type Moves = Map<string, string | null>

/** `newIdOf` follows a node whose id was changed. */
export function movesBetween(before: Network, after: Network, newIdOf: (id: number) => number): Moves {
  const moves: Moves = new Map()
  const unclaimed = new Set(after.values)
  // An object may be in several PDOs, so each value first looks for itself in its own.
  const claim = (old: LinkedValue, anyPdo: boolean): boolean => {
    const found = [...unclaimed].find(
      ({ nodeId, pdo, object }) =>
        nodeId === newIdOf(old.nodeId) &&
        pdo.direction === old.pdo.direction &&
        (anyPdo || pdo.number === old.pdo.number) &&
        formatObject(object) === formatObject(old.object),
    )
    if (!found && !anyPdo) return false
    if (found) unclaimed.delete(found)
    const now = found && [found.address, ...found.words]
    for (const [at, address] of [old.address, ...old.words].entries()) {
      if (now?.[at] !== address) moves.set(address, now?.[at] ?? null)
    }
    return true
  }
  for (const old of before.values.filter((value) => !claim(value, false))) claim(old, true)
  return moves
}

/** Rows that name a value go with it, its bits' too. Those of a value that is gone are dropped. */
export function following<Row extends { address: string }>(rows: readonly Row[], moves: Moves): Row[] {
  return rows.flatMap((row) => {
    const [word, ...bit] = row.address.trim().toUpperCase().split(':')
    const moved = moves.get(word)
    if (moved === undefined) return row
    return moved === null ? [] : { ...row, address: [moved, ...bit].join(':') }
  })
}

/** The symbols after an edit: each follows its value, and a newly linked value gets one. */
export function symbolsAfter(
  symbols: readonly SymbolEntry[],
  before: Network,
  after: Network,
  moves: Moves,
): SymbolEntry[] {
  const kept = mergeSymbols([], following(symbols, moves))
  const known = new Set(
    [...following(before.values, moves), ...kept].map(({ address }) => address.toUpperCase()),
  )
  const taken = new Set(kept.map(({ symbol }) => symbol.toUpperCase()))
  const added = after.values
    .filter(({ address }) => !known.has(address))
    .map(({ address, nodeId, name, entry, object }): SymbolEntry => {
      const node = after.nodes.find(({ id }) => id === nodeId)?.name ?? ''
      const symbol = freeSymbol(node, entry?.name ?? name, taken)
      taken.add(symbol)
      return { address, symbol, comment: `${name.slice(0, 200)} (${formatObject(object)})` }
    })
  return [...kept, ...added]
}

/** The address without its bit, if it is one of this master's. */
export function wordOfMaster(address: string, slot: number): string | undefined {
  const [word, position] = /^%[IQ]WC[DF]?(\d)\.\d+\.\d+/.exec(address.toUpperCase()) ?? []
  return Number(position) === slot ? word : undefined
}

/** The first line on which the program names each %IWC and %QWC of this master. */
export function programUses(controller: Controller, slot: number): Map<string, number> {
  const uses = new Map<string, number>()
  for (const { variable, line } of programOf(controller)?.instructions.flatMap(referencesOf) ?? []) {
    const address = wordOfMaster(variable.name, slot)
    if (address && !uses.has(address)) uses.set(address, line)
  }
  return uses
}

/** By the guide: a letter, then letters, digits and underscores, 32 in all. */
function freeSymbol(node: string, object: string, taken: ReadonlySet<string>): string {
  const plain = (text: string): string =>
    text
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .toUpperCase()
      .replace(/[^A-Z\d]+/g, '_')
  const whole = `${plain(node).slice(0, NODE_PART_CHARACTERS)}_${plain(object)}`
    .replace(/_+/g, '_')
    .replace(/^_|_$/g, '')
    .replace(/^(?![A-Z])/, 'N')
  // A closing number tells channels apart, so it outlasts the cut.
  const [, stem, number = ''] = /^(.*?)(_\d{1,3})?$/.exec(whole) ?? []
  for (let copy = 1; ; copy++) {
    const ending = copy === 1 ? number : `${number}_${copy}`
    const symbol = stem.slice(0, SYMBOL_CHARACTERS - ending.length).replace(/_$/, '') + ending
    if (!taken.has(symbol)) return symbol
  }
}
