import type { BusLook, CanAdapterState, Way } from '@shared/api/canopen-live'
import type { Network } from '@shared/canopen/plan/network'
import type { ReactNode } from 'react'
import { act, useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { ConfirmButton } from '../../../ui/ConfirmButton'
import { Panel } from '../../../ui/Panel'
import { Segments } from '../../../ui/Segments'
import { Facts } from '../../../ui/Table'
import { AdapterForm } from './AdapterForm'
import { chooseWay, useWay } from './live-state'

const WAYS: Record<Way, string> = { agent: 'Through the controller', adapter: 'Through a CAN adapter' }
const SUMMARIES: Record<Way, string> = {
  agent: 'Ferrule’s agent asks the controller’s own master, over the cable that you already use.',
  adapter:
    'A serial-line (SLCAN) adapter goes straight onto the bus. It listens first, and sends nothing until it has.',
}

export function WayChoice(): ReactNode {
  const way = useWay()
  const isWriting = useApp((app) => app.job !== null)
  return (
    <Segments label="Way onto the bus" options={WAYS} value={way} disabled={isWriting} onChange={chooseWay} />
  )
}

export function WayPanel({ network, look }: { network: Network; look: BusLook | null }): ReactNode {
  const way = useWay()
  const adapter = useApp((app) => app.canAdapter)
  const isSimulated = useApp((app) => app.connection?.isSimulated ?? false)
  return (
    <Panel title="Way onto the bus">
      <WayChoice />
      <p className="muted">{SUMMARIES[way]}</p>
      {way === 'adapter' &&
        (adapter?.isOpen ? (
          <OpenAdapter adapter={adapter} look={look} />
        ) : (
          <AdapterForm key={String(isSimulated)} network={network} />
        ))}
      {look && (way === 'agent' || adapter?.isOpen) && (
        <section className="canopen-reach" aria-label="How far it reaches">
          <h3>How far it reaches</h3>
          <ul>
            {look.reach.notes.map((note) => (
              <li key={note}>{note}</li>
            ))}
          </ul>
        </section>
      )}
    </Panel>
  )
}

function OpenAdapter({ adapter, look }: { adapter: CanAdapterState; look: BusLook | null }): ReactNode {
  const guarded = look?.status?.nodes.filter(({ isGuarded }) => isGuarded).map(({ id }) => id) ?? []
  const close = (): Promise<boolean> => act('adapter.close')
  return (
    <>
      <Facts
        facts={[
          ['Port', adapter.isSimulated ? 'Simulated adapter' : adapter.path],
          ['Bit rate', `${adapter.bitRate / 1000} kbit/s`],
          ['Mode', adapter.isPassive ? 'Listens only, and sends nothing' : 'Listens, and asks'],
        ]}
      />
      <div className="row">
        {guarded.length === 0 ? (
          <Button onClick={close}>Disconnect the adapter</Button>
        ) : (
          <ConfirmButton
            question="Disconnect the adapter?"
            effect={`Ferrule guards node ${guarded.join(' and ')}. A node that has a life-time drops its outputs when guarding ends.`}
            answer="Disconnect"
            isDangerous
            onConfirm={close}
          >
            Disconnect the adapter
          </ConfirmButton>
        )}
      </div>
    </>
  )
}
