import type { BusLook } from '@shared/api/canopen-live'
import type { NodeStatus } from '@shared/canopen/bring-up'
import type { Network, PlannedNode } from '@shared/canopen/plan/network'
import type { ReactNode } from 'react'
import { actArmed } from '../../../app/arming'
import { ConfirmButton } from '../../../ui/ConfirmButton'
import { SelectField } from '../../../ui/Field'
import { Flag } from '../../../ui/Flag'
import { Empty, Panel } from '../../../ui/Panel'
import { Segments } from '../../../ui/Segments'
import { pickNode, useCanopen } from '../plan/canopen-state'
import { ErrorHistory } from './Emergencies'
import { hasMaster, statusOf, useBringUp, useBus, useCanAsk } from './live-state'
import { MappingView } from './MappingView'
import { NmtButtons } from './NmtButtons'
import { NoBus } from './NoBus'
import { NodeIdentity } from './NodeIdentity'
import { ObjectsView } from './ObjectsView'
import { toneOf } from './parts'
import { StoreButton } from './StoreButton'
import { WayChoice } from './WayPanel'

const VIEWS = { mapping: 'Mapping', objects: 'Objects', errors: 'Errors' }

export function NodeStep({ network }: { network: Network }): ReactNode {
  const look = useBus()
  const picked = useCanopen((state) => state.node)
  const canAsk = useCanAsk()
  const view = useBringUp((state) => state.nodeView)
  const nodes = look?.status?.nodes ?? []
  const status = statusOf(look, picked ?? 0) ?? nodes.at(0)
  const planned = network.nodes.find(({ id }) => id === status?.id)
  const hasDownload = useBringUp(({ downloads }) => downloads[status?.id ?? 0] !== undefined)
  const obstacle = status && obstacleOf(status, canAsk)

  const content = (): ReactNode => {
    if (!look?.status) return <NoBus network={network} problem={look?.problem} />
    if (!status)
      return <Empty text="No node is planned, and none has been heard. Scan in the Bring up step." />
    const key = `${look.way} ${status.id}`
    // A download that lost its node must still say how it ended.
    if (view === 'mapping' && (!obstacle || hasDownload))
      return <MappingView key={key} look={look} status={status} node={planned} obstacle={obstacle} />
    if (obstacle) return <Empty text={obstacle} />
    if (view === 'objects') return <ObjectsView key={key} way={look.way} nodeId={status.id} node={planned} />
    return <ErrorHistory key={key} way={look.way} status={status} />
  }
  return (
    <>
      <Panel
        title="Node"
        aside={
          status && (
            <SelectField
              bare
              label="Node"
              value={String(status.id)}
              options={nodes.map(({ id, name }) => [String(id), `Node ${id}: ${name ?? 'not in the plan'}`])}
              onChange={(id) => pickNode(Number(id))}
            />
          )
        }
      >
        <WayChoice />
        {look && status && <NodeState look={look} status={status} planned={planned} />}
        {look && status && !obstacle && (
          <NodeIdentity
            key={`${look.way} ${status.id}`}
            way={look.way}
            nodeId={status.id}
            isPlanned={planned !== undefined}
          />
        )}
      </Panel>
      <Panel
        title="In the node"
        aside={
          <Segments
            label="View"
            options={VIEWS}
            value={view}
            onChange={(nodeView) => useBringUp.setState({ nodeView })}
          />
        }
      >
        {content()}
      </Panel>
    </>
  )
}

/** Why the node's objects cannot be read now. */
function obstacleOf({ id, isPresent, state, remedy = '' }: NodeStatus, canAsk: boolean): string | undefined {
  if (!canAsk) return 'The adapter only listens, so it asks the node nothing. Connect it again to let it ask.'
  if (isPresent === false) return `Node ${id} does not answer. ${remedy}`
  return state === 'stopped'
    ? `Node ${id} is stopped, and answers no SDO. Make it pre-operational.`
    : undefined
}

interface NodeStateProps {
  look: BusLook
  status: NodeStatus
  planned: PlannedNode | undefined
}

function NodeState({ look, status, planned }: NodeStateProps): ReactNode {
  const canAsk = useCanAsk()
  const mayGuard = status.isGuarded || (look.reach.hearsFrames && canAsk && !hasMaster(look))
  return (
    <section className="canopen-part" aria-label="State">
      <div className="row">
        <h3>State</h3>
        <Flag tone={toneOf(status)}>{status.text}</Flag>
      </div>
      {status.remedy && <p className="muted fine">{status.remedy}</p>}
      <div className="row wrap canopen-commands">
        <NmtButtons look={look} nodeId={status.id} />
        {canAsk && <StoreButton way={look.way} nodeId={status.id} planned={planned} />}
        {mayGuard && <GuardButton status={status} />}
      </div>
    </section>
  )
}

function GuardButton({ status: { id, isGuarded } }: { status: NodeStatus }): ReactNode {
  const caution = 'A node that has a life-time drops its outputs when guarding ends.'
  return (
    <ConfirmButton
      small
      question={isGuarded ? `Stop guarding node ${id}?` : `Guard node ${id} from here?`}
      effect={
        isGuarded ? caution : `Ferrule asks for its state at its guard time, as a master would. ${caution}`
      }
      answer={isGuarded ? 'Stop guarding' : 'Guard it'}
      isDangerous={isGuarded}
      onConfirm={() =>
        actArmed(`change node ${id}’s guarding`, 'adapter.guard', { nodeId: id, isOn: !isGuarded })
      }
    >
      {isGuarded ? 'Stop guarding' : 'Guard'}
    </ConfirmButton>
  )
}
