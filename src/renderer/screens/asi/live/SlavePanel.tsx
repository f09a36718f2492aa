import { numberOf, type SlaveAddress } from '@shared/asi/address'
import type { PlannedBus } from '@shared/asi/buses'
import { type BusStatus, DIAGNOSES } from '@shared/asi/diagnosis'
import { describeChannels } from '@shared/asi/profile'
import { refusalOf } from '@shared/asi/rules'
import { type ReactNode, useState } from 'react'
import { Button } from '../../../ui/Button'
import { Notice } from '../../../ui/Notice'
import { Empty, Panel } from '../../../ui/Panel'
import { place, slaveAt, titleAt, useAsi } from '../asi-state'
import { ProfileDialog } from '../ProfileChoice'
import { LOOKS } from './LiveGrid'
import { Parameter } from './Parameter'

interface SlavePanelProps {
  bus: PlannedBus
  address: SlaveAddress
  status: BusStatus
  /** Left out while the project's rack has no such master. */
  onAdopt?(): void
}

const guide = (guided: SlaveAddress): void => useAsi.setState({ guided, selected: guided })

/** The chosen address: what is wrong there, and what can be done. */
export function SlavePanel({ bus, address, status, onAdopt }: SlavePanelProps): ReactNode {
  const slave = slaveAt(bus, address)
  const found = status.slaves.find((each) => each.address === address)
  if (!found) return <FreeAddress bus={bus} address={address} canAdd={onAdopt !== undefined} />
  const { diagnosis, active } = found
  const isBusDown = status.notes.some(({ code }) => code === diagnosis)
  const missing = status.slaves.find((each) => each.diagnosis === 'not-detected')?.address
  const action = slave ? (
    <Button small onClick={() => guide(address)}>
      Replace it…
    </Button>
  ) : numberOf(address) > 0 ? (
    onAdopt && (
      <Button small onClick={onAdopt}>
        Adopt it…
      </Button>
    )
  ) : (
    missing && (
      <Button small onClick={() => guide(missing)}>
        Use it for {missing}…
      </Button>
    )
  )
  return (
    <Panel title={`Slave ${titleAt(bus, address)}`} aside={!isBusDown && action} grow>
      {slave && (
        <p className="muted">
          {[slave.comment, `Planned as ${slave.profile}: ${describeChannels(slave.profile)}`]
            .filter(Boolean)
            .join(' · ')}
        </p>
      )}
      {isBusDown ? (
        <Notice tone="info">Nothing can be said of it until the bus runs.</Notice>
      ) : diagnosis ? (
        <Notice
          tone={LOOKS[diagnosis].tone === 'alarm' ? 'alarm' : 'warning'}
          title={DIAGNOSES[diagnosis].title}
        >
          <p>{DIAGNOSES[diagnosis].evidence}</p>
          <p className="asi-remedy">{DIAGNOSES[diagnosis].remedy}</p>
        </Notice>
      ) : (
        <Notice tone="ok">
          Detected and active, with no fault. Its profile is the master’s, which cannot be read.
        </Notice>
      )}
      {active && <Parameter bus={bus} address={address} />}
    </Panel>
  )
}

function FreeAddress({
  bus,
  address,
  canAdd,
}: Pick<SlavePanelProps, 'bus' | 'address'> & { canAdd: boolean }): ReactNode {
  const [isAsking, setAsking] = useState(false)
  const add = async (profile: string): Promise<void> => {
    if (await place(bus, address, { name: 'NEW_SLAVE', profile })) guide(address)
  }
  return (
    <Panel title={`Address ${address}`} grow>
      {numberOf(address) === 0 ? (
        <Empty text="No new slave is waiting for an address." />
      ) : (
        <Empty text="Nothing is planned here, and nothing answers.">
          {canAdd && <Button onClick={() => setAsking(true)}>Add a slave here…</Button>}
        </Empty>
      )}
      {isAsking && (
        <ProfileDialog
          title={`Add a slave at ${address}`}
          description="It goes into the plan. The steps that follow have the master give a blank slave this address."
          answer="Add it"
          refusalOf={(profile) => refusalOf({ address, profile }, bus.slaves)}
          onSubmit={add}
          onCancel={() => setAsking(false)}
        />
      )}
    </Panel>
  )
}
