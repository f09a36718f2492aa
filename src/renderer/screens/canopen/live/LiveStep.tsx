import type { Network } from '@shared/canopen/plan/network'
import { type ReactNode, useState } from 'react'
import { Panel } from '../../../ui/Panel'
import { Segments } from '../../../ui/Segments'
import { EmergenciesPanel } from './Emergencies'
import { useBus } from './live-state'
import { Monitor } from './Monitor'
import { NoBus } from './NoBus'
import { ValuesView } from './ValuesView'

const VIEWS = { values: 'Values', monitor: 'Monitor' }

export function LiveStep({ network }: { network: Network }): ReactNode {
  const [view, setView] = useState<keyof typeof VIEWS>('values')
  const look = useBus(view === 'values')
  const choice = <Segments label="View" options={VIEWS} value={view} onChange={setView} />
  return (
    <>
      <EmergenciesPanel look={look} />
      <Panel title={view === 'values' ? 'PDO values' : 'Frames'} aside={choice}>
        {view === 'monitor' ? (
          <Monitor nodes={look?.status?.nodes ?? network.nodes} />
        ) : look?.status ? (
          <ValuesView network={network} way={look.way} nodes={look.status.nodes} values={look.values} />
        ) : (
          <NoBus network={network} problem={look?.problem} />
        )}
      </Panel>
    </>
  )
}
