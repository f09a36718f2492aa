import { type Entry, keyOf, type ObjectAddress, titleOf } from '@shared/canopen/dictionary'
import { type Direction, isInUse, type PdoPlace, pdoName } from '@shared/canopen/pdo'
import { MAX_PACKED_OBJECTS } from '@shared/canopen/plan/edit-schema'
import { directionsOf } from '@shared/canopen/plan/mapping-rules'
import type { Network, PlannedNode } from '@shared/canopen/plan/network'
import { WandSparkles } from 'lucide-react'
import { type ReactNode, useCallback, useMemo, useState } from 'react'
import { Button } from '../../../ui/Button'
import { Check } from '../../../ui/Check'
import { Panel } from '../../../ui/Panel'
import type { TableColumn } from '../../../ui/Table'
import { editNetwork } from './canopen-state'
import { DictionaryBrowser } from './DictionaryBrowser'
import { NodeChoice } from './NodeChoice'

const WAYS = [
  { direction: 'tpdo', label: 'In', role: 'an input' },
  { direction: 'rpdo', label: 'Out', role: 'an output' },
] as const

type Ticked = ReadonlyMap<number, ObjectAddress & { direction: Direction }>

interface MappableObjectsProps {
  network: Network
  node: PlannedNode
  /** The open PDO. With none, an object goes wherever there is room. */
  target?: PdoPlace
}

export function MappableObjects({ network, node, target }: MappableObjectsProps): ReactNode {
  const [ticked, setTicked] = useState<Ticked>(new Map())
  const [replaces, setReplaces] = useState(false)
  const { id } = node

  const add = useCallback(
    ({ index, subIndex }: Entry, direction?: Direction): void => {
      const object = { index, subIndex }
      if (target && target.direction === (direction ?? target.direction))
        void editNetwork({ kind: 'map', node: id, pdo: target, object })
      else void editNetwork({ kind: 'pack', node: id, objects: [{ ...object, direction }], keep: true })
    },
    [id, target],
  )
  /** With `way`, a ticked object stays ticked and changes direction. */
  const tick = useCallback(
    (entry: Entry, way?: Direction): void =>
      setTicked((before) => {
        const after = new Map(before)
        const direction = way ?? directionsOf(node, entry).at(0)
        const isUnticked = after.delete(keyOf(entry)) && !way
        if (!isUnticked && direction && after.size < MAX_PACKED_OBJECTS)
          after.set(keyOf(entry), { index: entry.index, subIndex: entry.subIndex, direction })
        return after
      }),
    [node],
  )
  const pack = async (): Promise<void> => {
    if (await editNetwork({ kind: 'pack', node: id, objects: [...ticked.values()], keep: !replaces }))
      setTicked(new Map())
  }
  const leading = useMemo(() => tickColumn(node, ticked, tick), [node, ticked, tick])
  const trailing = useMemo(() => wayColumn(node, ticked, tick, add), [node, ticked, tick, add])

  const chosen = ticked.size === 1 ? 'this object' : `these ${ticked.size || ''} objects`
  return (
    <Panel title="Dictionary" aside={<NodeChoice network={network} />}>
      <DictionaryBrowser
        device={node}
        isForMapping
        leading={leading}
        trailing={trailing}
        onEnter={add}
        onSpace={tick}
      />
      <div className="row canopen-foot">
        <Button Icon={WandSparkles} disabled={ticked.size === 0} onClick={pack}>
          Map {chosen} for me
        </Button>
        {ticked.size > 0 ? (
          <Check label="In place of what is mapped" checked={replaces} onChange={setReplaces} />
        ) : (
          <span className="muted fine">
            Drag one to a PDO, or tick several. <kbd>Enter</kbd> maps{target && ` to ${pdoName(target)}`},{' '}
            <kbd>Space</kbd> ticks.
          </span>
        )}
      </div>
    </Panel>
  )
}

function tickColumn(node: PlannedNode, ticked: Ticked, tick: (entry: Entry) => void): TableColumn<Entry> {
  const cell = (entry: Entry): ReactNode =>
    directionsOf(node, entry).length > 0 && (
      <span className="check">
        <input
          type="checkbox"
          tabIndex={-1}
          aria-label={`Choose ${titleOf(entry)}`}
          checked={ticked.has(keyOf(entry))}
          onChange={() => tick(entry)}
        />
      </span>
    )
  return { title: '', width: 24, cell }
}

/** A button for each way that an object can go. On a ticked row they show, and change, the way that it will. */
function wayColumn(
  node: PlannedNode,
  ticked: Ticked,
  tick: (entry: Entry, way: Direction) => void,
  add: (entry: Entry, way: Direction) => void,
): TableColumn<Entry> {
  const carriers = new Map(
    node.pdos.filter(isInUse).flatMap((pdo) => pdo.mapping.map((object) => [keyOf(object), pdo])),
  )
  const cell = (entry: Entry): ReactNode => {
    const [carrier, chosen] = [carriers.get(keyOf(entry)), ticked.get(keyOf(entry))]
    const directions = directionsOf(node, entry)
    if (carrier && !chosen) return <span className="muted">in {pdoName(carrier)}</span>
    if (directions.length === 0) return <span className="muted">Not mappable</span>
    return (
      <span className="ways">
        {WAYS.filter(({ direction }) => directions.includes(direction)).map(({ direction, label, role }) => (
          <button
            key={direction}
            type="button"
            className={direction}
            tabIndex={-1}
            aria-label={`Map ${titleOf(entry)} as ${role}`}
            aria-pressed={chosen && chosen.direction === direction}
            onClick={() => (chosen ? tick : add)(entry, direction)}
          >
            {chosen ? label : `+ ${label}`}
          </button>
        ))}
      </span>
    )
  }
  return { title: 'Map as', width: 94, cell }
}
