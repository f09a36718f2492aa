import type { LoopReading } from '@shared/api/pid'
import { findPidError } from '@shared/controllers/pid-states'
import { TWIDO } from '@shared/controllers/twido'
import { formatInUnits } from '@shared/format'
import { lawOf } from '@shared/pid/law/laws'
import { alarmOf, describeMode } from '@shared/pid/loop-values'
import { numberOf } from '@shared/pid/settings/new-loop'
import type { Loop } from '@shared/project/loop'
import { Plus, Trash2 } from 'lucide-react'
import { type ReactNode, useEffect, useRef } from 'react'
import { act, useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { Flag } from '../../../ui/Flag'
import { Panel } from '../../../ui/Panel'
import { Table } from '../../../ui/Table'

type Sample = LoopReading['sample'] | undefined

export function LoopList({ readings }: { readings: LoopReading[] }): ReactNode {
  const { loop: shown, loops: all, controllerLoops: loops } = useApp((app) => app.workspace)
  const isBusy = useApp((app) => app.job !== null)
  const sampleOf = ({ id }: Loop): Sample => readings.find((reading) => reading.id === id)?.sample
  const list = useRef<HTMLDivElement>(null)
  useEffect(() => {
    list.current?.querySelector('.selected')?.scrollIntoView({ block: 'nearest' })
  }, [shown.id])
  const tools = (
    <div className="row">
      <Button
        small
        Icon={Plus}
        disabled={isBusy || loops.length >= TWIDO.maxLoops}
        onClick={() => act('loop.add')}
      >
        Add a loop
      </Button>
      <Button
        small
        Icon={Trash2}
        aria-label={`Remove ${shown.name}`}
        title={`Remove ${shown.name} and its history`}
        disabled={isBusy || all.length === 1}
        onClick={() => act('loop.remove', shown.id)}
      />
    </div>
  )
  return (
    <div ref={list} className="loop-list">
      <Panel title={`Loops: ${loops.length} of ${TWIDO.maxLoops}`} aside={tools}>
        <Table
          label="Loops"
          rows={loops}
          rowKey={({ id }) => id}
          rowClass={({ id }) => (id === shown.id ? 'selected' : undefined)}
          onSelect={({ id }) => id !== shown.id && act('loop.select', id)}
          columns={[
            { title: 'PID', width: 30, cell: (loop) => numberOf(loop, loops) },
            {
              title: 'Name',
              cell: ({ name }) => (
                <button type="button" className="row-name" title={name}>
                  {name}
                </button>
              ),
            },
            { title: 'Now', numeric: true, width: 88, cell: (loop) => measurementOf(loop, sampleOf(loop)) },
            { title: 'State', width: 92, cell: (loop) => conditionOf(loop, sampleOf(loop)) },
          ]}
        />
      </Panel>
    </div>
  )
}

function measurementOf(loop: Loop, sample: Sample): string {
  return sample?.quality === 'good' ? formatInUnits(sample.values.pv, loop.measurement) : '–'
}

/** The worst thing that there is to say. */
function conditionOf(loop: Loop, sample: Sample): ReactNode {
  if (!sample) return '–'
  if (sample.quality !== 'good') return <Flag tone="warning">Not read</Flag>
  const { values } = sample
  if (findPidError(values.state ?? 0, lawOf(loop).profile)) return <Flag tone="alarm">Error</Flag>
  const alarm = alarmOf(loop, values)
  return alarm ? <Flag tone="alarm">Too {alarm}</Flag> : describeMode(values)
}
