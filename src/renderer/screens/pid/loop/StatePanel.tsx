import type { StateChange } from '@shared/api/pid'
import { describePidState, findPidError, formatPidState, pidErrorsOf } from '@shared/controllers/pid-states'
import { formatTimeOfDay } from '@shared/format'
import { lawOf } from '@shared/pid/law/laws'
import type { ReactNode } from 'react'
import { useApp, useLiveValues } from '../../../app/api'
import { Flag } from '../../../ui/Flag'
import { Empty, Panel } from '../../../ui/Panel'
import { Table } from '../../../ui/Table'

/** The state word in words, and the states that it has been seen in, newest first. */
export function StatePanel({ states }: { states: StateChange[] }): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const state = useLiveValues()?.state ?? null
  const { profile } = lawOf(loop)
  if (state === null) {
    const text = loop.addresses.state
      ? 'The state word cannot be read now.'
      : 'Give the PID a state word, in the program and in Settings, to see its phases and errors.'
    return (
      <Panel title="State">
        <Empty text={text} />
      </Panel>
    )
  }
  const inWords = (word: number): ReactNode => (
    <Flag tone={findPidError(word, profile) && 'alarm'} title={formatPidState(word)}>
      {describePidState(word, profile)}
    </Flag>
  )
  const error = findPidError(state, profile)
  return (
    <Panel title="State" aside={<span className="muted mono">{formatPidState(state)}</span>}>
      <strong>{inWords(state)}</strong>
      {error && <p>{error.remedy}</p>}
      <div className="wrapping fine">
        <Table
          label="State history"
          rows={states}
          columns={[
            { title: 'Since', width: 62, cell: ({ atMs }) => formatTimeOfDay(atMs) },
            { title: 'State', cell: (change) => inWords(change.state) },
          ]}
        />
      </div>
    </Panel>
  )
}

export function ErrorCodes(): ReactNode {
  const { profile, title } = lawOf(useApp((app) => app.workspace.loop))
  return (
    <Panel title={`Error codes of a ${title}’s state word`} grow>
      <div className="wrapping">
        <Table
          label="Error codes"
          rows={pidErrorsOf(profile)}
          columns={[
            {
              title: 'Code',
              width: 70,
              cell: ({ code }) => <span className="mono">{formatPidState(code)}</span>,
            },
            { title: 'Meaning', width: 280, cell: ({ code }) => describePidState(code, profile) },
            { title: 'Remedy', cell: ({ remedy }) => remedy },
          ]}
        />
      </div>
    </Panel>
  )
}
