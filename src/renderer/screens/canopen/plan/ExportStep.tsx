import { formatObject } from '@shared/canopen/dictionary'
import { dcfName, dcfOf } from '@shared/canopen/plan/dcf'
import type { Network } from '@shared/canopen/plan/network'
import { formatWritten, networkSheet, sdoWritesCsv } from '@shared/canopen/plan/sheet'
import { startUpWrites } from '@shared/canopen/plan/start-up'
import { count } from '@shared/format'
import { Download } from 'lucide-react'
import type { ReactNode } from 'react'
import { useApp } from '../../../app/api'
import { EntrySheet } from '../../../app/EntrySheet'
import { saveFile } from '../../../app/save-file'
import { Button } from '../../../ui/Button'
import { Notice } from '../../../ui/Notice'
import { Empty, Panel } from '../../../ui/Panel'
import { Table } from '../../../ui/Table'
import { goToStep, useDescriptions, useFindings, usePickedNode } from './canopen-state'
import { NodeChoice } from './NodeChoice'

export function ExportStep({ network }: { network: Network }): ReactNode {
  const name = useApp((app) => app.workspace.controller.name)
  const errors = useFindings(network).filter(({ severity }) => severity === 'error').length
  const seeChecks = (
    <Button small onClick={() => goToStep('check')}>
      See the checks
    </Button>
  )
  return (
    <div className="canopen-wide">
      <EntrySheet fileName="canopen.txt" write={() => networkSheet(network, name)} />
      <div className="stack">
        {errors > 0 && (
          <Notice tone="alarm" actions={seeChecks}>
            The plan has {count(errors, 'error')}, and will not work as it stands.
          </Notice>
        )}
        <NodeFiles network={network} networkName={name} />
      </div>
    </div>
  )
}

function NodeFiles({ network, networkName }: { network: Network; networkName: string }): ReactNode {
  const node = usePickedNode(network)
  const stored = useDescriptions((known) => node && known[node.settings.description])
  if (!node || !stored) return null
  const writes = startUpWrites(node, network.lifeTimeMs)
  return (
    <Panel title="SDO writes and DCF" grow aside={<NodeChoice network={network} />}>
      <p className="muted">
        In this order, while the node is pre-operational, they set its PDOs and supervision.
      </p>
      {writes.length === 0 ? (
        <Empty text="It needs none: the plan is what the device does by itself." />
      ) : (
        <div className="canopen-scroll canopen-writes">
          <Table
            label="SDO writes"
            rows={writes}
            columns={[
              { title: '#', width: 28, cell: (_, at) => at + 1 },
              {
                title: 'Object',
                width: 72,
                cell: (write) => <span className="mono">{formatObject(write)}</span>,
              },
              {
                title: 'Value',
                width: 92,
                cell: (write) => <span className="mono">{formatWritten(write)}</span>,
              },
              { title: 'Purpose', cell: ({ why }) => why },
            ]}
          />
        </div>
      )}
      <div className="row canopen-foot">
        <Button
          Icon={Download}
          onClick={() => saveFile(dcfName(node), dcfOf(network, node, stored, networkName))}
        >
          Save node {node.id}’s DCF
        </Button>
        <Button Icon={Download} onClick={() => saveFile('canopen-sdo-writes.csv', sdoWritesCsv(network))}>
          Save every node’s writes
        </Button>
      </div>
    </Panel>
  )
}
