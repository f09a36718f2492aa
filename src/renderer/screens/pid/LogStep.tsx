import type { AppState } from '@shared/api/state'
import { checkLogBytes } from '@shared/log/table'
import { toProblem, withoutFlags } from '@shared/problem'
import { FolderOpen } from 'lucide-react'
import { type ChangeEvent, type ReactNode, useRef, useState } from 'react'
import { act, useApp } from '../../app/api'
import { useShell } from '../../app/shell-state'
import { Button } from '../../ui/Button'
import { Notice, Warnings } from '../../ui/Notice'
import { Empty, Panel } from '../../ui/Panel'
import { Table } from '../../ui/Table'
import { LogChoicesForm } from './LogChoicesForm'
import { ResponseCharts } from './ResponseCharts'
import { SourceChoice } from './SourceChoice'

type OpenLog = NonNullable<AppState['log']>

export function LogStep(): ReactNode {
  const log = useApp((app) => app.log)
  const problem = log?.reading.problem
  return (
    <>
      <Panel title="Get a response to fit">
        <SourceChoice />
        <LogPicker name={log?.name} />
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
          <Empty text="Open a CSV or text log in which the output changes. Ferrule works out the separator, the decimal mark, the time unit and the columns, and you can correct them." />
        </Panel>
      )}
    </>
  )
}

function LogPicker({ name }: { name?: string }): ReactNode {
  const input = useRef<HTMLInputElement>(null)
  const [reading, setReading] = useState(false)
  const open = async ({ target }: ChangeEvent<HTMLInputElement>): Promise<void> => {
    const file = target.files?.[0]
    if (!file) return
    setReading(true)
    try {
      checkLogBytes(file.size)
      await act('log.open', { name: file.name, base64: await base64Of(file) })
    } catch (error) {
      useShell.setState({ problem: toProblem(error) })
    }
    // Or choosing the same file again, after editing it, would do nothing.
    target.value = ''
    setReading(false)
  }
  return (
    <>
      <input ref={input} hidden type="file" aria-label="Log file" onChange={open} />
      <Button
        tone={name ? 'plain' : 'primary'}
        Icon={FolderOpen}
        disabled={reading}
        onClick={() => input.current?.click()}
      >
        {reading ? 'Reading…' : `Choose ${name ? 'another' : 'a'} log…`}
      </Button>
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
      {preview && <ResponseCharts {...preview} />}
    </Panel>
  )
}

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(String(reader.result).replace(/^[^,]*,?/, ''))
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(file)
  })
}
