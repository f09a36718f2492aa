import { type Entry, keyOf, titleOf } from '@shared/canopen/dictionary'
import { isInUse, isSamePdo, type Pdo, type PdoPlace, pdoName } from '@shared/canopen/pdo'
import { isLinked } from '@shared/canopen/plan/checks'
import { MAX_PACKED_OBJECTS } from '@shared/canopen/plan/edit-schema'
import { directionsOf, isFixed } from '@shared/canopen/plan/mapping-rules'
import type { Network, PlannedNode } from '@shared/canopen/plan/network'
import { pdoTitle } from '@shared/canopen/plan/pdo-checks'
import { Plus, WandSparkles } from 'lucide-react'
import { type ReactNode, useCallback, useMemo, useState } from 'react'
import { Button } from '../../../ui/Button'
import { Check } from '../../../ui/Check'
import { Empty, Panel } from '../../../ui/Panel'
import type { TableColumn } from '../../../ui/Table'
import { editNetwork, useFindings, usePickedNode } from './canopen-state'
import { DictionaryBrowser, directionText } from './DictionaryBrowser'
import { NodeChoice } from './NodeChoice'
import type { Selection } from './ObjectTools'
import { PdoCard } from './PdoCard'

const HEADINGS = { tpdo: 'Inputs: what the device sends', rpdo: 'Outputs: what the device receives' }

export function MappingStep({ network }: { network: Network }): ReactNode {
  const node = usePickedNode(network)
  return node && <NodeMapping key={node.id} network={network} node={node} />
}

function NodeMapping({ network, node }: { network: Network; node: PlannedNode }): ReactNode {
  const [selection, setSelection] = useState<Selection>()
  const [showsAll, setShowsAll] = useState(false)
  const findings = useFindings(network)
  const isTaken = (pdo: Pdo): boolean => isInUse(pdo) || isLinked(network, node.id, pdo)
  const isSelected = (pdo: Pdo): boolean => selection !== undefined && isSamePdo(pdo, selection.pdo)
  const groups = (['tpdo', 'rpdo'] as const).map((direction) => {
    const pdos = node.pdos.filter((pdo) => pdo.direction === direction)
    // Couplers have dozens, nearly all empty. One is enough to drop on.
    const spare = pdos.find((pdo) => !isTaken(pdo) && (pdo.mapping.length > 0 || !isFixed(node, pdo)))
    return {
      direction,
      pdos: pdos.filter((pdo) => showsAll || isTaken(pdo) || isSelected(pdo) || pdo === spare),
    }
  })
  const hidden = node.pdos.length - groups.flatMap(({ pdos }) => pdos).length
  return (
    <div className="canopen-wide mapping">
      <Objects network={network} node={node} target={selection?.pdo} />
      <Panel
        title="PDOs"
        aside={
          (hidden > 0 || showsAll) && (
            <Button small tone="quiet" onClick={() => setShowsAll(!showsAll)}>
              {showsAll ? 'Hide the unused' : `Show ${hidden} more unused`}
            </Button>
          )
        }
      >
        {node.pdos.length === 0 && (
          <Empty text="Its description has no PDOs, so it is reached only by SDO." />
        )}
        <div className="canopen-scroll pdo-list">
          {groups
            .filter(({ pdos }) => pdos.length > 0)
            .map(({ direction, pdos }) => (
              <section key={direction} aria-label={HEADINGS[direction]}>
                <h3 className="muted fine">{HEADINGS[direction]}</h3>
                {pdos.map((pdo) => (
                  <PdoCard
                    key={pdo.number}
                    node={node}
                    pdo={pdo}
                    link={network.links.find((link) => link.nodeId === node.id && isSamePdo(link, pdo))}
                    findings={findings.filter(({ where }) => where === pdoTitle(node, pdo))}
                    selection={isSelected(pdo) ? selection : undefined}
                    onSelect={setSelection}
                  />
                ))}
              </section>
            ))}
        </div>
      </Panel>
    </div>
  )
}

/** `target` is the open PDO. With none, an object goes wherever there is room. */
function Objects({
  network,
  node,
  target,
}: {
  network: Network
  node: PlannedNode
  target?: PdoPlace
}): ReactNode {
  const [ticked, setTicked] = useState<ReadonlyMap<number, Entry>>(new Map())
  const [replaces, setReplaces] = useState(false)
  const { id } = node

  const add = useCallback(
    ({ index, subIndex }: Entry): void => {
      const object = { index, subIndex }
      void editNetwork(
        target
          ? { kind: 'map', node: id, pdo: target, object }
          : { kind: 'pack', node: id, objects: [object], keep: true },
      )
    },
    [id, target],
  )
  const tick = useCallback((entry: Entry): void => {
    setTicked((before) => {
      const after = new Map(before)
      if (!after.delete(keyOf(entry)) && after.size < MAX_PACKED_OBJECTS) after.set(keyOf(entry), entry)
      return after
    })
  }, [])
  const pack = async (): Promise<void> => {
    const objects = [...ticked.values()].map(({ index, subIndex }) => ({ index, subIndex }))
    if (await editNetwork({ kind: 'pack', node: id, objects, keep: !replaces })) setTicked(new Map())
  }

  const leading = useMemo(
    (): TableColumn<Entry> => ({
      title: '',
      width: 24,
      cell: (entry) =>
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
        ),
    }),
    [node, ticked, tick],
  )
  const trailing = useMemo((): TableColumn<Entry> => {
    const carriers = new Map(
      node.pdos.filter(isInUse).flatMap((pdo) => pdo.mapping.map((object) => [keyOf(object), pdo])),
    )
    const cell = (entry: Entry): ReactNode => {
      const carrier = carriers.get(keyOf(entry))
      if (carrier) return <span className="muted">in {pdoName(carrier)}</span>
      if (directionsOf(node, entry).length === 0) return <span className="muted">No</span>
      return (
        <Button
          small
          Icon={Plus}
          tabIndex={-1}
          aria-label={`Map ${titleOf(entry)}`}
          onClick={() => add(entry)}
        >
          {directionText(node, entry)}
        </Button>
      )
    }
    return { title: 'Mappable', width: 76, cell }
  }, [node, add])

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
          Map{' '}
          {ticked.size > 1
            ? `these ${ticked.size} objects`
            : ticked.size === 1
              ? 'this object'
              : 'these objects'}{' '}
          for me
        </Button>
        {ticked.size > 0 ? (
          <Check label="In place of what is mapped" checked={replaces} onChange={setReplaces} />
        ) : (
          <span className="muted fine">
            Tick several, or drag one to a PDO. <kbd>Enter</kbd> maps it{target && ` into ${pdoName(target)}`}
            , <kbd>Space</kbd> ticks it.
          </span>
        )}
      </div>
    </Panel>
  )
}
