import { isInUse, isSamePdo, type Pdo } from '@shared/canopen/pdo'
import { isLinked } from '@shared/canopen/plan/checks'
import { isFixed } from '@shared/canopen/plan/mapping-rules'
import type { Network, PlannedNode } from '@shared/canopen/plan/network'
import { pdoTitle } from '@shared/canopen/plan/pdo-checks'
import { type ReactNode, useState } from 'react'
import { Button } from '../../../ui/Button'
import { Empty, Panel } from '../../../ui/Panel'
import { useFindings, usePickedNode } from './canopen-state'
import { MappableObjects } from './MappableObjects'
import type { Selection } from './ObjectTools'
import { PdoCard } from './PdoCard'

const HEADINGS = {
  tpdo: 'In: what the device sends to the Twido',
  rpdo: 'Out: what the Twido sends to the device',
}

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
      <MappableObjects network={network} node={node} target={selection?.pdo} />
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
