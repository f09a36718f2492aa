import { numberOf, type SlaveAddress } from '@shared/asi/address'
import { MASTER_REFERENCE, type PlannedBus } from '@shared/asi/buses'
import { type BusStatus, DIAGNOSES, diagnose, outageOf, slaveFaults } from '@shared/asi/diagnosis'
import { type ReactNode, useEffect, useRef, useState } from 'react'
import { act, useApp } from '../../../app/api'
import { goTo } from '../../../app/shell-state'
import { Button } from '../../../ui/Button'
import { Notice } from '../../../ui/Notice'
import { Panel } from '../../../ui/Panel'
import { openBus, select, slaveAt, titleAt, useAsi, useBuses, useLiveBus } from '../asi-state'
import { AdoptDialog } from './AdoptDialog'
import { Guide } from './Guide'
import { LiveGrid, LOOKS } from './LiveGrid'
import { MasterPanel } from './MasterPanel'
import { NotRead } from './NotRead'
import { SlavePanel } from './SlavePanel'

export function BringUpStep({ bus }: { bus: PlannedBus }): ReactNode {
  const live = useLiveBus(bus.position)
  const { selected, guided } = useAsi()
  const [adopting, setAdopting] = useState<SlaveAddress[]>()
  const reading = live?.reading ?? undefined
  const status = reading && diagnose(bus.slaves, reading)
  const unplanned = (status?.slaves ?? [])
    .map(({ address }) => address)
    .filter((address) => numberOf(address) > 0 && !slaveAt(bus, address))
  const buses = useBuses()
  const isInRack = buses.length > 0
  const other = buses.find(({ position }) => position !== bus.position)
  const guidedSlave = slaveAt(bus, guided)
  useFirstFault(status)

  const summary = status && (
    <div className="row">
      <span className="muted">
        {status.slaves.filter(({ active }) => active).length} active, {bus.slaves.length} planned
      </span>
      {!isInRack && <RackOffer position={bus.position} />}
      {isInRack && unplanned.length > 0 && (
        <Button small onClick={() => setAdopting(unplanned)}>
          Adopt what was found…
        </Button>
      )}
    </div>
  )
  return (
    <>
      {!reading || !status ? (
        <Panel title="Master">
          <NotRead problem={live?.problem} />
        </Panel>
      ) : guidedSlave ? (
        <Guide bus={bus} slave={guidedSlave} reading={reading} />
      ) : (
        <div className="stack">
          <SlavePanel
            key={selected}
            bus={bus}
            address={selected}
            status={status}
            onAdopt={isInRack ? () => setAdopting([selected]) : undefined}
          />
          <MasterPanel
            position={bus.position}
            flags={reading.flags}
            hasSupply={outageOf(reading) !== 'supply-lost'}
          />
        </div>
      )}
      <Panel title="Planned against found" aside={summary}>
        <LiveGrid bus={bus} status={status} />
        {status && <Verdict bus={bus} status={status} />}
        {other && <OtherMaster bus={other} />}
      </Panel>
      {adopting && (
        <AdoptDialog
          bus={bus}
          addresses={adopting}
          detected={reading?.detected ?? []}
          onClose={() => setAdopting(undefined)}
        />
      )}
    </>
  )
}

/** Slaves can be planned only for a master that the project's rack has. */
function RackOffer({ position }: { position: number }): ReactNode {
  const isNext = useApp(({ workspace }) => position === (workspace.controller.modules?.length ?? 0) + 1)
  const add = async (): Promise<void> => {
    useAsi.setState({ step: 'bring-up', position })
    await act('rack.add', { reference: MASTER_REFERENCE })
  }
  return (
    <Button small onClick={isNext ? add : () => goTo('hardware')}>
      {isNext ? 'Add this master to the project' : `To plan it, put it at position ${position}`}
    </Button>
  )
}

function OtherMaster({ bus }: { bus: PlannedBus }): ReactNode {
  const reading = useLiveBus(bus.position)?.reading
  if (!reading || diagnose(bus.slaves, reading).isHealthy) return null
  const show = (
    <Button small onClick={() => openBus(bus.position)}>
      Show it
    </Button>
  )
  return (
    <Notice tone="warning" actions={show}>
      The bus of module {bus.position} has a fault.
    </Notice>
  )
}

/** The step opens on a bad slave, if there is one. */
function useFirstFault(status: BusStatus | undefined): void {
  const hasLooked = useRef(false)
  useEffect(() => {
    if (!status || hasLooked.current) return
    hasLooked.current = true
    const faulty = status.slaves.filter(({ diagnosis }) => diagnosis).map(({ address }) => address)
    if (faulty.length > 0 && !faulty.includes(useAsi.getState().selected)) select(faulty[0])
  }, [status])
}

function Verdict({ bus, status }: { bus: PlannedBus; status: BusStatus }): ReactNode {
  const { slaves, notes, isHealthy } = status
  if (isHealthy)
    return (
      <Notice tone="ok">
        {slaves.length > 0
          ? 'The bus is healthy: every slave is active, and none has a fault.'
          : 'No slave is planned, and none answers.'}
      </Notice>
    )
  return (
    <>
      {notes.map(({ code, title, remedy }) => (
        <Notice key={code} tone={code === 'supply-lost' ? 'alarm' : 'warning'}>
          <b>{title}</b> {remedy}
        </Notice>
      ))}
      <ul className="asi-faults" aria-label="Faults">
        {slaveFaults(status).map(({ address, diagnosis }) => {
          const { Icon, tone } = LOOKS[diagnosis]
          return (
            <li key={address}>
              <button
                type="button"
                className="asi-row"
                onClick={() => useAsi.setState({ selected: address, guided: undefined })}
              >
                <span>{titleAt(bus, address)}</span>
                <span className={`flag ${tone}`}>
                  <Icon size={14} /> {DIAGNOSES[diagnosis].title}
                </span>
              </button>
            </li>
          )
        })}
      </ul>
    </>
  )
}
