import type { CatalogueEntry } from '@shared/api/canopen-catalogue'
import { count } from '@shared/format'
import { FolderOpen, Plus } from 'lucide-react'
import { type ChangeEvent, type ReactNode, useEffect, useRef, useState } from 'react'
import { useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { Notice } from '../../../ui/Notice'
import { Empty, Panel } from '../../../ui/Panel'
import { editNetwork, useCanopen } from './canopen-state'
import { importFiles, refreshCatalogue, showDevice, useCatalogue } from './catalogue-state'
import { draggable } from './drag'

/** A shorter list is taken in at a glance. */
const SEARCHED_FROM = 6

export function Catalogue(): ReactNode {
  const { entries, reading, isDroppingFiles } = useCatalogue()
  const used = useApp((app) =>
    app.workspace.controller.canopen?.nodes.map(({ description }) => description).join(),
  )
  const input = useRef<HTMLInputElement>(null)
  const [search, setSearch] = useState('')
  useEffect(() => void refreshCatalogue(), [used])

  const open = async ({ target }: ChangeEvent<HTMLInputElement>): Promise<void> => {
    await importFiles([...(target.files ?? [])])
    // Or choosing the same file again, after editing it, would do nothing.
    target.value = ''
  }
  const words = search.toLowerCase().split(/\s+/)
  const found = (entries ?? []).filter(({ vendorName, productName, fileName }) =>
    words.every((word) => `${vendorName} ${productName} ${fileName}`.toLowerCase().includes(word)),
  )
  const isEmpty = entries?.length === 0
  const importButton = (
    <Button
      small={!isEmpty}
      tone={isEmpty ? 'primary' : 'plain'}
      Icon={FolderOpen}
      disabled={reading !== undefined}
      onClick={() => input.current?.click()}
    >
      {reading ? 'Reading…' : 'Import EDS or DCF'}
    </Button>
  )
  return (
    <Panel title="Devices" aside={!isEmpty && importButton}>
      <input ref={input} hidden multiple type="file" aria-label="EDS or DCF files" onChange={open} />
      <ImportOutcome />
      {((entries?.length ?? 0) >= SEARCHED_FROM || search !== '') && (
        <input
          className="fixed"
          aria-label="Find a device"
          placeholder="A maker, a product or a file"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      )}
      {isEmpty && (
        <Empty text="Each device needs its EDS file, from its maker. Import several at a time, or drop them on this window.">
          {importButton}
        </Empty>
      )}
      {!isEmpty && (
        <ul className="canopen-devices" aria-label="Catalogue">
          {found.map((entry) => (
            <DeviceRow key={entry.id} entry={entry} />
          ))}
          {entries && found.length === 0 && <li className="muted">No device matches that.</li>}
        </ul>
      )}
      {(!isEmpty || isDroppingFiles) && (
        <p className={`canopen-drop fine${isDroppingFiles ? ' over' : ''}`}>
          Drop EDS and DCF files anywhere on this window
        </p>
      )}
    </Panel>
  )
}

function DeviceRow({
  entry: { id, vendorName, productName, fileName },
}: {
  entry: CatalogueEntry
}): ReactNode {
  const isShown = useCanopen((state) => state.device === id)
  const row = useRef<HTMLLIElement>(null)
  useEffect(() => {
    if (isShown) row.current?.scrollIntoView({ block: 'nearest' })
  }, [isShown])
  return (
    <li ref={row} className={isShown ? 'selected' : undefined}>
      <button
        type="button"
        aria-pressed={isShown}
        onClick={() => showDevice(id)}
        {...draggable({ kind: 'device', id })}
      >
        <strong>{productName}</strong>
        <span className="muted fine">{[vendorName, fileName].filter(Boolean).join(' · ')}</span>
      </button>
      <Button
        small
        Icon={Plus}
        aria-label={`Add ${productName}`}
        onClick={() => editNetwork({ kind: 'add-node', description: id })}
      >
        Add
      </Button>
    </li>
  )
}

function ImportOutcome(): ReactNode {
  const outcome = useCatalogue((state) => state.outcome)
  useEffect(() => () => useCatalogue.setState({ outcome: undefined }), [])
  if (!outcome) return null
  const { added, known, refused } = outcome
  const said = [
    added > 0 && `${count(added, 'file')} imported.`,
    known > 0 && `${count(known, 'file')} already here.`,
  ]
  return (
    <div className="canopen-outcome" role="status">
      {added + known > 0 && <Notice tone="ok">{said.filter(Boolean).join(' ')}</Notice>}
      {refused.map(({ title, remedy }, at) => (
        <Notice key={at} tone="alarm" title={title}>
          {remedy}
        </Notice>
      ))}
    </div>
  )
}
