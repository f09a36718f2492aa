import type { Profile } from '@shared/controllers/profile'
import { PROFILES } from '@shared/controllers/profiles'
import { unusedName } from '@shared/format'
import type { WatchRow, WatchTable } from '@shared/watch/watch-table'
import { create } from 'zustand'
import { act, useApp } from '../../app/api'

interface WatchState {
  /** Positions, kept while other screens are open. */
  table: number
  row: number | null
}

export const useWatch = create<WatchState>(() => ({ table: 0, row: null }))

let lastEdit = Promise.resolve(true)

export function useProfile(): Profile {
  return PROFILES[useApp(({ connection, workspace }) => connection?.recognition.profile ?? workspace.profile)]
}

export function useShownTable(): WatchTable | undefined {
  const tables = useApp((app) => app.workspace.watchTables)
  return tables[
    Math.min(
      useWatch((watch) => watch.table),
      tables.length - 1,
    )
  ]
}

/** Changes the table that is shown, or the first one if the project has none yet. `undefined` removes it. */
export function editTable(edit: (table: WatchTable) => WatchTable | undefined): Promise<boolean> {
  const wanted = useWatch.getState().table
  // Each edit starts from what the one before it saved.
  lastEdit = lastEdit.then(() => {
    const saved = useApp.getState().workspace.watchTables
    const tables = saved.length > 0 ? saved : [{ name: unusedName('Table', saved), rows: [] }]
    const shown = Math.min(wanted, tables.length - 1)
    return act(
      'watch.save',
      tables.flatMap((table, at) => (at === shown ? (edit(table) ?? []) : table)),
    )
  })
  return lastEdit
}

export function editRow(index: number, changed: Partial<WatchRow>): Promise<boolean> {
  return editTable((table) => ({
    ...table,
    rows: table.rows.map((row, at) => (at === index ? { ...row, ...changed } : row)),
  }))
}

export function removeRow(index: number): Promise<boolean> {
  useWatch.setState({ row: null })
  return editTable((table) => ({ ...table, rows: table.rows.filter((_, at) => at !== index) }))
}

/** Adds rows at the end, and selects the first of them. */
export async function addRows(rows: WatchRow[]): Promise<boolean> {
  let first = 0
  const added = await editTable((table) => {
    first = table.rows.length
    return { ...table, rows: [...table.rows, ...rows] }
  })
  if (added) useWatch.setState({ row: first })
  return added
}
