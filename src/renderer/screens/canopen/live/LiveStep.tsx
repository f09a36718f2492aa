import type { Network } from '@shared/canopen/plan/network'
import type { ReactNode } from 'react'
import { Panel } from '../../../ui/Panel'
import { Segments } from '../../../ui/Segments'
import { EmergenciesPanel } from './Emergencies'
import { useBringUp, useBus } from './live-state'
import { Monitor } from './Monitor'
import { NoBus } from './NoBus'
import { ValuesView } from './ValuesView'
import { WayChoice } from './WayPanel'

export function LiveStep({ network }: { network: Network }): ReactNode {
  const view = useBringUp((state) => state.liveView)
  return view === 'values' ? <Values network={network} /> : <Frames network={network} />
}

function Values({ network }: { network: Network }): ReactNode {
  const look = useBus(true)
  return (
    <div className="canopen-wide live">
      <EmergenciesPanel look={look} />
      <Panel
        title="PDO values"
        aside={
          <div className="row">
            <WayChoice />
            <ViewChoice />
          </div>
        }
      >
        {look?.status ? (
          <ValuesView
            network={network}
            way={look.way}
            nodes={look.status.nodes}
            values={look.values}
            isConfigured={look.isConfigured}
          />
        ) : (
          <NoBus network={network} problem={look?.problem} />
        )}
      </Panel>
    </div>
  )
}

function Frames({ network }: { network: Network }): ReactNode {
  const look = useBus()
  return (
    <div className="canopen-wide monitor">
      <Panel title="Frames" aside={<ViewChoice />}>
        <Monitor nodes={look?.status?.nodes ?? network.nodes} />
      </Panel>
    </div>
  )
}

function ViewChoice(): ReactNode {
  return (
    <Segments
      label="View"
      options={{ values: 'Values', monitor: 'Monitor' }}
      value={useBringUp((state) => state.liveView)}
      onChange={(liveView) => useBringUp.setState({ liveView })}
    />
  )
}
