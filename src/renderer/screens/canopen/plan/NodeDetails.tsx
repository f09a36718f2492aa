import { SUPERVISION_NAMES } from '@shared/canopen/plan/checks'
import type { EditOf } from '@shared/canopen/plan/edit-schema'
import { type NetworkFinding, nodeTitle } from '@shared/canopen/plan/finding'
import { producerTimeMs } from '@shared/canopen/plan/master'
import type { Network, PlannedNode } from '@shared/canopen/plan/network'
import { MAX_NODES, type NodeSettings, nodeSchema, RESETS, SUPERVISIONS } from '@shared/canopen/plan/settings'
import { RESET_NAMES } from '@shared/canopen/plan/sheet'
import { GUARDING_FACTOR, guardTimeMs, supervisionsOf } from '@shared/canopen/plan/start-up'
import { Copy, Trash2, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../../../ui/Button'
import { SelectField, TextField } from '../../../ui/Field'
import { Panel } from '../../../ui/Panel'
import { editNetwork } from './canopen-state'
import { useCatalogue } from './catalogue-state'
import { FindingList } from './FindingList'

interface NodeDetailsProps {
  network: Network
  settings: NodeSettings
  findings: NetworkFinding[]
}

export function NodeDetails({ network, settings, findings }: NodeDetailsProps): ReactNode {
  const { id, name, supervision, reset = 'default', description } = settings
  const devices = useCatalogue((state) => state.entries) ?? []
  const node = network.nodes.find((each) => each.id === id)
  const taken = [...network.nodes, ...network.unreadable].map((each) => each.id)
  const ids = Array.from({ length: MAX_NODES }, (_, at) => at + 1).filter(
    (each) => each === id || !taken.includes(each),
  )
  const offered = node ? supervisionsOf(node.dictionary) : SUPERVISIONS
  const paces = {
    heartbeat: `, every ${producerTimeMs(network.lifeTimeMs)} ms`,
    guarding: `, ${GUARDING_FACTOR} × ${guardTimeMs(network.lifeTimeMs)} ms`,
    none: '',
  }
  const change = (changes: EditOf<'set-node'>['changes']): Promise<boolean> =>
    editNetwork({ kind: 'set-node', node: id, changes })
  const tools = (
    <div className="row">
      <Button small Icon={Copy} disabled={!node} onClick={() => editNetwork({ kind: 'copy-node', node: id })}>
        Add another like it
      </Button>
      <Button small Icon={Trash2} onClick={() => editNetwork({ kind: 'remove-node', node: id })}>
        Remove
      </Button>
    </div>
  )
  return (
    <Panel title={`Node ${id}`} aside={tools} grow>
      <div className="fields three">
        <TextField
          label="Name"
          value={name}
          check={(text) => nodeSchema.shape.name.safeParse(text).error?.issues[0].message}
          onCommit={(text) => change({ name: text })}
        />
        <SelectField
          label="Node id"
          value={String(id)}
          options={ids.map((each) => [String(each), String(each)])}
          onChange={(text) => change({ id: Number(text) })}
        />
        <SelectField
          label="Supervision"
          value={supervision}
          options={SUPERVISIONS.map((kind) => [
            kind,
            SUPERVISION_NAMES[kind] + (offered.includes(kind) ? paces[kind] : ' (not offered)'),
          ])}
          onChange={(kind) => change({ supervision: nodeSchema.shape.supervision.parse(kind) })}
        />
        <SelectField
          wide
          label="Description"
          value={description}
          options={[
            ...(devices.some((device) => device.id === description)
              ? []
              : [[description, 'Missing'] as const]),
            ...devices.map((device) => [device.id, `${device.productName} (${device.fileName})`] as const),
          ]}
          onChange={(chosen) => change({ description: chosen })}
        />
        <SelectField
          label="Reset when the master starts"
          value={reset}
          options={RESETS.map((kind) => [kind, RESET_NAMES[kind]])}
          onChange={(kind) => change({ reset: nodeSchema.shape.reset.parse(kind) })}
        />
      </div>
      {node && node.description.moduleKinds.length > 0 && (
        <Modules node={node} onChange={(modules) => change({ modules })} />
      )}
      <FindingList findings={findings} within={nodeTitle(settings)} />
    </Panel>
  )
}

/** A bus coupler's dictionary depends on what is plugged into it. */
function Modules({ node, onChange }: { node: PlannedNode; onChange(modules: number[]): void }): ReactNode {
  const { moduleKinds, connectedModules } = node.description
  const modules = node.settings.modules ?? connectedModules
  const nameOf = (number: number): string =>
    moduleKinds.find((kind) => kind.number === number)?.name ?? `Module ${number}`
  return (
    <div className="row wrap">
      <span className="muted">Modules, from the coupler:</span>
      {modules.map((number, at) => (
        <Button
          key={at}
          small
          aria-label={`Remove module ${at + 1}, ${nameOf(number)}`}
          onClick={() => onChange(modules.filter((_, position) => position !== at))}
        >
          {at + 1} {nameOf(number)} <X size={13} />
        </Button>
      ))}
      <SelectField
        bare
        label="Add a module"
        value=""
        options={[
          ['', 'Add a module…'],
          ...moduleKinds.map(({ number, name }) => [String(number), name] as const),
        ]}
        onChange={(number) => onChange([...modules, Number(number)])}
      />
    </div>
  )
}
