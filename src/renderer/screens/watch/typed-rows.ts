import { parseWatched, watchedName } from '@shared/canopen/watched-object'
import type { Profile } from '@shared/controllers/profile'
import { symbolFinder } from '@shared/project/symbols'
import { type Pasted, readPaste } from '@shared/watch/paste'
import { useApp } from '../../app/api'

/** A symbol of the project stands for its address, and a row with no symbol gets the project's. */
export function readWithSymbols(text: string, profile: Profile): Pasted {
  const heard = parseWatched(text)
  if (heard) return { rows: [{ address: watchedName(heard) }], skipped: [] }
  const { symbols = [] } = useApp.getState().workspace.controller
  const named = symbols.find(({ symbol }) => symbol.toUpperCase() === text.trim().toUpperCase())
  const { rows, skipped } = readPaste(named?.address ?? text, profile)
  const symbolOf = symbolFinder(symbols)
  return {
    rows: rows.map((row) => ({ ...row, symbol: row.symbol ?? (symbolOf(row.address)?.symbol || undefined) })),
    skipped,
  }
}

/** For an example of an address. */
export function firstWordOf({ allocatesWords, areas }: Profile): string {
  return allocatesWords ? '%MW0' : `${areas[0]?.prefix ?? 'HR'}0`
}
