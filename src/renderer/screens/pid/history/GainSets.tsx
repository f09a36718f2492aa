import { formatDuration, formatFigure, formatPercent } from '@shared/format'
import { obstacleToWriting } from '@shared/pid/kept-tuning'
import { plainFormat } from '@shared/pid/law/gain-format'
import { isSameWords, TERMS } from '@shared/pid/law/tuning'
import { describeGains, shownGain } from '@shared/pid/settings/describe'
import { formatOf } from '@shared/pid/settings/scales'
import type { GainSet, KeptTuning, Measured, Side } from '@shared/project/tunings'
import type { ReactNode } from 'react'
import { useApp, useLiveValues } from '../../../app/api'
import { actArmed } from '../../../app/arming'
import { ConfirmButton } from '../../../ui/ConfirmButton'
import { Table, type TableColumn } from '../../../ui/Table'
import { gainTitle } from '../units'

export type Row = GainSet & { side: Side }

export const SIDE_NAMES = { before: 'Before', after: 'After' }

export function GainSets({ tuning, rows }: { tuning: KeptTuning; rows: Row[] }): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const values = useLiveValues()
  const isBusy = useApp((app) => app.job !== null)
  const format = (loop.law ?? 'twido') === tuning.law ? formatOf(loop) : plainFormat(tuning.law)
  const measuredColumn = (title: string, describe: (measured: Measured) => string): TableColumn<Row> => ({
    title,
    numeric: true,
    cell: ({ measured }) => (measured ? describe(measured) : '–'),
  })
  const putBack = ({ side, words, action, ms }: Row): ReactNode => {
    if (values && isSameWords(values, words)) return <span className="muted">In force</span>
    const obstacle = obstacleToWriting(tuning, side)
    const isNew = side === 'after' && !tuning.writtenAt
    const caution = ms === null ? ' They are unstable on this tuning’s model.' : ''
    return (
      <ConfirmButton
        small
        aria-label={isNew ? 'Write the proposed gains' : `Put back the gains from ${side}`}
        title={obstacle?.title}
        disabled={!values || isBusy || obstacle !== undefined}
        question={isNew ? 'Write these gains?' : 'Put these gains back?'}
        effect={`${loop.name} will run in automatic with ${describeGains(format, words)}, and ${action} action.${caution}`}
        answer="Write them"
        isDangerous={ms === null}
        onConfirm={() => actArmed('change the gains', 'tuning.putBack', { id: tuning.id, side })}
      >
        {isNew ? 'Write' : 'Put back'}
      </ConfirmButton>
    )
  }
  return (
    <div className="gain-sets">
      <Table
        label="Before and after"
        rows={rows}
        columns={[
          {
            title: 'Gains',
            cell: ({ side }) => (side === 'after' && !tuning.writtenAt ? 'Proposed' : SIDE_NAMES[side]),
          },
          ...TERMS.map((term) => ({
            title: gainTitle(format, term),
            numeric: true,
            cell: ({ words }: Row) => shownGain(format, term, words[term]),
          })),
          { title: 'Ms', numeric: true, cell: ({ ms }) => ms?.toFixed(2) ?? 'unstable' },
          measuredColumn('Overshoot', ({ overshoot }) => formatPercent(overshoot)),
          measuredColumn('Settled in', ({ settlingSeconds, times }) =>
            settlingSeconds === null
              ? `over ${formatDuration(Math.round(times.at(-1) ?? 0))}`
              : formatDuration(settlingSeconds),
          ),
          measuredColumn('IAE per step', ({ iaeSeconds }) => `${formatFigure(iaeSeconds)} s`),
          { title: ' ', numeric: true, cell: putBack },
        ]}
      />
    </div>
  )
}
