import { type Direction, describeCobId, isInUse, pdoName } from '@shared/canopen/pdo'
import { isLinked } from '@shared/canopen/plan/checks'
import { familyOf, type Link, type LinkedValue, nameOfObject } from '@shared/canopen/plan/links'
import type { Network } from '@shared/canopen/plan/network'
import { MAX_LINKS } from '@shared/canopen/plan/settings'
import { IMAGE_WORDS, memoryUse } from '@shared/canopen/plan/sheet'
import { count } from '@shared/format'
import { symbolFinder } from '@shared/project/symbols'
import { ArrowDown, ArrowUp, Link2, Unlink } from 'lucide-react'
import type { ReactNode } from 'react'
import { useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { Notice } from '../../../ui/Notice'
import { Empty, Panel } from '../../../ui/Panel'
import { Table, type TableColumn } from '../../../ui/Table'
import { SymbolField } from '../../hardware/SymbolField'
import { editNetwork } from './canopen-state'
import { shortType } from './entry-text'

const SIDES: Record<Direction, string> = { tpdo: 'Inputs', rpdo: 'Outputs' }
const DIRECTIONS = ['tpdo', 'rpdo'] as const

/** A link's first row carries its name and its buttons. */
interface Row {
  link: Link
  isFirst: boolean
  value?: LinkedValue
}

export function LinkingStep({ network }: { network: Network }): ReactNode {
  return (
    <div className="canopen-wide linking">
      <div className="stack">
        <Unlinked network={network} />
        <Memory network={network} />
      </div>
      <Panel title="The master’s PDOs">
        {network.links.length === 0 && (
          <Empty text="Link a slave’s PDO, and each of its objects gets an address and a symbol for the program." />
        )}
        {DIRECTIONS.map((direction) => (
          <Links key={direction} network={network} direction={direction} />
        ))}
      </Panel>
    </div>
  )
}

function Unlinked({ network }: { network: Network }): ReactNode {
  const waiting = network.nodes.flatMap((node) =>
    node.pdos.filter((pdo) => isInUse(pdo) && !isLinked(network, node.id, pdo)).map((pdo) => ({ node, pdo })),
  )
  const { links } = memoryUse(network)
  const hasRoom = waiting.some(({ pdo }) => links[pdo.direction] < MAX_LINKS)
  const linkAll = (
    <Button small Icon={Link2} disabled={!hasRoom} onClick={() => editNetwork({ kind: 'link-all' })}>
      Link all
    </Button>
  )
  return (
    <Panel title="Not linked" grow aside={waiting.length > 0 && linkAll}>
      {waiting.length > 0 && !hasRoom && (
        <Notice tone="warning">
          The master has no PDO left for these. Unlink one, or pack the objects into fewer.
        </Notice>
      )}
      {waiting.length === 0 ? (
        <Empty text="Every PDO that is on and carries something is linked." />
      ) : (
        <ul className="canopen-devices" aria-label="PDOs that are not linked">
          {waiting.map(({ node, pdo }) => {
            const name = `${node.name}, ${pdoName(pdo)}`
            const objects = pdo.mapping.map((object) => nameOfObject(node.dictionary, object)).join(', ')
            return (
              <li key={`${node.id} ${name}`}>
                <div title={objects}>
                  <strong>{name}</strong>
                  <span className="muted fine">{objects}</span>
                </div>
                <Button
                  small
                  aria-label={`Link ${name}`}
                  onClick={() => editNetwork({ kind: 'link', node: node.id, pdo })}
                >
                  Link
                </Button>
              </li>
            )
          })}
        </ul>
      )}
    </Panel>
  )
}

function Memory({ network }: { network: Network }): ReactNode {
  const { links, words, sdoWrites } = memoryUse(network)
  return (
    <Panel title="The master’s memory" fixed>
      {DIRECTIONS.map((direction) => (
        <div key={direction}>
          <div className="row">
            <span>{SIDES[direction]}</span>
            <span className="spacer" />
            <span className="muted">
              {links[direction]} of {MAX_LINKS} PDOs, {words[direction]} of {IMAGE_WORDS} words
            </span>
          </div>
          <div className="canopen-slots" aria-hidden>
            {Array.from({ length: MAX_LINKS }, (_, at) => (
              <i key={at} className={at < links[direction] ? 'used' : undefined} />
            ))}
          </div>
        </div>
      ))}
      <p className="muted fine">
        Changed PDOs take {count(sdoWrites, 'write')} of its SDO memory. The guide does not give that memory’s
        size, so watch the gauge in TwidoSuite’s Linking dialog.
      </p>
    </Panel>
  )
}

function Links({ network, direction }: { network: Network; direction: Direction }): ReactNode {
  const symbolOf = symbolFinder(useApp((app) => app.workspace.controller.symbols))
  const links = network.links.filter((link) => link.direction === direction)
  if (links.length === 0) return null
  const rows = links.flatMap((link): Row[] =>
    link.values.length > 0
      ? link.values.map((value, at) => ({ link, value, isFirst: at === 0 }))
      : [{ link, isFirst: true }],
  )
  const nodeNameOf = ({ nodeId }: Link): string =>
    network.nodes.find(({ id }) => id === nodeId)?.name ?? `Node ${nodeId}`
  const nameOf = (link: Link): string => `${nodeNameOf(link)}, ${pdoName(link)}`
  const columns: TableColumn<Row>[] = [
    {
      title: `${SIDES[direction]}, ${familyOf(direction)}`,
      width: 176,
      cell: ({ link, isFirst }) =>
        isFirst && (
          <strong title={`${nameOf(link)}${link.pdo ? `, COB-ID ${describeCobId(link.pdo.cobId)}` : ''}`}>
            {pdoName(link)}{' '}
            <span className="muted fine">
              node {link.nodeId}, {nodeNameOf(link)}
            </span>
          </strong>
        ),
    },
    { title: 'Address', width: 98, cell: ({ value }) => <span className="mono">{value?.address}</span> },
    {
      title: 'Object',
      cell: ({ value }) =>
        value ? <span title={value.name}>{value.name}</span> : <span className="muted">Carries nothing</span>,
    },
    { title: 'Type', width: 44, cell: ({ value }) => value?.entry && shortType(value.entry.dataType) },
    {
      title: 'Symbol',
      width: 244,
      cell: ({ value }) =>
        value && <SymbolField address={value.address} entry={symbolOf(value.address)} field="symbol" />,
    },
    {
      title: '',
      width: 80,
      cell: ({ link, isFirst }) =>
        isFirst && <LinkTools link={link} name={nameOf(link)} total={links.length} />,
    },
  ]
  return (
    <div className="canopen-links">
      <Table
        label={SIDES[direction]}
        columns={columns}
        rows={rows}
        rowKey={({ link, value }) => `${link.nodeId} ${link.number} ${value?.bitOffset}`}
        rowClass={({ isFirst }) => (isFirst ? 'first' : undefined)}
      />
    </div>
  )
}

function LinkTools({ link, name, total }: { link: Link; name: string; total: number }): ReactNode {
  const { nodeId: node, direction, number, masterPdo } = link
  const pdo = { direction, number }
  const tools = [
    { Icon: ArrowUp, label: `Move ${name} up`, at: masterPdo - 1 },
    { Icon: ArrowDown, label: `Move ${name} down`, at: masterPdo + 1 },
    { Icon: Unlink, label: `Unlink ${name}`, at: undefined },
  ]
  return tools.map(({ Icon, label, at }, key) => (
    <Button
      key={key}
      small
      tone="quiet"
      Icon={Icon}
      aria-label={label}
      title={label}
      disabled={at !== undefined && (at < 0 || at >= total)}
      onClick={() =>
        editNetwork(at === undefined ? { kind: 'unlink', node, pdo } : { kind: 'link', node, pdo, at })
      }
    />
  ))
}
