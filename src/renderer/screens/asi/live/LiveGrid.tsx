import { numberOf, partnerOf, type SlaveAddress } from '@shared/asi/address'
import type { PlannedBus } from '@shared/asi/buses'
import { type BusStatus, DIAGNOSES, type Diagnosis } from '@shared/asi/diagnosis'
import { isExtended } from '@shared/asi/profile'
import { Check, CircleHelp, type LucideIcon, OctagonAlert, TriangleAlert, Unplug } from 'lucide-react'
import type { KeyboardEvent, ReactNode } from 'react'
import { select, slaveAt, useAsi } from '../asi-state'
import { BusGrid, type Cell } from '../BusGrid'

type Look = { word: string; Icon: LucideIcon; tone: 'alarm' | 'warning' | 'closed' }

/** Each has its own word and icon, so that colour is never the only sign. */
export const LOOKS: Record<Diagnosis, Look> = {
  'not-detected': { word: 'Missing', Icon: Unplug, tone: 'alarm' },
  'not-projected': { word: 'Extra', Icon: CircleHelp, tone: 'warning' },
  'profile-error': { word: 'Profile', Icon: OctagonAlert, tone: 'alarm' },
  'peripheral-fault': { word: 'Fault', Icon: TriangleAlert, tone: 'alarm' },
  'address-zero': { word: 'Waiting', Icon: CircleHelp, tone: 'warning' },
  'not-activated': { word: 'Wrong', Icon: CircleHelp, tone: 'warning' },
  'supply-lost': { word: '', Icon: Unplug, tone: 'closed' },
  offline: { word: '', Icon: Unplug, tone: 'closed' },
}

/** The plan's grid, with what was found on it. With no status, only the plan. */
export function LiveGrid({ bus, status }: { bus: PlannedBus; status: BusStatus | undefined }): ReactNode {
  const selected = useAsi((state) => state.selected)
  const found = new Map(status?.slaves.map((slave) => [slave.address, slave]))
  const cellAt = (address: SlaveAddress): Cell => {
    const [slave, diagnosis] = [slaveAt(bus, address), found.get(address)?.diagnosis]
    if (!slave && !found.has(address))
      return { description: 'free', className: numberOf(address) === 0 ? 'reserved' : '' }
    const name = slave?.name ?? (numberOf(address) === 0 ? 'New slave' : 'Unknown')
    const partner = partnerOf(address)
    const isTall = slave && !isExtended(slave.profile) && !found.has(partner) && !slaveAt(bus, partner)
    if (!status) return { name, isTall, description: `${name}, not read`, className: 'filled closed' }
    if (!diagnosis)
      return {
        name,
        isTall,
        detail: <Check size={13} />,
        description: `${name}, active`,
        className: 'filled',
      }
    const { word, Icon, tone } = LOOKS[diagnosis]
    const detail = (
      <span className="flag">
        <Icon size={12} />
        {word}
      </span>
    )
    return {
      name,
      isTall,
      detail,
      description: `${name}, ${DIAGNOSES[diagnosis].title}`,
      className: `filled ${tone}`,
    }
  }
  return <BusGrid selected={selected} cellAt={cellAt} onSelect={select} onKey={toPanel} />
}

/** Enter goes to what can be done for the chosen slave. */
function toPanel({ key }: KeyboardEvent): boolean {
  if (key === 'Enter')
    document.querySelector<HTMLElement>('.wizard-body > :first-child button:enabled')?.focus()
  return key === 'Enter'
}
