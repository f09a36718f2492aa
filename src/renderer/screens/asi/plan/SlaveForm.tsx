import { parseSlaveAddress } from '@shared/asi/address'
import { USUAL_MILLIAMPS } from '@shared/asi/budget'
import { channelsOf, type PlannedBus } from '@shared/asi/buses'
import type { BusEdit } from '@shared/asi/edits'
import { isExtended, parameterBits, parseProfile } from '@shared/asi/profile'
import { MAX_NAME_LENGTH, refusalOf } from '@shared/asi/rules'
import { type Slave, slaveSchema } from '@shared/asi/settings'
import { symbolFinder } from '@shared/project/symbols'
import { BookmarkPlus, Copy, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { act, useApp } from '../../../app/api'
import { announce } from '../../../app/shell-state'
import { Button } from '../../../ui/Button'
import { NumberField, TextField } from '../../../ui/Field'
import { Panel } from '../../../ui/Panel'
import { Table } from '../../../ui/Table'
import { SymbolField } from '../../hardware/SymbolField'
import { editBus, move } from '../asi-state'
import { ParameterBits } from '../ParameterBits'
import { KindField, PROFILE_HELP } from '../ProfileChoice'
import { focusGrid, paste } from './PlanGrid'

type Changes = Extract<BusEdit, { kind: 'change' }>['changes']

export function SlaveForm({ bus, slave }: { bus: PlannedBus; slave: Slave }): ReactNode {
  const symbolOf = symbolFinder(useApp((app) => app.workspace.controller.symbols))
  const { address, name, profile } = slave
  const others = bus.slaves.filter((each) => each !== slave)
  const [io, id, id1, id2] = profile.split('.')
  const change = (changes: Changes): Promise<boolean> => editBus(bus, { kind: 'change', address, changes })
  const checkAddress = (text: string): string | undefined => {
    const typed = parseSlaveAddress(text)
    return typed ? refusalOf({ address: typed, profile }, others) : 'Give one from 1A to 31B.'
  }
  const checkProfile = (text: string): string | undefined => {
    const typed = parseProfile(text)
    return typed ? refusalOf({ address, profile: typed }, others) : PROFILE_HELP
  }
  const tools = (
    <div className="row">
      <Button
        small
        Icon={Copy}
        aria-label="Copy to the next free address"
        title="Copy to the next free address"
        onClick={() => paste(bus, { slave }, address)}
      />
      <Button
        small
        Icon={BookmarkPlus}
        aria-label="Keep in your catalogue"
        title="Keep in your catalogue"
        onClick={() => keepAsOwn(slave)}
      />
      <Button
        small
        Icon={Trash2}
        title="Its symbols and results go too. Undo brings them back."
        onClick={() => editBus(bus, { kind: 'remove', address })}
      >
        Remove
      </Button>
    </div>
  )
  return (
    <Panel title={`Slave ${address}`} aside={tools}>
      <div className="fields three">
        {/* biome-ignore lint/a11y/noStaticElementInteractions: it only hands the field's Enter back to the grid. */}
        <div
          className="asi-first field wide"
          onKeyDown={({ key }) => key === 'Enter' && setTimeout(leaveIfTaken)}
        >
          <TextField
            label="Name"
            value={name}
            check={(text) =>
              text.trim().length > MAX_NAME_LENGTH
                ? `TwidoSuite takes ${MAX_NAME_LENGTH} characters.`
                : undefined
            }
            onCommit={(text) => change({ name: text.trim() })}
          />
        </div>
        <TextField
          label="Address"
          value={address}
          check={checkAddress}
          onCommit={(text) => move(bus, address, parseSlaveAddress(text) ?? address)}
        />
        <div className="field wide">
          <KindField profile={profile} onChange={(chosen) => change({ profile: chosen })} />
        </div>
        <TextField
          label="Profile"
          value={profile}
          check={checkProfile}
          onCommit={(text) => change({ profile: parseProfile(text) })}
        />
        <TextField
          wide
          label="Comment"
          value={slave.comment ?? ''}
          check={(text) => slaveSchema.shape.comment.safeParse(text).error?.issues[0].message}
          onCommit={(comment) => change({ comment })}
        />
        <NumberField
          label="Current, mA"
          placeholder={String(USUAL_MILLIAMPS)}
          value={slave.milliamps}
          check={(typed) =>
            slaveSchema.shape.milliamps.safeParse(typed).success ? undefined : 'Give 0 to 8000.'
          }
          onCommit={(milliamps) => change({ milliamps: milliamps ?? null })}
        />
      </div>
      <p className="muted fine">
        IO {io} · ID {id} · ID1 {id1} · ID2 {id2}.{' '}
        {isExtended(profile) ? 'Extended: it can share its number.' : 'Standard: it blocks its B address.'}
      </p>
      <div className="field">
        <span className="field-label">Permanent parameter</span>
        <ParameterBits
          label="Permanent parameter"
          count={parameterBits(profile)}
          value={slave.parameter}
          onChange={(parameter) => change({ parameter })}
        />
      </div>
      <Table
        label="Channels"
        rows={channelsOf(bus.position, slave)}
        rowKey={({ key }) => key}
        columns={[
          { title: 'Channel', width: 120, cell: (channel) => channel.name },
          {
            title: 'Symbol',
            cell: (channel) => (
              <SymbolField address={channel.name} entry={symbolOf(channel.name)} field="symbol" />
            ),
          },
        ]}
      />
    </Panel>
  )
}

async function keepAsOwn({ name, profile, milliamps }: Slave): Promise<void> {
  const title = name || profile
  const others = (useApp.getState().workspace.asiProfiles ?? []).filter((own) => own.title !== title)
  if (await act('asi.saveProfiles', [...others, { title, profile, milliamps }]))
    announce(`${title} is in the project’s catalogue.`, 'Choose a free address to use it.')
}

function leaveIfTaken(): void {
  if (document.activeElement?.getAttribute('aria-invalid') !== 'true') focusGrid()
}
