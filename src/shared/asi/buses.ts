import { mastersOf } from '../hardware/masters'
import { type Variable, variable } from '../il/variable'
import type { Controller } from '../project/project'
import { byAddress } from './address'
import { type ChannelFamily, channelNumbersOf } from './profile'
import { type BusPlan, EMPTY_BUS, type Slave } from './settings'

export const MASTER_REFERENCE = 'TWDNOI10M3'

/** One master of the rack, and what is planned for it. */
export interface PlannedBus extends BusPlan {
  position: number
}

export function busesOf(controller: Controller): PlannedBus[] {
  return mastersOf(controller)
    .filter(({ bus }) => bus === 'AS-Interface')
    .map(({ position }) => {
      const plan = controller.asi?.[position] ?? EMPTY_BUS
      return { ...plan, position, slaves: [...plan.slaves].sort(byAddress) }
    })
}

/** Inputs first. */
export function channelsOf(
  position: number,
  { address, profile }: Pick<Slave, 'address' | 'profile'>,
): Variable[] {
  const numbers = channelNumbersOf(profile)
  return (['IA', 'IWA', 'QA', 'QWA'] satisfies ChannelFamily[]).flatMap((family) =>
    numbers[family].map((channel) => variable(`%${family}${position}.${address}.${channel}`)),
  )
}

export function slaveChannelsOf(controller: Controller): Variable[] {
  return busesOf(controller).flatMap(({ position, slaves }) =>
    slaves.flatMap((slave) => channelsOf(position, slave)),
  )
}
