import type { NetworkFinding } from '@shared/canopen/plan/finding'
import { MASTER_MODULE, MAX_CABLE_METRES } from '@shared/canopen/plan/master'
import type { Network } from '@shared/canopen/plan/network'
import { BIT_RATES_KBIT, canopenSchema } from '@shared/canopen/plan/settings'
import { count } from '@shared/format'
import { refusalOf } from '@shared/hardware/rack-checks'
import type { ReactNode } from 'react'
import { act, useApp } from '../../../app/api'
import { goTo } from '../../../app/shell-state'
import { Button } from '../../../ui/Button'
import { NumberField, SelectField } from '../../../ui/Field'
import { Empty, Panel } from '../../../ui/Panel'
import { CANOPEN_EXAMPLE_LINK } from '../../connect/example'
import { Catalogue } from './Catalogue'
import { editNetwork, pickNode, useCanopen, useFindings } from './canopen-state'
import { DeviceDetails } from './DeviceDetails'
import type { Dragged } from './drag'
import { NetworkDrawing, type NodeNote } from './NetworkDrawing'
import { NodeDetails } from './NodeDetails'

export function NetworkStep({ network }: { network: Network }): ReactNode {
  const { node: picked, device } = useCanopen()
  const findings = useFindings(network)
  const all = [...network.nodes.map(({ settings }) => settings), ...network.unreadable]
  const node = all.find(({ id }) => id === picked) ?? all.at(0)
  return (
    <>
      <Catalogue />
      <div className="stack">
        <Panel title="Bus" fixed aside={!network.master && <MasterOffer />}>
          <NetworkDrawing
            network={network}
            selected={device ? undefined : node?.id}
            onSelect={pickNode}
            noteOf={(id) => noteOf(network, findings, id)}
            onDrop={place}
          />
          <BusFields network={network} />
        </Panel>
        {device && <DeviceDetails key={device} id={device} />}
        {!device && node && (
          <NodeDetails
            key={node.id}
            network={network}
            settings={node}
            findings={findings.filter((each) => each.node === node.id && isDue(network, each))}
          />
        )}
        {!device && !node && (
          <Panel title="Node" grow>
            <Empty text="The network has no slave yet. Import a device, then add it, or drag it to its node id.">
              <Button onClick={() => act('link.connect', CANOPEN_EXAMPLE_LINK).then(() => goTo('canopen'))}>
                Try the simulated drive
              </Button>
            </Empty>
          </Panel>
        )}
      </div>
    </>
  )
}

/** A node that was just added has yet to be mapped and linked, which is no fault. */
function isDue({ links }: Network, { node, topic, severity }: NetworkFinding): boolean {
  return !topic || severity === 'error' || links.some(({ nodeId }) => nodeId === node)
}

function place(dragged: Dragged, id: number): void {
  if (dragged.kind === 'device') void editNetwork({ kind: 'add-node', description: dragged.id, node: id })
  if (dragged.kind === 'node') void editNetwork({ kind: 'set-node', node: dragged.id, changes: { id } })
}

function noteOf(network: Network, findings: NetworkFinding[], id: number): NodeNote {
  const linked = network.links.filter(({ nodeId }) => nodeId === id).length
  const own = findings.filter((finding) => finding.node === id && isDue(network, finding))
  const errors = own.filter(({ severity }) => severity === 'error').length
  if (errors > 0) return { text: count(errors, 'error'), tone: 'alarm' }
  if (own.length > 0) return { text: count(own.length, 'warning'), tone: 'warning' }
  return { text: linked === 0 ? 'Not linked' : count(linked, 'PDO') }
}

function MasterOffer(): ReactNode {
  const controller = useApp((app) => app.workspace.controller)
  const refusal = refusalOf(controller, MASTER_MODULE)
  return (
    <div className="row">
      <span className="muted">{refusal ?? 'The rack has no CANopen master.'}</span>
      {refusal ? (
        <Button small onClick={() => goTo('hardware')}>
          Change the rack
        </Button>
      ) : (
        <Button small onClick={() => act('rack.add', { reference: MASTER_MODULE })}>
          Add a {MASTER_MODULE}
        </Button>
      )}
    </div>
  )
}

function BusFields({ network: { bitRateKbit, lifeTimeMs, cableMetres } }: { network: Network }): ReactNode {
  const longest = MAX_CABLE_METRES[bitRateKbit]
  return (
    <div className="fields three">
      <SelectField
        label="Bit rate"
        value={String(bitRateKbit)}
        options={BIT_RATES_KBIT.map((rate) => [
          String(rate),
          `${rate} kbit/s, up to ${MAX_CABLE_METRES[rate]} m`,
        ])}
        onChange={(rate) =>
          editNetwork({
            kind: 'set-bus',
            changes: { bitRateKbit: canopenSchema.shape.bitRateKbit.parse(Number(rate)) },
          })
        }
      />
      <div>
        <NumberField
          label="Cable length, m"
          value={cableMetres}
          placeholder="Not known"
          check={(metres) =>
            canopenSchema.shape.cableMetres.safeParse(metres).success
              ? undefined
              : 'Give the trunk’s length in metres.'
          }
          onCommit={(metres) => editNetwork({ kind: 'set-bus', changes: { cableMetres: metres ?? null } })}
        />
        {(cableMetres ?? 0) > longest && (
          <span className="field-error">
            {bitRateKbit} kbit/s allows only {longest} m.
          </span>
        )}
      </div>
      <NumberField
        label="Life-time, ms"
        value={lifeTimeMs}
        check={(ms) => canopenSchema.shape.lifeTimeMs.safeParse(ms).error?.issues[0].message}
        onCommit={(ms) => editNetwork({ kind: 'set-bus', changes: { lifeTimeMs: ms } })}
      />
    </div>
  )
}
