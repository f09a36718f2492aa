import { unusedName } from '@shared/format'
import { Undo2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { act, useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { NamedChoice } from '../../ui/NamedChoice'
import { editTable, useShownTable, useWatch } from './watch-state'

/** Picks, adds, renames and removes the project's tables. */
export function TableChoice(): ReactNode {
  const tables = useApp((app) => app.workspace.watchTables)
  const canUndo = useApp((app) => app.workspace.canUndoWatch)
  const shown = useShownTable()
  const show = (table: number): void => useWatch.setState({ table, row: null })
  const add = async (): Promise<void> => {
    if (await act('watch.save', [...tables, { name: unusedName('Table', tables), rows: [] }]))
      show(tables.length)
  }
  return (
    <>
      {shown && (
        <NamedChoice
          label="Table"
          names={tables.map(({ name }) => name)}
          shown={tables.indexOf(shown)}
          onShow={show}
          onRename={(name) => editTable((table) => ({ ...table, name }))}
          onRemove={() => editTable(() => undefined)}
          onAdd={add}
        />
      )}
      <span className="spacer" />
      <Button
        Icon={Undo2}
        disabled={!canUndo}
        title="Undoes a change of the table, never a write"
        onClick={() => act('watch.undo')}
      >
        Undo
      </Button>
    </>
  )
}
