import { bankOf, type SlaveAddress } from '@shared/asi/address'
import type { PlannedBus } from '@shared/asi/buses'
import { parameterBits } from '@shared/asi/profile'
import { formatTimeOfDay } from '@shared/format'
import { type ReactNode, useCallback, useEffect, useState } from 'react'
import { call, showFailure } from '../../../app/api'
import { actArmed } from '../../../app/arming'
import { Button } from '../../../ui/Button'
import { slaveAt } from '../asi-state'
import { ParameterBits } from '../ParameterBits'

/** Only an extended slave can have a B address. */
const UNPLANNED_BITS = { A: 4, B: 3 }

export function Parameter({ bus, address }: { bus: PlannedBus; address: SlaveAddress }): ReactNode {
  const { position } = bus
  const slave = slaveAt(bus, address)
  const [present, setPresent] = useState<{ value: number; atMs: number }>()
  const [wanted, setWanted] = useState<number>()
  const read = useCallback(async (): Promise<void> => {
    setPresent({ value: await call('asi.readParameter', { position, address }), atMs: Date.now() })
    setWanted(undefined)
  }, [position, address])
  // Nobody asked for this first read, so its failure needs no banner.
  useEffect(() => void read().catch(() => {}), [read])

  const value = wanted ?? present?.value
  const write = async (): Promise<void> => {
    if (value === undefined) return
    if (
      await actArmed(`write the parameter of ${address}`, 'asi.writeParameter', { position, address, value })
    )
      await read().catch(showFailure)
  }
  return (
    <div className="field">
      <span className="field-label">
        Parameter{present && `: read as ${present.value} at ${formatTimeOfDay(present.atMs)}`}
        {slave && present && slave.parameter !== present.value && (
          <strong className="flag warning">, but planned {slave.parameter}</strong>
        )}
      </span>
      {value !== undefined && (
        <ParameterBits
          label="Parameter"
          count={slave ? parameterBits(slave.profile) : UNPLANNED_BITS[bankOf(address)]}
          value={value}
          onChange={setWanted}
        />
      )}
      <div className="row">
        <Button small onClick={() => read().catch(showFailure)}>
          Read
        </Button>
        <Button small disabled={value === present?.value} onClick={write}>
          Write
        </Button>
        <span className="muted fine">A write lasts until a restart.</span>
      </div>
    </div>
  )
}
