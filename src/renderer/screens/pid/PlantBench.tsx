import type { ReactNode } from 'react'
import { act, useApp } from '../../app/api'
import { BenchFrame } from '../../app/BenchFrame'
import { readBench } from '../../app/bench'
import { askNothing, usePolled } from '../../app/use-polled'
import { Check } from '../../ui/Check'
import { Segments } from '../../ui/Segments'

const REFRESH_MS = 250
/** In counts of the output. */
const LOADS = { less: -500, none: 0, more: 500 }
const STICTION = 400

/** A person's hands at the simulated process: open a door, or overtighten a valve. */
export function PlantBench(): ReactNode {
  const isSimulated = useApp((app) => app.connection?.isSimulated ?? false)
  const id = useApp((app) => app.workspace.loop.id)
  const upset = usePolled(isSimulated ? readBench : askNothing, REFRESH_MS)?.plants[id]
  if (!isSimulated || !upset) return null
  return (
    <BenchFrame>
      <span className="muted">Disturb the process, as much as an output change of</span>
      <Segments
        label="Load on the process"
        options={{ less: '−5 %', none: 'None', more: '+5 %' }}
        value={upset.load === 0 ? 'none' : upset.load < 0 ? 'less' : 'more'}
        onChange={(key) => act('bench.plant', { load: LOADS[key] })}
      />
      <Check
        label="The valve sticks"
        checked={upset.stiction > 0}
        onChange={(sticks) => act('bench.plant', { stiction: sticks ? STICTION : 0 })}
      />
      {upset.stiction > 0 && <span className="muted">Only a setpoint test can show that.</span>}
    </BenchFrame>
  )
}
