import type { BusLook } from '@shared/api/canopen-live'
import type { DownloadOptions, DownloadResult, NodeStatus, WriteOutcome } from '@shared/canopen/bring-up'
import { formatObject } from '@shared/canopen/dictionary'
import { ALL_NODES } from '@shared/canopen/protocol/nmt'
import { withoutFlags } from '@shared/problem'
import type { ReactNode } from 'react'
import { useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { ConfirmButton } from '../../../ui/ConfirmButton'
import { Flag } from '../../../ui/Flag'
import { Notice, type NoticeTone } from '../../../ui/Notice'
import { Table } from '../../../ui/Table'
import { goToStep } from '../plan/canopen-state'
import { setDownload, download as startDownload } from './download'
import { type DownloadState, downloadToSimulator, hasMaster } from './live-state'
import { NmtButton } from './NmtButtons'
import { ProblemNotice } from './parts'

interface OutcomeProps {
  look: BusLook
  status: NodeStatus
}

const OUTCOMES: Record<DownloadResult['outcome'], { title: string; tone: NoticeTone }> = {
  unchanged: { title: 'Nothing was changed.', tone: 'info' },
  verified: { title: 'Downloaded and verified.', tone: 'done' },
  'rolled-back': { title: 'Not downloaded: it was rolled back.', tone: 'warning' },
  unknown: { title: 'The download failed, and the node’s mapping is half written.', tone: 'alarm' },
}
const WRITES: Record<WriteOutcome, string> = {
  confirmed: 'Read back',
  'not-held': 'Did not hold',
  refused: 'Refused',
  unknown: 'Outcome unknown',
}
/** By the code of a refusal that the user may overrule. */
const WAYS_ON: Record<string, { label: string; effect: string; options: DownloadOptions } | undefined> = {
  'no-node-nmt': {
    label: 'Hold the whole bus',
    effect: 'Every node is made pre-operational for the download, so all their outputs drop or freeze.',
    options: { wholeBus: true },
  },
  'other-device': {
    label: 'Download anyway',
    effect: 'On another kind of device, the same objects can mean something else.',
    options: { anyDevice: true },
  },
}

export function DownloadOutcome({
  look,
  status,
  download,
}: OutcomeProps & { download: DownloadState }): ReactNode {
  if (download.phase === 'running') return null
  if (download.phase === 'ended') return <Ended look={look} status={status} {...download} />
  const wayOn = WAYS_ON[download.problem.code]
  return (
    <ProblemNotice
      problem={download.problem}
      actions={
        <>
          {wayOn && (
            <ConfirmButton
              small
              question={`${wayOn.label}?`}
              effect={wayOn.effect}
              answer="Download it"
              isDangerous
              onConfirm={() => startDownload(look.way, status.id, { ...download.options, ...wayOn.options })}
            >
              {wayOn.label}…
            </ConfirmButton>
          )}
          <Dismiss nodeId={status.id} />
        </>
      }
    />
  )
}

function Ended({
  look,
  status,
  result,
  options,
}: OutcomeProps & { result: DownloadResult; options: DownloadOptions }): ReactNode {
  const { outcome, problem, notes, steps, isStored } = result
  const isSimulated = useApp((app) => app.connection?.isSimulated)
  const { title, tone } = OUTCOMES[outcome]
  const isWaiting = result.isLeftPreOperational && outcome !== 'unknown' && status.state !== 'operational'
  const cause = [problem?.title, problem?.remedy]
  const sentences = outcome === 'unknown' ? [...notes, problem?.title] : [...cause, ...notes]
  const needsConfiguring = outcome === 'verified' && hasMaster(look)
  return (
    <Notice
      tone={problem && outcome === 'verified' ? 'warning' : tone}
      title={isStored ? `${title} It is stored.` : title}
    >
      <p>{withoutFlags(sentences.filter(Boolean).join(' '))}</p>
      {steps.length > 0 && (
        <details>
          <summary>{steps.length} writes</summary>
          <Table
            label="Writes"
            rows={steps}
            columns={[
              {
                title: 'Object',
                width: 70,
                cell: (step) => <span className="mono">{formatObject(step)}</span>,
              },
              { title: 'Write', cell: ({ why }) => why },
              {
                title: 'Outcome',
                cell: (step) => (
                  <Flag tone={step.outcome === 'confirmed' ? undefined : 'alarm'}>
                    {WRITES[step.outcome]}
                  </Flag>
                ),
              },
            ]}
          />
        </details>
      )}
      <div className="row canopen-next">
        {needsConfiguring &&
          (isSimulated ? (
            <Button small onClick={downloadToSimulator}>
              Give the simulated controller this plan
            </Button>
          ) : (
            <Button small onClick={() => goToStep('export')}>
              Entry sheet for the controller
            </Button>
          ))}
        {isWaiting && (
          <NmtButton look={look} nodeId={options.wholeBus ? ALL_NODES : status.id} command="start" />
        )}
        <Dismiss nodeId={status.id} />
      </div>
    </Notice>
  )
}

function Dismiss({ nodeId }: { nodeId: number }): ReactNode {
  return (
    <Button small onClick={() => setDownload(nodeId, undefined)}>
      Dismiss
    </Button>
  )
}
