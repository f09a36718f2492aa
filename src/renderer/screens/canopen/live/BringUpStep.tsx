import type { BusLook } from '@shared/api/canopen-live'
import type { BusStatus, IdentityCheck, NodeStatus, ScanResult } from '@shared/canopen/bring-up'
import { hexDigits } from '@shared/canopen/dictionary'
import type { Network } from '@shared/canopen/plan/network'
import { describeProfile, formatIdentifier } from '@shared/canopen/protocol/device'
import { ALL_NODES } from '@shared/canopen/protocol/nmt'
import { formatTimeOfDay } from '@shared/format'
import { Search } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../../../ui/Button'
import { Flag } from '../../../ui/Flag'
import { Empty, Panel } from '../../../ui/Panel'
import { Table } from '../../../ui/Table'
import { goToStep, pickNode, useCanopen } from '../plan/canopen-state'
import { NetworkDrawing, type NodeNote } from '../plan/NetworkDrawing'
import { statusOf, useBringUp, useBus, useCanAsk } from './live-state'
import { NmtButtons } from './NmtButtons'
import { NoBus } from './NoBus'
import { MatchFlag } from './NodeIdentity'
import { ProblemNotice, TaskProgress, toneOf } from './parts'
import { useScan } from './use-scan'
import { WayPanel } from './WayPanel'

export function BringUpStep({ network }: { network: Network }): ReactNode {
  const look = useBus()
  return (
    <>
      <WayPanel network={network} look={look} />
      {look?.status ? (
        <LiveNetwork key={look.way} network={network} look={look} status={look.status} />
      ) : (
        <Panel title="The bus now">
          <NoBus network={network} problem={look?.problem} />
        </Panel>
      )}
    </>
  )
}

function LiveNetwork({
  network,
  look,
  status,
}: {
  network: Network
  look: BusLook
  status: BusStatus
}): ReactNode {
  const selected = useCanopen((state) => state.node)
  const scan = useBringUp((state) => state.scan)
  const canAsk = useCanAsk()
  const { isScanning, runScan } = useScan(look.way)
  const { master, nodes } = status
  const warnings = [...status.warnings, ...(scan?.warnings.filter(({ code }) => code === 'no-nodes') ?? [])]

  const noteOf = (id: number): NodeNote | undefined => {
    const node = statusOf(look, id)
    return node && { text: captionOf(node), tone: toneOf(node) }
  }
  return (
    <Panel
      title="The bus now"
      aside={
        <div className="row">
          {master && (
            <span role="status" title={`${master.address} = 16#${hexDigits(master.word, 4)}`}>
              <span className="muted">Master ({master.address}): </span>
              <Flag tone={master.faults.length > 0 ? 'alarm' : undefined}>{master.text}</Flag>
            </span>
          )}
          <Button small Icon={Search} disabled={isScanning || !canAsk} onClick={runScan}>
            Scan
          </Button>
        </div>
      }
    >
      {warnings.map((warning) => (
        <ProblemNotice key={warning.code} problem={warning} />
      ))}
      {network.nodes.length > 0 && (
        <NetworkDrawing network={network} selected={selected} onSelect={pickNode} noteOf={noteOf} />
      )}
      {isScanning && <TaskProgress task="scan" label="Scanning" stop="Stop the scan" />}
      {nodes.length === 0 ? (
        <Empty text="No node has been heard yet. A scan asks for each node id, and changes nothing." />
      ) : (
        <NodeTable nodes={nodes} scan={scan} selected={selected} />
      )}
      <div className="row canopen-foot">
        <span className="muted">All nodes:</span>
        <NmtButtons look={look} nodeId={ALL_NODES} />
      </div>
    </Panel>
  )
}

interface NodeTableProps {
  nodes: NodeStatus[]
  scan: (ScanResult & { atMs: number }) | undefined
  selected: number | undefined
}

function NodeTable({ nodes, scan, selected }: NodeTableProps): ReactNode {
  const identityOf = ({ id, name }: NodeStatus): ReactNode => {
    const found = scan?.nodes.find((node) => node.id === id)
    if (!found) return <span className="muted">{scan ? 'Not found' : 'Scan to compare'}</span>
    return name === null ? describeDevice(found) : <MatchFlag identity={found} />
  }
  const open = ({ id, hasError }: NodeStatus): void => {
    pickNode(id)
    useBringUp.setState({ nodeView: hasError ? 'errors' : 'mapping' })
    goToStep('node')
  }
  return (
    <div className="canopen-scroll canopen-states">
      <Table
        label="Node states"
        rows={nodes}
        rowKey={({ id }) => String(id)}
        rowClass={({ id }) => (id === selected ? 'selected' : undefined)}
        onSelect={({ id }) => pickNode(id)}
        columns={[
          { title: 'Id', width: 36, cell: ({ id }) => id },
          {
            title: 'Node',
            width: 190,
            cell: ({ name }) => name ?? <span className="muted">Not in the plan</span>,
          },
          {
            title: 'State',
            cell: (node) => (
              <>
                <Flag tone={toneOf(node)}>{node.text}</Flag>
                {node.remedy && <p className="muted fine">{node.remedy}</p>}
              </>
            ),
          },
          {
            title: scan ? `Identity at ${formatTimeOfDay(scan.atMs)}` : 'Identity',
            width: 210,
            cell: identityOf,
          },
          {
            title: '',
            width: 64,
            numeric: true,
            cell: (node) => (
              <Button small aria-label={`Open node ${node.id}`} onClick={() => open(node)}>
                Open
              </Button>
            ),
          },
        ]}
      />
    </div>
  )
}

/** The drawing has room for one short word. */
function captionOf({ hasError, state, text }: NodeStatus): string {
  if (hasError) return 'Error'
  return state === 'pre-operational' ? 'Pre-op.' : text
}

function describeDevice({ deviceName, deviceType, vendorId, text }: IdentityCheck): string {
  const parts = [
    deviceName,
    deviceType !== null && describeProfile(deviceType),
    vendorId !== null && `vendor ${formatIdentifier(vendorId)}`,
  ]
  return parts.filter(Boolean).join(', ') || text
}
