import { Pencil, Plus, Trash2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Button } from './Button'
import { SelectField } from './Field'
import { NameDialog } from './NameDialog'

interface NamedChoiceProps {
  /** What they are, as "Table". */
  label: string
  names: string[]
  shown: number
  /** Only renaming is then offered. */
  isHeld?: boolean
  onShow(index: number): void
  onRename(name: string): void
  onRemove(): void
  onAdd(): void
}

/** Picks, adds, renames and removes things that the project keeps by name. */
export function NamedChoice({ label, names, shown, isHeld, ...on }: NamedChoiceProps): ReactNode {
  const [isRenaming, setRenaming] = useState(false)
  const noun = label.toLowerCase()
  return (
    <div className="row named-choice">
      <SelectField
        bare
        label={label}
        value={String(shown)}
        disabled={isHeld}
        options={names.map((name, at) => [String(at), name])}
        onChange={(at) => on.onShow(Number(at))}
      />
      <Button
        small
        tone="quiet"
        Icon={Pencil}
        aria-label={`Rename the ${noun}`}
        onClick={() => setRenaming(true)}
      />
      <Button
        small
        tone="quiet"
        Icon={Trash2}
        aria-label={`Remove the ${noun}`}
        disabled={isHeld}
        onClick={on.onRemove}
      />
      <Button small Icon={Plus} disabled={isHeld} onClick={on.onAdd}>
        New {noun}
      </Button>
      {isRenaming && (
        <NameDialog
          title={`Rename the ${noun}`}
          description={`${label}s are saved in the project.`}
          name={names[shown]}
          onClose={() => setRenaming(false)}
          onName={on.onRename}
        />
      )}
    </div>
  )
}
