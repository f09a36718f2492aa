import type { CableAction, CableDevice } from '@shared/api/asi'
import { BLANK, partnerOf, type SlaveAddress } from '@shared/asi/address'
import { isExtended } from '@shared/asi/profile'
import type { DeviceSettings } from '@shared/asi/settings'
import { UsageError } from '@shared/problem'

/** The simulator's own figures: how long a new slave goes unnoticed, and how a loose contact comes and goes. */
const INCLUSION_MS = 100
const LOOSE = { everyMs: 3000, forMs: 700 }
const MAX_DEVICES = 128

export interface Device extends CableDevice {
  pluggedAtMs: number
}

/** The yellow cable: its supply, the slaves on it, and a person's hands. */
export class Cable {
  devices: Device[] = []
  hasSupply = true
  private lastId = 0

  constructor(settings: readonly DeviceSettings[]) {
    this.refit(settings)
  }

  refit(settings: readonly DeviceSettings[]): void {
    this.devices = settings.map((each) => this.make(each, -Infinity))
  }

  /** The slaves that answer now. Two that answer to one address garble each other, and neither is heard. */
  answering(nowMs: number): Device[] {
    if (!this.hasSupply) return []
    const live = this.devices.filter(({ isPlugged, isLoose, pluggedAtMs }) => {
      const isApart = isLoose && nowMs % LOOSE.everyMs < LOOSE.forMs
      return isPlugged && !isApart && nowMs >= pluggedAtMs + INCLUSION_MS
    })
    const voices = new Map<SlaveAddress, number>()
    for (const address of live.flatMap(addressesOf)) voices.set(address, (voices.get(address) ?? 0) + 1)
    return live.filter((device) => addressesOf(device).every((address) => voices.get(address) === 1))
  }

  operate(action: Exclude<CableAction, { kind: 'refit' }>, nowMs: number): void {
    if (action.kind === 'supply') this.hasSupply = action.isOn
    else if (action.kind === 'add') this.add(action, nowMs)
    else {
      const device = this.devices.find(({ id }) => id === action.id)
      if (!device) throw new UsageError('That slave is no longer on the bench.', 'Choose another.')
      if (action.kind === 'input') device.inputs[action.channel] = action.value
      else if (action.kind === 'set') {
        if (action.changes.isPlugged && !device.isPlugged) device.pluggedAtMs = nowMs
        Object.assign(device, action.changes)
      } else {
        this.devices = this.devices.filter((each) => each !== device)
        this.add(action, nowMs)
      }
    }
  }

  private add(settings: DeviceSettings, nowMs: number): void {
    if (this.devices.length >= MAX_DEVICES)
      throw new UsageError(`The bench holds ${MAX_DEVICES} slaves.`, 'Swap one instead.')
    if (settings.address.endsWith('B') && !isExtended(settings.profile))
      throw new UsageError('Only an extended slave can be given a B address.', 'Choose an A address.')
    this.devices.push(this.make(settings, nowMs))
  }

  private make({ address, profile, peripheralFault = false }: DeviceSettings, pluggedAtMs: number): Device {
    const [inputs, outputs] = [
      [0, 0, 0, 0],
      [0, 0, 0, 0],
    ]
    return {
      id: ++this.lastId,
      address,
      profile,
      peripheralFault,
      isPlugged: true,
      isLoose: false,
      inputs,
      outputs,
      pluggedAtMs,
    }
  }
}

/** A standard slave answers to both addresses of its number. */
function addressesOf({ address, profile }: Device): SlaveAddress[] {
  return isExtended(profile) || address === BLANK ? [address] : [address, partnerOf(address)]
}
