import type { Way } from '@shared/api/canopen-live'
import type { LiveValue, NodeStatus } from '@shared/canopen/bring-up'
import { dataTypeOf } from '@shared/canopen/data-types'
import { isSamePdo } from '@shared/canopen/pdo'
import type { Network } from '@shared/canopen/plan/network'
import { watchedName } from '@shared/canopen/watched-object'
import type { WatchRow } from '@shared/watch/watch-table'
import { Eye } from 'lucide-react'
import { type ReactNode, useCallback } from 'react'
import { call, useApp } from '../../../app/api'
import { goTo } from '../../../app/shell-state'
import { Button } from '../../../ui/Button'
import { Notice } from '../../../ui/Notice'
import { Empty } from '../../../ui/Panel'
import { LongTable } from '../../../ui/Table'
import { MirrorOffer } from '../../controller/AgentOffers'
import { trendColumn } from '../../trends/ToTrends'
import { addRows, useShownTable } from '../../watch/watch-state'
import { editNetwork, goToStep } from '../plan/canopen-state'
import { downloadToSimulator, noteConfigured, useBringUp } from './live-state'
import { extendForBus } from './NoBus'
import { useAnswer } from './use-answer'
import { useDoubts } from './use-doubts'
import { VALUE_COLUMNS, type ValueRow } from './value-columns'

interface ValuesViewProps {
  network: Network
  way: Way
  nodes: NodeStatus[]
  values: LiveValue[]
  isConfigured: boolean
}

const AGENT_LACKS = ['needs-agent', 'not-mirrored', 'stale-agent', 'foreign-agent']
const MAX_COMMENT = 500

export function ValuesView({ network, way, nodes, values, isConfigured }: ValuesViewProps): ReactNode {
  const doubts = useDoubts(network, way, nodes)
  const watched = new Set(useShownTable()?.rows.map(({ address }) => address.toUpperCase()))
  const lacksAddresses = useLacksAddresses(network)

  if (values.length === 0) return <NoValues network={network} way={way} />
  const rows = values.map((value, at): ValueRow => {
    const node = network.nodes.find(({ id }) => id === value.nodeId)
    const before: LiveValue | undefined = values[at - 1]
    const doubt = doubts.about(value)
    return {
      ...value,
      ...(doubt && value.value !== null && { value: null, meaning: null, staleBecause: doubt }),
      nodeName: node?.name ?? '',
      entry: node?.dictionary.find(value.index, value.subIndex),
      symbol: network.values.find(({ address }) => address === value.address)?.symbol,
      isFirst: before?.nodeId !== value.nodeId || !isSamePdo(before, value),
      isUnconfirmed: doubts.isPending(value.nodeId),
    }
  })
  const isWatched = (row: ValueRow): boolean => watched.has(addressOf(row, way))
  // An object may be in several PDOs, and an adapter's row stands for them all.
  const unwatched = [
    ...new Map(rows.filter((row) => !isWatched(row)).map((row) => [addressOf(row, way), row])).values(),
  ]
  const watch = (wanted: ValueRow[]): Promise<boolean> => addRows(wanted.map((row) => watchRowOf(row, way)))
  const watchCell = (row: ValueRow): ReactNode =>
    isWatched(row) ? (
      <span className="muted fine">In Watch</span>
    ) : (
      <Button small aria-label={`Watch ${row.name}`} onClick={() => watch([row])}>
        Watch
      </Button>
    )
  return (
    <>
      {way === 'agent' && !isConfigured && <NotConfigured />}
      {way === 'agent' && isConfigured && lacksAddresses && (
        <MirrorOffer onExtend={extendForBus}>
          The controller’s agent does not mirror every linked address, so Watch cannot show them all.
        </MirrorOffer>
      )}
      <div className="canopen-values">
        <LongTable
          label="PDO values"
          rows={rows}
          rowClass={({ isFirst }, at) => (at > 0 && isFirst ? 'first' : undefined)}
          columns={[
            ...VALUE_COLUMNS,
            trendColumn((row: ValueRow) => ({
              ...watchRowOf(row, way),
              symbol: row.symbol || row.name.slice(0, 100),
            })),
            { title: '', width: 76, cell: watchCell },
          ]}
        />
      </div>
      <div className="row canopen-foot">
        <span className="muted fine">
          {way === 'agent'
            ? 'Read from the controller. The names are right while it is configured as planned.'
            : 'Read from the frames, whether the master is linked to them or not.'}
        </span>
        <span className="spacer" />
        <Button
          small
          Icon={Eye}
          onClick={async () => (unwatched.length === 0 || (await watch(unwatched))) && goTo('watch')}
        >
          {unwatched.length === 0 ? 'Open Watch' : 'Watch them all'}
        </Button>
      </div>
    </>
  )
}

function NotConfigured(): ReactNode {
  const isSimulated = useApp((app) => app.connection?.isSimulated)
  const confirm = async (): Promise<void> => {
    if (await editNetwork({ kind: 'confirm-configured' })) noteConfigured()
  }
  return (
    <Notice
      tone="warning"
      actions={
        <Button small onClick={isSimulated ? downloadToSimulator : confirm}>
          {isSimulated ? 'Give it this plan' : 'It has this plan'}
        </Button>
      }
    >
      The plan has changed, and the controller’s configuration cannot be read. Until it has the entry sheet’s
      links, the changed addresses may hold other values.
    </Notice>
  )
}

function NoValues({ network, way }: { network: Network; way: Way }): ReactNode {
  if (network.nodes.length === 0)
    return (
      <Empty text="Values get their names from the plan, which has no nodes yet. The monitor needs none.">
        <Button onClick={() => goToStep('network')}>Plan the network</Button>
      </Empty>
    )
  if (way === 'agent' && network.values.length === 0)
    return (
      <Empty text="The controller sees only the PDOs that are linked to its master, and none is.">
        <Button onClick={() => goToStep('linking')}>Link PDOs</Button>
      </Empty>
    )
  return <Empty text="No values yet. Only the planned PDOs that are in use have any." />
}

/** Asks the controller itself, as its agent may be older than the project's. */
function useLacksAddresses({ values }: Network): boolean {
  const agent = useApp(({ connection }) =>
    connection ? JSON.stringify(connection.condition.agent?.standing) : null,
  )
  const changes = useBringUp((state) => state.changes)
  const ask = useCallback(
    () =>
      call(
        'memory.read',
        values.map(({ address }) => address),
      ),
    [values],
  )
  const { value: readings = [] } = useAnswer(agent === null ? undefined : ask, `${agent} ${changes}`)
  return readings.some((reading) => 'problem' in reading && AGENT_LACKS.includes(reading.problem.code))
}

/** A value goes to Watch by the way that it is read here. */
function addressOf(row: ValueRow, way: Way): string {
  return (way === 'agent' && row.address) || watchedName(row)
}

function watchRowOf(row: ValueRow, way: Way): WatchRow {
  const { nodeId, name, entry, symbol } = row
  const isUnsigned = way === 'agent' && entry !== undefined && dataTypeOf(entry.dataType).kind === 'unsigned'
  return {
    address: addressOf(row, way),
    symbol: symbol || undefined,
    comment: `${name}, node ${nodeId}`.slice(0, MAX_COMMENT),
    format: isUnsigned ? 'unsigned' : undefined,
  }
}
