import type { BusLook } from '@shared/api/canopen-live'
import type { MappingCheck, NodeStatus } from '@shared/canopen/bring-up'
import { createDictionary } from '@shared/canopen/dictionary'
import {
  describeCobId,
  isInUse,
  isSamePdo,
  PDO_FIELDS,
  type Pdo,
  type PdoPlace,
  pdoName,
} from '@shared/canopen/pdo'
import type { PlannedNode } from '@shared/canopen/plan/network'
import { type ReactNode, useCallback, useEffect } from 'react'
import { call } from '../../../app/api'
import { Flag } from '../../../ui/Flag'
import { Empty } from '../../../ui/Panel'
import { PdoBits } from '../plan/PdoBits'
import { DownloadButton } from './DownloadButton'
import { DownloadOutcome } from './DownloadOutcome'
import { readMapping, useBringUp } from './live-state'
import { ProblemNotice, ReadAgain, TaskProgress } from './parts'
import { useAnswer } from './use-answer'

interface MappingViewProps {
  look: BusLook
  status: NodeStatus
  /** Undefined for a node that is not in the plan. */
  node: PlannedNode | undefined
  /** Why the node cannot be read now. */
  obstacle: string | undefined
}

/** The node's real PDOs beside the plan's, and the download that makes them the same. */
export function MappingView({ look, status, node, obstacle }: MappingViewProps): ReactNode {
  const { way } = look
  const { id } = status
  const download = useBringUp((state) => state.downloads[id])
  const changes = useBringUp((state) => state.changes)
  const isDownloading = download?.phase === 'running'
  const settings = node?.settings
  const ask = useCallback(() => readMapping(way, id, settings), [way, id, settings])
  // A master writes its own mapping before it starts a node.
  const answer = useAnswer(isDownloading || obstacle ? undefined : ask, `${changes} ${status.state}`)
  const { value: check, problem } = answer
  useEffect(() => () => void call('canopen.stop', 'mapping'), [])

  if (isDownloading)
    return (
      <div className="empty">
        <TaskProgress task="download" label={`Downloading to node ${id}`} stop="Stop and roll back" />
      </div>
    )
  return (
    <>
      <div className="canopen-scroll canopen-compared">
        {download && <DownloadOutcome look={look} status={status} download={download} />}
        {obstacle && <Empty text={obstacle} />}
        {problem && <ProblemNotice problem={problem} />}
        {!obstacle && answer.atMs === undefined && (
          <TaskProgress task="mapping" label={`Reading the PDOs of node ${id}`} stop="Stop" />
        )}
        {check && <Comparison check={check} node={node} />}
      </div>
      <div className="row canopen-foot">
        {check && <Verdict check={check} isPlanned={node !== undefined} />}
        <ReadAgain answer={answer} what="the mapping" />
        <span className="spacer" />
        {node && <DownloadButton look={look} node={node} check={check} />}
      </div>
    </>
  )
}

function Verdict({ check, isPlanned }: { check: MappingCheck; isPlanned: boolean }): ReactNode {
  const count = new Set(check.differences.map(pdoName)).size
  if (!isPlanned) return <span className="muted">Not in the plan</span>
  return (
    <strong role="status">
      <Flag tone={count > 0 ? 'warning' : undefined}>
        {count === 0 ? 'As planned' : `${count} ${count === 1 ? 'PDO differs' : 'PDOs differ'} from the plan`}
      </Flag>
    </strong>
  )
}

/** Those that differ come first. */
function Comparison({ check, node }: { check: MappingCheck; node: PlannedNode | undefined }): ReactNode {
  const candidates: PdoPlace[] = [...check.differences, ...check.pdos.filter(isInUse)]
  const places = [...new Map(candidates.map((place) => [pdoName(place), place])).values()]
  if (places.length === 0) return <Empty text="The node has no PDO in use." />
  return places.map((place) => <ComparedPdo key={pdoName(place)} place={place} check={check} node={node} />)
}

function ComparedPdo({
  place,
  check,
  node,
}: {
  place: PdoPlace
  check: MappingCheck
  node: PlannedNode | undefined
}): ReactNode {
  const isThis = (other: PdoPlace): boolean => isSamePdo(other, place)
  const [found, planned] = [check.pdos.find(isThis), node?.pdos.find(isThis)]
  const differences = check.differences.filter(isThis)
  const isRemapped = !found || differences.some(({ field }) => field === 'mapping')
  const dictionary = node?.dictionary ?? createDictionary(check.nodeId, [])
  return (
    <section aria-label={pdoName(place)}>
      <header className="row">
        <h3>{pdoName(place)}</h3>
        <span className="muted fine">
          {found ? describeSettings(found) : 'The node has no such PDO'}
          {check.fixed.some(isThis) && ' · fixed mapping'}
        </span>
        <span className="spacer" />
        {node && (
          <Flag tone={differences.length > 0 ? 'warning' : undefined}>
            {differences.length > 0 ? 'Differs' : 'As planned'}
          </Flag>
        )}
      </header>
      <div className="canopen-strips">
        {found && (
          <>
            <span>Node</span>
            <PdoBits
              pdo={found}
              dictionary={dictionary}
              captionOf={node ? undefined : (at) => `${found.mapping[at].bits} bits`}
            />
          </>
        )}
        {planned && isRemapped && (
          <>
            <span>Plan</span>
            <PdoBits pdo={planned} dictionary={dictionary} />
          </>
        )}
        {differences
          .filter(({ field }) => field !== 'mapping')
          .map(({ field, found: has, planned: wanted }) => (
            <p key={field}>
              Its {PDO_FIELDS[field]} is <strong>{has}</strong>, and the plan says <strong>{wanted}</strong>.
            </p>
          ))}
      </div>
    </section>
  )
}

function describeSettings({ cobId, transmissionType, inhibit100us, eventTimerMs }: Pdo): string {
  const parts = [
    `COB-ID ${describeCobId(cobId)}`,
    `type ${transmissionType}`,
    inhibit100us && `inhibit ${inhibit100us / 10} ms`,
    eventTimerMs && `event timer ${eventTimerMs} ms`,
  ]
  return parts.filter(Boolean).join(' · ')
}
