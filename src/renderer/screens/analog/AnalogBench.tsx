import type { Channel } from '@shared/analog/channels'
import { CHECK_PERCENTS } from '@shared/analog/loop-check'
import { WIRINGS } from '@shared/project/simulation'
import type { ReactNode } from 'react'
import { act } from '../../app/api'
import { BenchFrame } from '../../app/BenchFrame'
import { readBench } from '../../app/bench'
import { usePolled } from '../../app/use-polled'
import { Button } from '../../ui/Button'
import { SelectField } from '../../ui/Field'
import { Segments } from '../../ui/Segments'

const REFRESH_MS = 150
const PERCENTS = Object.fromEntries(CHECK_PERCENTS.map((percent) => [`${percent}`, `${percent} %`]))

/** A person's hands at the sensor, with a calibrator and a meter. */
export function AnalogBench({ channel: { key } }: { channel: Channel }): ReactNode {
  const wired = usePolled(readBench, REFRESH_MS)?.channels.find((each) => each.key === key)
  return (
    <BenchFrame className="analog-bench">
      {!wired && (
        <span className="muted">A channel gets a simulated sensor once it is set up and downloaded.</span>
      )}
      {wired?.meter === null && (
        <>
          <span className="muted">Apply</span>
          <Segments
            label="Applied at the sensor"
            options={PERCENTS}
            value={`${wired.percent}`}
            onChange={(percent) => act('bench.field', { key, percent: Number(percent) })}
          />
        </>
      )}
      {typeof wired?.meter === 'number' && (
        <span>
          The meter shows <output aria-label="Meter">{wired.meter.toFixed(2)}</output> {wired.unit}
        </span>
      )}
      {wired && (
        <>
          <span className="muted">Wiring</span>
          <SelectField
            bare
            label="Wiring"
            value={wired.wiring}
            options={Object.entries(WIRINGS)}
            onChange={(wiring) => act('bench.field', { key, wiring: wiring as keyof typeof WIRINGS })}
          />
        </>
      )}
      <span className="spacer" />
      <Button small onClick={() => act('bench.operate', 'download')}>
        Download these settings
      </Button>
    </BenchFrame>
  )
}
