import { numberOf, type SlaveAddress } from '@shared/asi/address'
import type { PlannedBus } from '@shared/asi/buses'
import { type CatalogueEntry, OWN_FAMILY } from '@shared/asi/catalogue'
import { firstFreeAddress } from '@shared/asi/edits'
import { refusalOf } from '@shared/asi/rules'
import { X } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, useState } from 'react'
import { act, useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { Panel } from '../../../ui/Panel'
import { place, useCatalogue } from '../asi-state'
import { ProfileDialog } from '../ProfileChoice'
import { draggable } from './dragged'
import { focusGrid } from './PlanGrid'

/** What can be put at a free address. */
export function Catalogue({ bus, address: selected }: { bus: PlannedBus; address: SlaveAddress }): ReactNode {
  const catalogue = useCatalogue()
  const own = useApp((app) => app.workspace.asiProfiles) ?? []
  const [isTyping, setTyping] = useState(false)
  const address = numberOf(selected) === 0 ? (firstFreeAddress('0.A.7.E', bus.slaves) ?? selected) : selected
  const refusalFor = (profile: string): string | undefined => refusalOf({ address, profile }, bus.slaves)
  const add = async (entry: Pick<CatalogueEntry, 'name' | 'profile'>): Promise<void> => {
    setTyping(false)
    if (await place(bus, address, entry)) focusGrid()
  }
  const row = (entry: CatalogueEntry): ReactNode => (
    <li key={entry.title} className="row">
      <button
        type="button"
        className="asi-row"
        disabled={refusalFor(entry.profile) !== undefined}
        title={refusalFor(entry.profile) ?? 'Click to add it, or drag it onto the grid'}
        onClick={() => add(entry)}
        onKeyDown={stepByArrows}
        {...draggable(entry)}
      >
        <span>{entry.title}</span> <span className="muted">{entry.profile}</span>
      </button>
      {entry.family === OWN_FAMILY && (
        <Button
          small
          tone="quiet"
          Icon={X}
          aria-label={`Forget ${entry.title}`}
          onClick={() =>
            act(
              'asi.saveProfiles',
              own.filter(({ title }) => title !== entry.title),
            )
          }
        />
      )}
    </li>
  )
  const families = [
    ...new Set([...(own.length > 0 ? [OWN_FAMILY] : []), ...catalogue.map(({ family }) => family)]),
  ]
  const other = (
    <Button small onClick={() => setTyping(true)}>
      Other profile…
    </Button>
  )
  return (
    <Panel title={`Add a slave at ${address}`} aside={other}>
      <div className="asi-first asi-families">
        {families.map((family) => (
          <section key={family}>
            <h3 className="muted fine">{family}</h3>
            <ul>{catalogue.filter((entry) => entry.family === family).map(row)}</ul>
          </section>
        ))}
      </div>
      {isTyping && (
        <ProfileDialog
          title={`Add a slave at ${address}`}
          description="Its profile is on its label or in its data sheet."
          answer="Add it"
          refusalOf={refusalFor}
          onSubmit={(profile) => add({ name: 'SLAVE', profile })}
          onCancel={() => setTyping(false)}
        />
      )}
    </Panel>
  )
}

function stepByArrows(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
  if (!step) return
  event.preventDefault()
  const rows = [...document.querySelectorAll<HTMLElement>('.asi-families .asi-row:enabled')]
  rows[rows.indexOf(event.currentTarget) + step]?.focus()
}
