import { LOOP_ROLES, type LoopRole, ROLE_NAMES } from '@shared/project/loop'
import type { ReactNode } from 'react'
import { useApp, useLiveValues } from '../../app/api'
import { TextField } from '../../ui/Field'
import { Panel } from '../../ui/Panel'
import { Table } from '../../ui/Table'
import { useLoopEditor } from './loop-edits'
import { describeRoleValue } from './role-values'

type Row = LoopRole | 'samplingPeriod'

const ROWS: Row[] = [...LOOP_ROLES, 'samplingPeriod']
const NAMES: Record<Row, string> = { ...ROLE_NAMES, samplingPeriod: 'Sampling period' }
const MAY_BE_CONSTANT: Row[] = ['mode', 'enable', 'action']

export function AddressPanel(): ReactNode {
  const { loop, editing } = useLoopEditor()

  const addressField = (row: Row): ReactNode => {
    if (row === 'samplingPeriod') {
      const shown = typeof loop.samplingPeriod === 'number' ? `${loop.samplingPeriod} s` : loop.samplingPeriod
      return (
        <TextField
          bare
          label={NAMES[row]}
          value={shown}
          {...editing((text: string) => ({ samplingPeriod: secondsOrAddress(text) }))}
        />
      )
    }
    return (
      <TextField
        bare
        label={NAMES[row]}
        value={loop.addresses[row] ?? ''}
        placeholder={MAY_BE_CONSTANT.includes(row) ? 'constant' : undefined}
        {...editing((text: string) => ({ addresses: { ...loop.addresses, [row]: text.trim() || null } }))}
      />
    )
  }
  return (
    <Panel title="Where the loop lives">
      <TextField label="Name" value={loop.name} {...editing((name) => ({ name }))} />
      <div className="address-table">
        <Table
          label="Addresses"
          rows={ROWS}
          rowKey={(row) => row}
          columns={[
            { title: 'Setting', cell: (row) => NAMES[row] },
            { title: 'Address', width: 128, cell: addressField },
            { title: 'Now', numeric: true, width: 96, cell: (row) => <LiveValue row={row} /> },
          ]}
        />
      </div>
      <p className="muted">Use the addresses and the period from the PID’s configuration in the program.</p>
    </Panel>
  )
}

function LiveValue({ row }: { row: Row }): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const values = useLiveValues()
  if (values && row === 'samplingPeriod') return `${values.tsSeconds} s`
  const value = values && row !== 'samplingPeriod' ? values[row] : null
  return value === null || row === 'samplingPeriod' ? (
    <span className="muted">–</span>
  ) : (
    describeRoleValue(loop, row, value)
  )
}

function secondsOrAddress(text: string): number | string {
  const seconds = Number(text.replace(',', '.').replace(/\s*s$/i, ''))
  return Number.isNaN(seconds) ? text : seconds
}
