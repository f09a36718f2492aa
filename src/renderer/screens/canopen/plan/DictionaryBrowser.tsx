import { dataTypeOf } from '@shared/canopen/data-types'
import { type Entry, formatObject, isDummy, isWritable, keyOf, titleOf } from '@shared/canopen/dictionary'
import { type Device, directionsOf } from '@shared/canopen/plan/mapping-rules'
import { searchIn } from '@shared/canopen/plan/search'
import { type KeyboardEvent, type ReactNode, useCallback, useMemo, useState } from 'react'
import { Button } from '../../../ui/Button'
import { SearchField, SelectField } from '../../../ui/Field'
import { Empty } from '../../../ui/Panel'
import { LongTable, type TableColumn } from '../../../ui/Table'
import { draggable } from './drag'
import { ACCESS_NAMES, defaultText, limitsText, shortType } from './entry-text'

const FILTERS = {
  all: 'All objects',
  mappable: 'Mappable',
  tpdo: 'Inputs (TPDO)',
  rpdo: 'Outputs (RPDO)',
  writable: 'Writable',
}
const STEPS: Record<string, number | undefined> = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 }

type Filter = keyof typeof FILTERS

interface DictionaryBrowserProps {
  device: Device
  /** Keep these two stable, or every row is drawn again at each keystroke. */
  leading?: TableColumn<Entry>
  /** In place of the column that says which way an object can be mapped. */
  trailing?: TableColumn<Entry>
  /** Lists what is mappable first, and lets rows be dragged. */
  isForMapping?: boolean
  onSelect?(entry: Entry): void
  /** Enter and Space on the selected row. */
  onEnter?(entry: Entry): void
  onSpace?(entry: Entry): void
}

/** The arrows move through the rows from the search field too, so that "stat", Enter finds and takes one. */
export function DictionaryBrowser(props: DictionaryBrowserProps): ReactNode {
  const { device, leading, trailing, isForMapping, onSelect, onEnter, onSpace } = props
  const { dictionary, defaults, description } = device
  const [query, setQuery] = useState('')
  const [filter, setFilter] = useState<Filter>(isForMapping ? 'mappable' : 'all')
  const [selectedKey, setSelectedKey] = useState<number>()
  // Only keys scroll the list: under the pointer, a row must stay where it is clicked.
  const [reached, setReached] = useState<{ rows: readonly Entry[]; at: number }>()

  // A node is made anew at every edit, but these parts of it are not.
  const steady = useMemo(() => ({ dictionary, defaults, description }), [dictionary, defaults, description])
  const search = useMemo(() => searchIn(filtered(steady, filter)), [steady, filter])
  const rows = useMemo(() => search(query), [search, query])
  const columns = useMemo(
    () => [
      ...(leading ? [leading] : []),
      ...columnsOf(Boolean(isForMapping)),
      trailing ?? directionColumn(steady),
    ],
    [steady, leading, trailing, isForMapping],
  )
  const at = useMemo(() => rows.findIndex((entry) => keyOf(entry) === selectedKey), [rows, selectedKey])
  const cursor = at < 0 && query !== '' && onEnter ? 0 : at
  const select = useCallback(
    (entry: Entry): void => {
      setSelectedKey(keyOf(entry))
      onSelect?.(entry)
    },
    [onSelect],
  )
  const rowClass = useCallback(
    (_: Entry, index: number) => (index === cursor ? 'selected' : undefined),
    [cursor],
  )

  const handleKey = (event: KeyboardEvent): void => {
    const { key, target } = event
    const isInList = target instanceof HTMLDivElement
    const isInSearch = target instanceof HTMLInputElement && target.type === 'search'
    const step = STEPS[key]
    if (rows.length === 0 || !(isInList || isInSearch)) return
    if (step) {
      const to = Math.max(0, Math.min(rows.length - 1, cursor + step))
      select(rows[to])
      setReached({ rows, at: to })
    } else if (key === 'Enter') (onEnter ?? select)(rows[Math.max(0, cursor)])
    else if (key === ' ' && isInList && cursor >= 0) onSpace?.(rows[cursor])
    else return
    event.preventDefault()
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only hears the keys of the field and the list within.
    <div className="canopen-dictionary" onKeyDown={handleKey}>
      <div className="row toolbar">
        <SearchField
          className="grow"
          type="search"
          label="Find an object"
          placeholder="A name or an index: “velocity”, 6041"
          value={query}
          onChange={(text) => {
            setQuery(text)
            setSelectedKey(undefined)
          }}
        />
        <SelectField
          bare
          label="Show"
          value={filter}
          options={Object.entries(FILTERS)}
          onChange={(key) => setFilter(key as Filter)}
        />
        <span className="spacer" />
        <span className="muted" role="status">
          {rows.length.toLocaleString('en')} of {dictionary.entries.length.toLocaleString('en')}
        </span>
      </div>
      {rows.length > 0 ? (
        <LongTable
          label="Object dictionary"
          columns={columns}
          rows={rows}
          rowKey={formatObject}
          rowClass={rowClass}
          onSelect={select}
          reveal={reached?.rows === rows ? reached.at : 0}
          revealKey={reached?.rows === rows ? reached : rows}
        />
      ) : (
        <Empty
          text={
            filter === 'all' ? 'No object matches that.' : `Nothing among “${FILTERS[filter]}” matches that.`
          }
        >
          {filter !== 'all' && <Button onClick={() => setFilter('all')}>Show all objects</Button>}
        </Empty>
      )}
    </div>
  )
}

function filtered(device: Device, filter: Filter): readonly Entry[] {
  const { entries } = device.dictionary
  if (filter === 'all') return entries
  if (filter === 'writable') return entries.filter((entry) => isWritable(entry) && !isDummy(entry))
  const mappable = entries.filter((entry) =>
    directionsOf(device, entry).some((direction) => filter === 'mappable' || direction === filter),
  )
  // These sort first, and are wanted least.
  const isFiller = (entry: Entry): boolean => isDummy(entry) || /^reserved$/i.test(entry.name)
  return [...mappable.filter((entry) => !isFiller(entry)), ...mappable.filter(isFiller)]
}

function columnsOf(isDraggable: boolean): TableColumn<Entry>[] {
  const whole = (text: string, title = text): ReactNode => <span title={title}>{text}</span>
  const handle = (entry: Entry, text: ReactNode, className: string): ReactNode => (
    <span
      className={className}
      title={titleOf(entry)}
      {...(isDraggable && draggable({ kind: 'object', object: entry }))}
    >
      {text}
    </span>
  )
  return [
    { title: 'Object', width: 64, cell: (entry) => handle(entry, formatObject(entry), 'handle mono') },
    { title: 'Name', cell: (entry) => handle(entry, nameOf(entry), 'handle') },
    {
      title: 'Type',
      width: 42,
      cell: ({ dataType }) => whole(shortType(dataType), dataTypeOf(dataType).name),
    },
    { title: 'Access', width: 50, cell: ({ access }) => whole(access, ACCESS_NAMES[access]) },
    { title: 'Limits', width: 98, cell: (entry) => whole(limitsText(entry)) },
    { title: 'Default', width: 84, cell: (entry) => whole(defaultText(entry)) },
  ]
}

/** Its own name comes first, as that is what tells it from its neighbours. */
function nameOf(entry: Entry): ReactNode {
  return (
    <>
      {entry.name} {titleOf(entry) !== entry.name && <span className="muted fine">{entry.objectName}</span>}
    </>
  )
}

function directionColumn(device: Device): TableColumn<Entry> {
  return { title: 'Maps to', width: 62, cell: (entry) => directionText(device, entry) }
}

function directionText(device: Device, entry: Entry): string {
  const directions = directionsOf(device, entry)
  return directions.length > 1 ? 'Either' : (directions[0]?.toUpperCase() ?? '–')
}
