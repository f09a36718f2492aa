import type { ReactNode } from 'react'
import { useApp } from '../../app/api'
import { Panel } from '../../ui/Panel'
import { NotConnected } from '../connect/NotConnected'
import { JournalPanel } from './JournalPanel'
import { WatchTable } from './WatchTable'

export function WatchScreen(): ReactNode {
  const link = useApp((app) => app.connection?.link)
  return (
    <div className="screen">
      <header>
        <h1>Watch</h1>
      </header>
      <div className="pair grow">
        <Panel title="Memory">
          {link ? <WatchTable key={link} /> : <NotConnected text="Read and write any %M, %MW, %MD or %MF." />}
        </Panel>
        <JournalPanel />
      </div>
    </div>
  )
}
