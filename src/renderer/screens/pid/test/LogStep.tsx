import type { AppState } from '@shared/api/state'
import { checkLogBytes } from '@shared/log/table'
import { withoutFlags } from '@shared/problem'
import type { ReactNode } from 'react'
import { useApp } from '../../../app/api'
import { FilePicker } from '../../../app/FilePicker'
import { Notice, Warnings } from '../../../ui/Notice'
import { Empty, Panel } from '../../../ui/Panel'
import { Table } from '../../../ui/Table'
import { FitChoicesForm } from '../model/FitChoicesForm'
import { ResponseCharts } from '../ResponseCharts'
import { LogChoicesForm } from './LogChoicesForm'
import { SourceChoice } from './SourceChoice'

type OpenLog = NonNullable<AppState['log']>

export function LogStep(): ReactNode {
  const log = useApp((app) => app.log)
  const problem = log?.reading.problem
  return (
    <>
      <Panel title="Get a response to fit">
        <SourceChoice />
        <FilePicker
          label="Log file"
          tone={log ? 'plain' : 'primary'}
          checkSize={({ size }) => checkLogBytes(size)}
          method="log.open"
        >
          Choose {log ? 'another' : 'a'} log…
        </FilePicker>
        {problem && (
          <Notice tone="alarm" title={problem.title}>
            {withoutFlags(problem.remedy)}
          </Notice>
        )}
        <Warnings warnings={log?.reading.analysis?.warnings ?? []} />
        {log && <LogChoicesForm {...log} />}
      </Panel>
      {log ? (
        <LogPreview {...log} />
      ) : (
        <Panel title="Preview">
          <Empty text="Open a CSV or text log in which the output changes: a step test, or an ordinary recording with a setpoint change in it. Ferrule works out the separator, the decimal mark, the time unit and the columns, and you can correct them." />
        </Panel>
      )}
    </>
  )
}

function LogPreview({ name, reading }: OpenLog): ReactNode {
  const { roles, preview } = reading
  const fitting = useApp((app) => app.model === null) && reading.analysis !== undefined
  const roleOf = (number: number): string | undefined =>
    Object.entries({ Time: roles?.time, Output: roles?.output, Measurement: roles?.pv }).find(
      ([, column]) => column?.number === number,
    )?.[0]
  const columns = reading.columns.map(({ number, label }) => {
    const role = roleOf(number)
    return {
      title: `${number}. ${label}${role ? ` (${role})` : ''}`,
      cell: (cells: string[]) => <span className={role ? undefined : 'muted'}>{cells[number - 1]}</span>,
    }
  })
  return (
    <Panel
      title={name}
      aside={<span className="muted">{fitting ? 'Fitting…' : `${reading.rowCount} rows`}</span>}
    >
      <div className="log-preview">
        <Table label="First rows" columns={columns} rows={reading.firstRows} />
      </div>
      {preview && <ResponseCharts {...preview} trimmable />}
      {preview && <FitChoicesForm />}
    </Panel>
  )
}
