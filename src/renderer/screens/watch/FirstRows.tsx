import type { Profile } from '@shared/controllers/profile'
import { LOOP_ROLES, roleName } from '@shared/pid/settings/roles'
import { readPaste } from '@shared/watch/paste'
import type { ReactNode } from 'react'
import { useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { Empty } from '../../ui/Panel'
import { firstWordOf } from './typed-rows'
import { addRows } from './watch-state'

export function FirstRows({ profile }: { profile: Profile }): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const range = `${firstWordOf(profile)}:20`
  const loopRows = LOOP_ROLES.flatMap((role) => {
    const address = loop.addresses[role]
    return address ? [{ address, symbol: roleName(loop, role) }] : []
  })
  return (
    <Empty text={`Type an address or a range above, such as ${range}, or paste rows from a spreadsheet.`}>
      <Button onClick={() => addRows(readPaste(range, profile).rows)}>Watch {range}</Button>
      {profile.allocatesWords && <Button onClick={() => addRows(loopRows)}>Watch the PID loop</Button>}
    </Empty>
  )
}
