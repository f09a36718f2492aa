import { findModule, MODULE_KINDS, MODULES } from '@shared/hardware/modules'
import { Plus } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { SearchField } from '../../ui/Field'
import { Empty, Panel } from '../../ui/Panel'
import { addModule, startDrag } from './rack-state'

/** The modules that fit this kind of controller. */
export function Catalogue(): ReactNode {
  const profile = useApp((app) => app.workspace.controller.profile)
  const [search, setSearch] = useState('')
  const words = search.toLowerCase().split(/\s+/)
  const fitting = MODULES.filter(({ fits }) => fits.includes(profile))
  // A Twido's TM2 modules repeat its TWD ones, so they show only when they are asked for.
  const listed = fitting.filter(
    ({ reference }) => profile !== 'twido' || /tm/i.test(search) || !reference.startsWith('TM2'),
  )
  const found = listed.filter(({ reference, title, kind }) =>
    words.every((word) => `${reference} ${title} ${MODULE_KINDS[kind]}`.toLowerCase().includes(word)),
  )
  const typed = search.trim().toUpperCase()
  if (fitting.length === 0)
    return (
      <Panel title="Catalogue">
        <Empty text="This kind of controller takes no modules." />
      </Panel>
    )
  return (
    <Panel title="Catalogue">
      <SearchField
        label="Find a module"
        placeholder="A reference, or “Pt100”, “relays”"
        value={search}
        onChange={setSearch}
        onKeyDown={({ key }) => key === 'Enter' && found.length === 1 && addModule(found[0].reference)}
      />
      {found.length === 0 && (
        <Empty text="No module of this controller’s matches that.">
          {!findModule(typed) && <Button onClick={() => addModule(typed)}>Add it as unknown</Button>}
        </Empty>
      )}
      <div className="catalogue">
        {(['analog', 'discrete', 'bus'] as const).map((kind) => {
          const entries = found.filter((entry) => entry.kind === kind)
          return (
            entries.length > 0 && (
              <section key={kind} aria-label={MODULE_KINDS[kind]}>
                <h3 className="muted fine">{MODULE_KINDS[kind]}</h3>
                {entries.map(({ reference, title }) => (
                  <button
                    key={reference}
                    type="button"
                    aria-label={`Add ${reference}`}
                    draggable
                    onDragStart={(event) => startDrag(event, reference)}
                    onClick={() => addModule(reference)}
                  >
                    <strong>{reference}</strong>
                    <span className="muted fine">{title}</span>
                    <Plus size={14} />
                  </button>
                ))}
              </section>
            )
          )
        })}
      </div>
    </Panel>
  )
}
