import type { BusLook, Way } from '@shared/api/canopen-live'
import type { EmergencyRecord, NodeStatus } from '@shared/canopen/bring-up'
import { hexDigits } from '@shared/canopen/dictionary'
import { formatTimeOfDay } from '@shared/format'
import { type ReactNode, useCallback } from 'react'
import { call, useApp } from '../../../app/api'
import { usePolled } from '../../../app/use-polled'
import { Flag } from '../../../ui/Flag'
import { Empty, Panel } from '../../../ui/Panel'
import { ProblemNotice, ReadAgain } from './parts'
import { useAnswer } from './use-answer'

const REFRESH_MS = 400
const MAX_SHOWN = 100
const ERROR_RESET = 0

const readHeard = (): Promise<EmergencyRecord[]> => call('adapter.emergencies')

/** As they happen, through an adapter. The controller passes none on, so there the nodes are asked. */
export function EmergenciesPanel({ look }: { look: BusLook | null }): ReactNode {
  const hasAdapter = useApp((app) => app.canAdapter !== null)
  return (
    <Panel title="Emergencies">
      {hasAdapter ? (
        <Heard look={look} />
      ) : (
        look?.status && <Asked way={look.way} nodes={look.status.nodes} />
      )}
    </Panel>
  )
}

function Heard({ look }: { look: BusLook | null }): ReactNode {
  const records = usePolled(readHeard, REFRESH_MS) ?? []
  if (records.length === 0)
    return (
      <Empty text="None since the adapter connected. Earlier ones are under each node’s Errors, in the Node step." />
    )
  return (
    <div className="canopen-scroll">
      <EmergencyList records={records.slice(0, MAX_SHOWN)} nodes={look?.status?.nodes ?? []} />
      {records.length > MAX_SHOWN && <p className="muted fine">Earlier ones are in the monitor.</p>}
    </div>
  )
}

function Asked({ way, nodes }: { way: Way; nodes: NodeStatus[] }): ReactNode {
  const faulty = nodes.filter(({ hasError }) => hasError)
  if (faulty.length === 0)
    return (
      <Empty text="No node reports an error. When one does, its own list of errors is read here. Only a CAN adapter hears each emergency as it happens." />
    )
  return faulty.map((status) => <ErrorHistory key={status.id} way={way} status={status} />)
}

export function ErrorHistory({ way, status }: { way: Way; status: NodeStatus }): ReactNode {
  const { id: nodeId, hasError } = status
  const ask = useCallback(() => call('canopen.errorHistory', { way, nodeId }), [way, nodeId])
  const answer = useAnswer(ask, String(hasError))
  const { value: records, problem } = answer
  return (
    <section className="canopen-part" aria-label={`Errors of node ${nodeId}`}>
      <header className="row">
        <h3>Node {nodeId}</h3>
        <span className="spacer" />
        <ReadAgain answer={answer} what={`node ${nodeId}’s errors`} />
      </header>
      {problem && <ProblemNotice problem={problem} />}
      {answer.atMs === undefined && <p className="muted">Reading…</p>}
      {records?.length === 0 && (
        <p className="muted">
          {hasError ? 'It reports an error, and does not say which.' : 'It lists none.'}
        </p>
      )}
      {records && <EmergencyList records={records} nodes={[status]} />}
    </section>
  )
}

/** Only a node's newest can still stand, and only that one has colour. */
function EmergencyList({ records, nodes }: { records: EmergencyRecord[]; nodes: NodeStatus[] }): ReactNode {
  return (
    <ul className="canopen-emergencies" aria-label="Emergencies">
      {records.map((record, at) => {
        const { nodeId, atMs, code, name, errors, detail } = record
        const node = nodes.find(({ id }) => id === nodeId)
        const isNewest = records.find((each) => each.nodeId === nodeId) === record
        const stands = isNewest && code !== ERROR_RESET && node?.hasError
        const facts = [
          `Node ${nodeId}${node?.name ? ` ${node.name}` : ''}`,
          `code ${hexDigits(code, 4)}h`,
          errors.join(', '),
          /[1-9A-F]/.test(detail) && `maker’s bytes ${detail}`,
        ]
        return (
          <li key={records.length - at}>
            <div className="row">
              <strong>
                <Flag tone={stands ? 'alarm' : undefined}>{name}</Flag>
              </strong>
              <span className="spacer" />
              {atMs !== null && <span className="muted fine">{formatTimeOfDay(atMs)}</span>}
            </div>
            <p className="muted fine">{facts.filter(Boolean).join(' · ')}</p>
          </li>
        )
      })}
    </ul>
  )
}
