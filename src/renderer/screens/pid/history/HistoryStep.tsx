import { METHOD_NAMES } from '@shared/pid/experiment/methods'
import type { KeptTuning } from '@shared/project/tunings'
import { type ReactNode, useEffect, useState } from 'react'
import { call, useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { Empty, Panel } from '../../../ui/Panel'
import { Table } from '../../../ui/Table'
import { WithSmallTrend } from '../LiveTrend'
import { formatMoment } from '../units'
import { goToStep } from '../wizard-state'
import { TuningDetails } from './TuningDetails'

export function HistoryStep(): ReactNode {
  const { loop, tunings: all, path } = useApp((app) => app.workspace)
  const [pickedId, setPickedId] = useState<string>()
  const tunings = all.filter((each) => each.loop === loop.id).reverse()
  const id = (tunings.find((each) => each.id === pickedId) ?? tunings.at(0))?.id
  const tuning = useKeptTuning(id)
  return (
    <>
      <WithSmallTrend>
        <Panel title="Tunings of this loop">
          {id ? (
            <>
              <Table
                label="Tunings"
                rows={tunings}
                rowKey={(each) => each.id}
                rowClass={(each) => (each.id === id ? 'selected' : undefined)}
                onSelect={(each) => setPickedId(each.id)}
                columns={[
                  {
                    title: 'When and how',
                    cell: ({ at, method }) => (
                      <button type="button" className="row-name">
                        {formatMoment(at)}
                        <br />
                        <span className="muted">{METHOD_NAMES[method]}</span>
                      </button>
                    ),
                  },
                  {
                    title: 'Gains',
                    cell: ({ by, writtenAt }) => (
                      <>
                        {by}
                        <br />
                        <span className="muted">{writtenAt ? 'Written' : 'Not written'}</span>
                      </>
                    ),
                  },
                ]}
              />
              {!path && <p className="muted">Save the project to keep these.</p>}
            </>
          ) : (
            <Empty text="Each test is kept here with its data, its model, and the gains before and after.">
              <Button onClick={() => goToStep('test')}>Run a test</Button>
            </Empty>
          )}
        </Panel>
      </WithSmallTrend>
      {tuning ? (
        <TuningDetails tuning={tuning} />
      ) : (
        <Panel title="Before and after">
          <Empty text="Any earlier gains can be put back from here." />
        </Panel>
      )}
    </>
  )
}

/** The list has only summaries, so the data is fetched, and again whenever the project changes. */
function useKeptTuning(id: string | undefined): KeptTuning | undefined {
  const workspace = useApp((app) => app.workspace)
  const [tuning, setTuning] = useState<KeptTuning>()
  useEffect(() => {
    if (id) void call('tuning.get', id).then(setTuning, () => {})
  }, [id, workspace])
  return tuning?.id === id ? tuning : undefined
}
