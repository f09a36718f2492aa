import type { CableAction, CableDevice } from '@shared/api/asi'
import { BLANK, parseSlaveAddress, type SlaveAddress } from '@shared/asi/address'
import type { PlannedBus } from '@shared/asi/buses'
import { channelNumbersOf } from '@shared/asi/profile'
import { profileRefusal } from '@shared/asi/rules'
import { type ReactNode, useCallback, useState } from 'react'
import { act, call } from '../../../app/api'
import { BenchFrame } from '../../../app/BenchFrame'
import { usePolled } from '../../../app/use-polled'
import { Button } from '../../../ui/Button'
import { Check } from '../../../ui/Check'
import { InputField, NumberField } from '../../../ui/Field'
import { slaveAt, useAsi } from '../asi-state'
import { ProfileDialog } from '../ProfileChoice'

type Operate = (action: CableAction) => Promise<boolean>

const REFRESH_MS = 150

/** A person's hands at the yellow cable, at the address that is chosen. */
export function AsiBench({ bus }: { bus: PlannedBus }): ReactNode {
  const { position } = bus
  const selected = useAsi((state) => state.selected)
  const cable = usePolled(
    useCallback(() => call('asi.cable', position), [position]),
    REFRESH_MS,
  )
  const [fitting, setFitting] = useState<{ replaced?: CableDevice }>()
  const operate: Operate = (action) => act('asi.operateCable', { position, action })
  const here = cable?.devices.filter(({ address }) => address === selected) ?? []
  const device = here.find(({ isPlugged }) => isPlugged) ?? here.at(-1)
  return (
    <BenchFrame className="asi-bench">
      {device ? (
        <DeviceControls device={device} operate={operate} onSwap={() => setFitting({ replaced: device })} />
      ) : (
        <span className="muted">
          {cable
            ? `No slave has address ${selected}.`
            : 'Download the plan to give the simulator this master.'}
        </span>
      )}
      <span className="spacer" />
      {cable && (
        <>
          <Check
            label="Supply"
            checked={cable.hasSupply}
            onChange={(isOn) => operate({ kind: 'supply', isOn })}
          />
          <Button small onClick={() => setFitting({})}>
            Connect one…
          </Button>
          <Button
            small
            title="Put just the downloaded plan’s slaves on the cable"
            onClick={() => operate({ kind: 'refit' })}
          >
            Rewire
          </Button>
        </>
      )}
      <Button
        small
        title="Download the plan, as TwidoSuite would"
        onClick={() => act('bench.operate', 'download')}
      >
        Download
      </Button>
      {fitting && (
        <FitDialog
          replaced={fitting.replaced}
          profile={slaveAt(bus, selected)?.profile ?? device?.profile}
          operate={operate}
          onClose={() => setFitting(undefined)}
        />
      )}
    </BenchFrame>
  )
}

function DeviceControls({
  device,
  operate,
  onSwap,
}: {
  device: CableDevice
  operate: Operate
  onSwap(): void
}): ReactNode {
  const { id, address, profile, isPlugged, inputs, outputs } = device
  const { IA, IWA, QA, QWA } = channelNumbersOf(profile)
  const setInput = (channel: number, value: number): Promise<boolean> =>
    operate({ kind: 'input', id, channel, value })
  return (
    <>
      <span>
        {address} <span className="muted">{profile}</span>
      </span>
      <Button small onClick={() => operate({ kind: 'set', id, changes: { isPlugged: !isPlugged } })}>
        {isPlugged ? 'Unplug' : 'Plug in'}
      </Button>
      <Button small onClick={onSwap}>
        Swap…
      </Button>
      <Check
        label="Peripheral fault"
        checked={device.peripheralFault}
        onChange={(peripheralFault) => operate({ kind: 'set', id, changes: { peripheralFault } })}
      />
      <Check
        label="Loose"
        checked={device.isLoose}
        onChange={(isLoose) => operate({ kind: 'set', id, changes: { isLoose } })}
      />
      <div className="row asi-bench-inputs">
        {IA.map((channel) => (
          <Check
            key={channel}
            label={`I${channel}`}
            checked={inputs[channel] !== 0}
            onChange={(isOn) => setInput(channel, Number(isOn))}
          />
        ))}
        {IWA.map((channel) => (
          <NumberField
            key={channel}
            bare
            label={`Analog input ${channel}`}
            placeholder={`AI${channel}`}
            value={inputs[channel] || undefined}
            onCommit={(value = 0) => setInput(channel, value)}
          />
        ))}
      </div>
      {QA.length + QWA.length > 0 && (
        <span className="muted">
          Out{' '}
          <output aria-label="Outputs at the slave">
            {[...QA, ...QWA].map((channel) => outputs[channel]).join(' ')}
          </output>
        </span>
      )}
    </>
  )
}

interface FitDialogProps {
  replaced: CableDevice | undefined
  profile: string | undefined
  operate: Operate
  onClose(): void
}

function FitDialog({ replaced, profile: initial, operate, onClose }: FitDialogProps): ReactNode {
  const [typed, setTyped] = useState('0')
  const address: SlaveAddress | undefined = typed.trim() === '' ? BLANK : parseSlaveAddress(typed)
  const fit = async (profile: string): Promise<void> => {
    if (!address) return
    onClose()
    await operate(
      replaced ? { kind: 'swap', id: replaced.id, address, profile } : { kind: 'add', address, profile },
    )
  }
  return (
    <ProfileDialog
      title={replaced ? `Swap slave ${replaced.address}` : 'Connect a slave'}
      description="A slave out of its box has address 0. Give another to stand for the hand-held programmer."
      answer="Connect it"
      initial={initial}
      refusalOf={(profile) => (address ? profileRefusal(profile) : 'Give an address from 0 to 31B.')}
      onSubmit={fit}
      onCancel={onClose}
    >
      <InputField label="Its address" value={typed} onChange={setTyped} />
    </ProfileDialog>
  )
}
