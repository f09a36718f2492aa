import { autoAddressingProgress } from '@shared/asi/auto-addressing'
import { channelsOf, type PlannedBus } from '@shared/asi/buses'
import type { BusReading } from '@shared/asi/commands'
import { outageOf } from '@shared/asi/diagnosis'
import type { Slave } from '@shared/asi/settings'
import { ArrowRight, Check, Dot } from 'lucide-react'
import { type ReactNode, useRef } from 'react'
import { act } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { Notice } from '../../../ui/Notice'
import { Panel } from '../../../ui/Panel'
import { titleAt, useAsi } from '../asi-state'

/** Replacing a slave, or adding one, by automatic addressing. */
export function Guide({
  bus,
  slave,
  reading,
}: {
  bus: PlannedBus
  slave: Slave
  reading: BusReading
}): ReactNode {
  const { address, profile } = slave
  const { conditions, isDone: isActive } = autoAddressingProgress(bus, slave, reading)
  // A slave with a peripheral fault is active before it is replaced, and that is no result.
  const wasGone = useRef(false)
  const isUp = outageOf(reading) === undefined
  wasGone.current ||= isUp && !reading.active.includes(address)
  const isDone = isActive && wasGone.current
  const next = conditions.find(({ isMet }) => !isMet)
  // The old slave's results say nothing of the new one's wiring.
  const checkAgain = async (): Promise<void> => {
    const cleared = channelsOf(bus.position, slave).map(({ key }) => [key, { result: null }])
    if (await act('io.mark', Object.fromEntries(cleared)))
      useAsi.setState({ guided: undefined, selected: address, step: 'io' })
  }
  const close = (
    <Button
      small
      autoFocus
      tone={isDone ? 'primary' : 'plain'}
      onClick={() => useAsi.setState({ guided: undefined })}
    >
      {isDone ? 'Done' : 'Close'}
    </Button>
  )
  return (
    <Panel title={`Fit a slave at ${titleAt(bus, address)}`} aside={close}>
      {isDone ? (
        <Notice tone="done" title={`${address} is active.`}>
          The master has accepted its profile, {profile}.{' '}
          {reading.faulty.includes(address)
            ? 'It reports a peripheral fault, so check its wiring.'
            : 'Any results in the I/O check are the old slave’s.'}
          <div className="row asi-remedy">
            <Button small onClick={checkAgain}>
              Clear them, and check its I/O
            </Button>
          </div>
        </Notice>
      ) : (
        <>
          <p className="muted">
            These steps do not stop the bus. A slave that the programmer has already set to {address} needs
            only to be connected.
          </p>
          <ol className="asi-conditions" aria-label="Conditions">
            {conditions.map((condition) => (
              <li key={condition.title} aria-current={condition === next ? 'step' : undefined}>
                {condition.isMet ? (
                  <Check size={16} aria-label="Met" />
                ) : condition === next ? (
                  <ArrowRight size={16} aria-label="Next" />
                ) : (
                  <Dot size={16} aria-label="Not yet" />
                )}
                <div>
                  {condition.title}
                  {condition === next && <strong>{condition.advice}</strong>}
                </div>
              </li>
            ))}
          </ol>
        </>
      )}
    </Panel>
  )
}
