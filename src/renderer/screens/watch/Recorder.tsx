import { CircleDot, Square } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { act, useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { SelectField } from '../../ui/Field'

const PERIODS = [
  ['0', 'Flat out'],
  ['100', 'Every 100 ms'],
  ['1000', 'Every second'],
  ['10000', 'Every 10 s'],
] as const

/** `addresses` gives every row's address, in view or not. */
export function Recorder({ addresses }: { addresses?: () => string[] }): ReactNode {
  const isRunning = useApp((app) => app.recording?.running)
  const [everyMs, setEveryMs] = useState('1000')
  if (isRunning) {
    return (
      <Button small tone="primary" Icon={Square} onClick={() => act('record.stop')}>
        Stop recording
      </Button>
    )
  }
  return (
    <>
      <SelectField
        bare
        label="Recording period"
        value={everyMs}
        options={[...PERIODS]}
        onChange={setEveryMs}
      />
      <Button
        small
        Icon={CircleDot}
        disabled={!addresses}
        onClick={() => addresses && act('record.start', { addresses: addresses(), everyMs: Number(everyMs) })}
      >
        Record to CSV
      </Button>
    </>
  )
}

/** `leftOut` counts the rows that come from a CAN adapter. */
export function RecordingNote({ leftOut }: { leftOut: number }): ReactNode {
  const recording = useApp((app) => app.recording)
  if (!recording) return null
  const { running, rows, incompleteRows, path } = recording
  return (
    <p className="muted fine recording-note" role="status">
      {running ? 'Recording' : 'Recorded'} {rows} rows
      {incompleteRows > 0 && `, ${incompleteRows} with empty cells,`} to {path}
      {leftOut > 0 && '. Values from the CAN adapter are not in it: record them in Trends.'}
    </p>
  )
}
