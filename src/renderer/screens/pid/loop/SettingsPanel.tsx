import { describeSetting } from '@shared/pid/settings/describe'
import { type LoopRole, ROLES, roleName, rolesOf, type Tab } from '@shared/pid/settings/roles'
import { constantOf, settingText, withSettingText } from '@shared/pid/settings/setting-text'
import { loopRow } from '@shared/trend/loop-pens'
import type { ReactNode } from 'react'
import { useApp, useLiveValues, useLoopConversion } from '../../../app/api'
import { TextField } from '../../../ui/Field'
import { Panel } from '../../../ui/Panel'
import { Table } from '../../../ui/Table'
import { TrendIcon } from '../../trends/ToTrends'
import { LawChoice } from './LawChoice'
import { useLoopEditor } from './loop-edits'

type Row = LoopRole | 'samplingPeriod'

/** The vendor's five tabs, all in view. */
const COLUMNS: Tab[][] = [
  ['General', 'Input', 'PID'],
  ['AT', 'Output'],
]

export function SettingsPanel(): ReactNode {
  const law = useApp((app) => app.workspace.loop.law)
  return (
    <Panel title="Where the loop lives" aside={<LawChoice />} grow>
      <div key={law} className="settings-tabs">
        {COLUMNS.map((tabs, column) => (
          <div key={tabs[0]}>
            {tabs.map((tab) => (
              <TabTable key={tab} tab={tab} />
            ))}
            {column === 1 && (
              <p className="muted fine">
                Copy each from the PID’s configuration in the program: an address, or a constant as it is
                written there. This changes nothing in the controller.
              </p>
            )}
          </div>
        ))}
      </div>
    </Panel>
  )
}

function TabTable({ tab }: { tab: Tab }): ReactNode {
  const { loop, editing } = useLoopEditor()
  const rows: Row[] = rolesOf(loop).filter((role) => ROLES[role].tab === tab)
  if (tab === 'PID') rows.push('samplingPeriod')
  if (rows.length === 0) return null
  const nameOf = (row: Row): string => (row === 'samplingPeriod' ? 'Sampling period' : roleName(loop, row))

  const field = (row: Row): ReactNode =>
    row === 'samplingPeriod' ? (
      <TextField
        bare
        label={nameOf(row)}
        value={typeof loop.samplingPeriod === 'number' ? `${loop.samplingPeriod} s` : loop.samplingPeriod}
        {...editing((text: string) => ({ samplingPeriod: secondsOrAddress(text) }))}
      />
    ) : (
      <TextField
        bare
        label={nameOf(row)}
        value={settingText(loop, row)}
        placeholder={ROLES[row].empty}
        {...editing((text: string) => withSettingText(loop, row, text))}
      />
    )
  return (
    <Table
      label={`${tab} settings`}
      rows={rows}
      rowKey={(row) => row}
      columns={[
        { title: tab, cell: nameOf },
        { title: 'Address or constant', width: 124, cell: field },
        { title: 'Now', numeric: true, width: 76, cell: (row) => <Meaning row={row} /> },
        { title: '', width: 24, cell: (row) => row !== 'samplingPeriod' && <SendRole role={row} /> },
      ]}
    />
  )
}

/** What the controller holds there now; offline, what a constant means. */
function Meaning({ row }: { row: Row }): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const values = useLiveValues()
  const conversion = useLoopConversion()
  const nothing = <span className="muted">–</span>
  if (row === 'samplingPeriod') return values ? `${values.tsSeconds} s` : nothing
  const raw = values?.raw[row] ?? constantOf(loop, row)
  return raw === undefined ? nothing : describeSetting(loop, conversion, row, raw)
}

function SendRole({ role }: { role: LoopRole }): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const row = loopRow(loop, useLoopConversion(), role)
  return row && <TrendIcon row={row} />
}

function secondsOrAddress(text: string): number | string {
  const seconds = Number(text.replace(',', '.').replace(/\s*s$/i, ''))
  return Number.isNaN(seconds) ? text : seconds
}
